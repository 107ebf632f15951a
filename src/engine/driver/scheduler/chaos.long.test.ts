import { expect, test } from 'vitest';
import { openSparkContext } from '../session/open-context';
import { runChaos } from '../../testing/chaos';
import { sorted, startTestEngine } from '../../testing/engine';
import { testSeed } from '../../testing/seed';

const seed = testSeed(2);

const { engine, rows } = await startTestEngine();

const rddJob = (name, work) => ({
  name,
  async run() {
    const sc = await openSparkContext(engine.session.openRddContext({}));
    const numbers = Array.from({ length: 300 }, (_, i) => i);
    try {
      return await work(
        sc.parallelize(numbers, 3).map((n) => [n % 11, n]),
        sc,
      );
    } finally {
      await sc.stop();
    }
  },
});

const extraJobs = [
  {
    name: 'a join and an aggregate that spill under a small budget',
    run: () =>
      rows(`SELECT count(*), sum(n), sum(hash(k, n)) FROM (
        SELECT /*+ MERGE(l) */ l.id % 9000 AS k, count(*) AS n
        FROM range(0, 40000, 1, 2) l JOIN range(0, 40000, 1, 3) r ON l.id = r.id * 7 % 40000 GROUP BY 1)`),
  },
  rddJob('reduceByKey, join and sortByKey over a persisted RDD', async (pairs) => {
    const sums = pairs.reduceByKey((a, b) => a + b, 2).persist('MEMORY_AND_DISK_2');
    return [await sums.sortByKey().collect(), sorted(await sums.join(pairs, 3).collect())];
  }),
  rddJob('sample, repartition and groupByKey', async (pairs) => {
    const groups = pairs.sample(false, 0.5, 7).repartition(4).groupByKey(2);
    return sorted(await groups.mapValues((values) => values.toSorted()).collect());
  }),
  rddJob('a broadcast and an accumulator in an action', async (pairs, sc) => {
    const [total, factor] = [sc.accumulator(), sc.broadcast(3)];
    await pairs.partitionBy(3).foreach(([, n]) => total.add(n * factor.value), { total, factor });
    return total.value;
  }),
];

const extraSettings = ['auto', 'hash', 'consolidated-hash', 'sort', 'tungsten-sort'].map((writer, i) => ({
  'shufflebook.shuffle.writer': writer,
  ...(i > 1 && { 'spark.executor.memory': '512k' }),
  ...(i % 2 === 1 && { 'shufflebook.shuffle.memoryBudget': '1k' }),
}));

test('faults change the result of none of 200 jobs', async () => {
  const options = { seed, jobs: 200, killEvery: 9, extraJobs, extraSettings };
  const { mismatches, faults } = await runChaos(rows, options);
  expect(mismatches).toEqual([]);
  for (const [kind, count] of Object.entries(faults)) expect(count, kind).toBeGreaterThan(15);
  const [[spilled]] = await rows(
    "SELECT sum(spill_bytes) FROM system.tasks WHERE status = 'success' AND attempt > 0",
  );
  expect(spilled).toBeGreaterThan(0);
});
