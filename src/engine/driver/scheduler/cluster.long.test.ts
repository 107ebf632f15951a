import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { Settings } from '../../core/settings/settings';
import { BIGINT, INT, STRING } from '../../core/types';
import { batchFromRows, rowsOf } from '../../batch/values';
import { startRuntime } from '../execution/runtime';
import { hashValue } from '../../batch/hashing/murmur3';
import { startTestRuntime, testPlatform } from '../../testing';
import { anyTable } from '../../testing/arbitraries';
import { byHash, collected, inJob, reducers, source, stage, task } from '../../testing/stages';

let runtime;
const records = (kind, group, from = runtime) =>
  from.log
    .events(group)
    .filter((event) => event.kind === kind)
    .map((event) => event.record);
const collect = async (tasks, types, options) =>
  collected(await inJob(runtime, (job) => job.collect(stage(tasks, types)), options));
const storage = (kind) =>
  runtime.systemTables
    .get('storage')()
    .rows.filter((row) => row[0] === kind);
const numbers = (start, end) => task('FROM t', source('numbers', { start, end }));

beforeAll(async () => {
  runtime = await startTestRuntime();
  await vi.waitUntil(() => records('executor').every(({ status }) => status === 'alive'), 100_000);
});
afterAll(() => runtime.close());

describe.each([true, false])('a shuffle, with shared memory %s,', (sharedMemory) => {
  let cluster;
  beforeAll(async () => {
    const settings = new Settings({ 'spark.executor.instances': '1' });
    cluster = sharedMemory
      ? runtime
      : await startRuntime({ ...(await testPlatform()), sharedMemory }, settings);
  });
  afterAll(() => sharedMemory || cluster.close());

  test('puts rows of every type where Murmur3 says, in map order', async () => {
    const counts = fc.integer({ min: 1, max: 4 });
    await fc.assert(
      fc.asyncProperty(anyTable(), counts, counts, async ({ types, rows }, maps, partitions) => {
        const size = Math.ceil(rows.length / maps);
        const tasks = Array.from({ length: maps }, (_, m) =>
          task('FROM t', source('rows', { types, rows: rows.slice(m * size, (m + 1) * size) }, types)),
        );
        const { output } = await inJob(cluster, async (job) => {
          const { output: shuffle } = await job.shuffle(
            stage(tasks, types),
            byHash(partitions, types.length),
          );
          return job
            .collect(stage(reducers(shuffle, partitions, 'FROM s', types), types))
            .finally(shuffle.release);
        });
        const reducerOf = (row) => ((hashValue(row[0], types[0], 42) % partitions) + partitions) % partitions;
        expect(output.map(rowsOf)).toEqual(output.map((_, r) => rows.filter((row) => reducerOf(row) === r)));
      }),
      { seed: 3, numRuns: sharedMemory ? 100 : 25 },
    );
  });

  test('is measured', async () => {
    await inJob(
      cluster,
      async (job) => {
        const { output } = await job.shuffle(stage([numbers(0, 5000), numbers(5000, 6000)]), byHash(4));
        expect(output.blockRows.map((rows) => rows.reduce((a, b) => a + b))).toEqual([5000, 1000]);
        expect(output.blockBytes[0][1]).toBe(4 * output.blockRows[0][1]);
        await job.collect(stage(reducers(output, 4, 'SELECT count(*) FROM s'), [BIGINT]));
        output.release();
      },
      { group: 'measured' },
    );
    const total = (key) =>
      records('task', 'measured', cluster).reduce((sum, { metrics }) => sum + metrics[key], 0);
    expect(['inputRows', 'shuffleWriteRows', 'shuffleReadRows', 'shuffleReadBytes'].map(total)).toEqual([
      6000, 6000, 6000, 24000,
    ]);
    expect(total('shuffleSharedRows')).toBe(sharedMemory ? 6000 : 0);
    expect(total('shuffleRemoteRows') > 0).toBe(sharedMemory);
    const [map, reduce] = records('stage', 'measured', cluster);
    expect(reduce.parentIds).toEqual([map.stageId]);
    expect(
      cluster.systemTables
        .get('storage')()
        .rows.filter(([kind]) => kind === 'shuffle'),
    ).toEqual([]);
  });
});

