import { expect, test } from 'vitest';
import { memoryRegions } from '../core/settings/memory-regions';
import { Settings } from '../core/settings/settings';
import { DOUBLE, INT } from '../core/types';
import { startTestEngine, total } from '../testing/engine';
import { collectGarbage } from '../testing/sources';

const MB = 2 ** 20;
const { run, rows, engine } = await startTestEngine({ 'spark.sql.shuffle.partitions': 2 });

test.each([
  [
    'a join',
    'SELECT count(*), sum(a.id + b.id) FROM range(1000000) a JOIN range(0, 2000000, 2) b ON a.id = b.id',
    [500000, 499999000000],
  ],
  [
    'an aggregation',
    'SELECT count(*), sum(n * n), sum(s) FROM (SELECT count(*) n, sum(id) s FROM range(1000000) GROUP BY id % 500000)',
    [500000, 2000000, 499999500000],
  ],
])('%s over four times the memory of the cluster is right', async (_, sql, expected) => {
  const conf = { 'spark.executor.memory': '4m' };
  const { unified } = memoryRegions(new Settings(conf));
  const { rows: result, tasks } = await run(sql, conf);
  expect(result).toEqual([expected]);
  expect(total(tasks, 'shuffleReadBytes')).toBeGreaterThan(4 * 2 * unified);
  expect(total(tasks, 'spillBytes')).toBeGreaterThan(0);
  expect(Math.max(...tasks.map((task) => task.metrics.peakExecutionMemory))).toBeLessThanOrEqual(unified);
});

test(
  'after 500 jobs, worker heaps and shared memory have stopped growing',
  { timeout: 600_000 },
  async () => {
    const schema = [
      { name: 'thread', type: INT },
      { name: 'heap', type: DOUBLE },
      { name: 'buffers', type: DOUBLE },
    ];
    engine.session.defineSource('memory_use', { source: 'memoryUse', schema, partitions: Array(6).fill({}) });
    async function measure() {
      collectGarbage();
      const { rows: workers, tasks } = await run(
        'SELECT min(heap), min(buffers) FROM memory_use GROUP BY thread',
      );
      expect(workers).toHaveLength(2);
      return {
        heap: workers[0][0] + workers[1][0],
        buffers: workers[0][1] + workers[1][1],
        wasm: Math.max(...tasks.map((task) => task.metrics.heapBytes)),
      };
    }

    // Each round of five jobs puts about 2 MB through shuffles and caches.
    async function rounds(from, to) {
      for (let i = from; i < to; i++) {
        const level = ['MEMORY_ONLY', 'DISK_ONLY', 'MEMORY_AND_DISK_SER_2'][i % 3];
        await run(
          `CACHE TABLE c OPTIONS ('storageLevel' '${level}') AS SELECT id + ${i} AS id FROM range(20000)`,
        );
        const joined = 'SELECT count(*) FROM c JOIN range(50000) r USING (id)';
        expect(await rows(joined)).toEqual([[20000]]);
        const shuffled = { 'spark.sql.autoBroadcastJoinThreshold': -1 };
        expect(await rows(joined, { ...shuffled, 'spark.executor.memory': '1m' })).toEqual([[20000]]);
        expect(
          await rows(joined, { ...shuffled, 'shufflebook.shuffle.writer': 'consolidated-hash' }),
        ).toEqual([[20000]]);
        expect(await rows("SELECT count(DISTINCT concat('key ', id)) FROM c")).toEqual([[20000]]);
        await run('DROP VIEW c');
      }
    }

    await rounds(0, 50);
    const before = await measure();
    await rounds(50, 100);
    const after = await measure();
    expect(after.wasm).toBeLessThanOrEqual(before.wasm);
    expect(after.heap - before.heap).toBeLessThan(4 * MB);
    expect(after.buffers - before.buffers).toBeLessThan(2 * MB);
    expect(await rows('SELECT count(*) FROM system.storage')).toEqual([[0]]);
    expect(await rows("SELECT count(*) FROM system.executors WHERE status = 'dead'")).toEqual([[0]]);
  },
);