test('a column can place rows without being written, and a task can read a range of maps and reducers', async () => {
  const tasks = [0, 10, 20].map((start) =>
    task('SELECT c0, c0 % 3 FROM t', source('numbers', { start, end: start + 4 })),
  );
  const rows = await inJob(runtime, async (job) => {
    const layout = { partitions: 3, width: 1, partitioner: { kind: 'column', column: 1 } };
    const { shuffleId, release } = (await job.shuffle(stage(tasks, [INT, INT]), layout)).output;
    const input = { kind: 'shuffle', relation: 's', types: [INT], shuffleId, maps: [1, 3], reducers: [1, 3] };
    await expect(job.shuffle(stage(tasks, [INT, INT]), { ...layout, partitions: 2 })).rejects.toThrow(
      'none of',
    );
    return collected(await job.collect(stage([task('FROM s', input)])).finally(release));
  });
  expect(rows.flat()).toEqual([10, 13, 11, 22, 20, 23]);
});

test('rows keep their order through several inserts and many result pieces', async () => {
  const sql = "SELECT range::INT, repeat('x', 100) FROM range(400000)";
  const check =
    'SELECT count(*), count(*) FILTER (c0 <> n - 1) FROM (SELECT c0, row_number() OVER () n FROM s)';
  const rows = await inJob(runtime, async (job) => {
    const layout = { partitions: 1, width: 2, partitioner: { kind: 'single' } };
    const { output } = await job.shuffle(stage([task(sql)], [INT, STRING]), layout);
    return collected(
      await job.collect(stage(reducers(output, 1, check), [BIGINT, BIGINT])).finally(output.release),
    );
  });
  expect(rows).toEqual([[400000n, 0n]]);
});

test('a stage without tasks, and a task without rows, give nothing', async () => {
  expect(await collect([])).toEqual([]);
  expect(await collect([numbers(0, 0)])).toEqual([]);
});

test('a broadcast stays on the executors under any name until it is released', async () => {
  const [one, two] = [1, 2].map((n) => runtime.cluster.broadcast(batchFromRows([INT], [[n]])));
  const named = (relation, { broadcastId }) => ({ kind: 'broadcast', relation, types: [INT], broadcastId });
  const sql = 'SELECT a.c0 * 10 + b.c0 FROM a, b';
  const pairs = [
    [one, two],
    [two, one],
    [one, one],
    [two, two],
    [one, two],
    [two, one],
  ];
  const rows = await collect(pairs.map(([a, b]) => task(sql, named('a', a), named('b', b))));
  expect(rows.flat()).toEqual([12, 21, 11, 22, 12, 21]);
  expect(storage('broadcast').length).toBeGreaterThan(0);
  one.release();
  two.release();
  expect(storage('broadcast')).toEqual([]);
});

test('a cached partition is computed once, and its tasks go to the executor that has it', async () => {
  const cache = runtime.cluster.createCache('numbers');
  const read = (partition, compute) =>
    task('SELECT max(c0) FROM t', {
      kind: 'cached',
      relation: 't',
      types: [INT],
      cacheId: cache.cacheId,
      level: 'MEMORY_ONLY',
      partitions: 4,
      partition,
      compute,
    });
  const first = [0, 1, 2, 3].map((p) => read(p, numbers(0, 10 * (p + 1))));
  expect((await collect(first)).flat()).toEqual([9, 19, 29, 39]);
  expect(cache.size()).toEqual({ partitions: 4, rows: 100, bytes: 400 });

  const again = [3, 2, 1, 0].map((p) => read(p, task("SELECT error('computed again')::INT")));
  const settings = new Settings({ 'spark.locality.wait': '1h' });
  expect((await collect(again, [INT], { settings })).flat()).toEqual([39, 29, 19, 9]);

  const crowded = Array.from({ length: 4 }, () => first[0]);
  await collect(crowded, [INT], { settings: new Settings({ 'spark.locality.wait': '0' }), group: 'any' });
  expect(records('task', 'any').map(({ locality }) => locality)).toContain('ANY');
  expect(cache.size().partitions).toBe(4);

  cache.release();
  expect(storage('cache')).toEqual([]);
  await expect(collect([again[0]])).rejects.toThrow('computed again');
});

test('written files are cut by key and size, and dropping their table clears them from the executors', async () => {
  const sql = "SELECT range::INT, CASE WHEN range >= 3000 THEN 'k' || range // 4500 END FROM range(5000)";
  const layout = { width: 1, keyColumns: [1], maxRowsPerFile: 2500 };
  const { output } = await inJob(runtime, (job) => job.write(stage([task(sql)], [INT, STRING]), layout));
  expect(output.map(({ rows, key, columnBytes }) => [rows, ...key, ...columnBytes])).toEqual([
    [2500, null, 10000],
    [500, null, 2000],
    [1500, 'k0', 6000],
    [500, 'k1', 2000],
  ]);
  const files = output.map((file) => ({ ...file, partitionValues: [] }));
  await runtime.catalog.commit({ put: [{ name: 'n', schema: [], partitionBy: [], files, properties: {} }] });
  const scans = files.map(({ fileId, rows }) =>
    task(`SELECT min(c0) FROM f_${fileId}`, {
      kind: 'file',
      relation: `f_${fileId}`,
      types: [INT],
      fileId,
      rows,
      bytes: 1,
    }),
  );
  expect((await collect(scans)).flat()).toEqual([0, 2500, 3000, 4500]);
  const inMemory = storage('table').filter((row) => row[2] === 'memory');
  expect(inMemory.reduce((sum, row) => sum + row[5], 0n)).toBe(5000n);

  await runtime.catalog.commit({ drop: ['n'] });
  expect(storage('table')).toEqual([]);
  await expect(collect([scans[0]])).rejects.toMatchObject({ kind: 'storage' });
});

test.each([
  ['at once', task("SELECT error('no good')::INT"), { kind: 'execution', message: 'no good' }],
  [
    'late in a result',
    task("SELECT if(range < 3000000, 1, error('late'))::INT FROM range(4000000)"),
    { message: 'late' },
  ],
  [
    'in a source',
    task('FROM t', source('badInput', { message: 'line 3' })),
    { kind: 'input', message: 'line 3' },
  ],
  ['in binding', task('SELECT nothing'), { message: expect.not.stringContaining('LINE 1') }],
  ['of type', task('SELECT 1.5'), { message: expect.stringContaining('to be int') }],
  [
    'of reading a file',
    task("FROM read_csv('package.json')"),
    { message: expect.stringContaining('disabled') },
  ],
  [
    'of changing settings',
    task('SET autoload_known_extensions = true'),
    { message: expect.stringContaining('locked') },
  ],
])('an error %s fails the job without a retry, and the executors live on', async (group, failing, error) => {
  await expect(collect([failing], [INT], { group })).rejects.toMatchObject(error);
  expect(records('task', group).map(({ status }) => status)).toEqual(['failed']);
  expect(records('job', group)[0].status).toBe('failed');
  expect(await collect([numbers(1, 2), numbers(2, 3)])).toEqual([[1], [2]]);
  expect(records('executor')).toHaveLength(2);
});

test('a result over the limit is refused', async () => {
  const settings = new Settings({ 'spark.driver.maxResultSize': '10k' });
  const endless = task('SELECT 1 FROM range(1e15::BIGINT)');
  await expect(collect([endless], [INT], { settings })).rejects.toThrow('maxResultSize');
  await expect(collect([numbers(0, 2000), numbers(0, 2000)], [INT], { settings })).rejects.toThrow(
    'maxResultSize',
  );
});

test('a silent job goes ahead of waiting tasks and leaves no trace', async () => {
  await vi.waitUntil(() => records('task').every(({ status }) => status !== 'running'), 100_000);
  const long = collect(
    Array.from({ length: 200 }, () => numbers(0, 1)),
    [INT],
    { group: 'long' },
  );
  const jobs = records('job').length;
  expect(await collect([task('SELECT 7')], [INT], { silent: true })).toEqual([[7]]);
  expect(records('task', 'long').length).toBeLessThan(200);
  await long;
  expect(records('job')).toHaveLength(jobs);
  const { schema, rows } = runtime.systemTables.get('tasks')();
  expect(schema.slice(0, 3).map(({ name }) => name)).toEqual(['job_id', 'stage_id', 'partition_id']);
  expect(rows.filter(([jobId]) => jobId === records('job', 'long')[0].jobId)).toHaveLength(200);
});

test('every system table fits its schema', () => {
  for (const name of runtime.systemTables.keys()) {
    const { schema, rows } = runtime.systemTables.get(name)();
    expect(
      rowsOf(
        batchFromRows(
          schema.map(({ type }) => type),
          rows,
        ),
      ),
    ).toEqual(rows);
  }
});
