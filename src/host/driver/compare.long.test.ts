import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { createEngine } from '../../engine';
import { testPlatform } from '../../engine/testing';
import { LAYOUT_TABLES } from '../../ingest';
import { NODE_STREAM_HOST } from '../stream/node-stream-host';
import { shufflebookOver } from './shufflebook';

const ONCE = '--- runs repeats=1 warmups=0\n';
let book;

beforeAll(async () => {
  const platform = await testPlatform(
    fileURLToPath(new URL('../executor/node-executor.ts', import.meta.url)),
  );
  book = shufflebookOver(await createEngine(platform, { 'spark.executor.instances': '2' }), NODE_STREAM_HOST);
  await book.sql(`
    CREATE TABLE mine AS SELECT id, id % 5 AS k FROM range(100);
    CREATE TEMP VIEW seen AS SELECT * FROM mine`);
});
afterAll(() => book.close());

test('variants differ in their settings, share code, and see the views of the caller', async () => {
  const labels = [];
  const { variants, asExpected } = await book.compare(
    `--- runs repeats=2
--- setup
SET spark.sql.adaptive.enabled = false;
SELECT count(*) FROM mine
--- variant: three
SET spark.sql.shuffle.partitions = 3;
--- variant: seven
SET spark.sql.shuffle.partitions = 7
--- shared
SELECT k, sum(id / 7) FROM seen GROUP BY k`,
    { onProgress: ({ label }) => labels.push(label) },
  );
  expect(asExpected).toBe(true);
  expect(labels.slice(0, 4)).toEqual([
    'three: warming up',
    'seven: warming up',
    'three: run 1 of 2',
    'seven: run 1 of 2',
  ]);
  expect(variants.map((v) => [v.sameResult, v.times.length, v.busiestStage.rows.length])).toEqual([
    [true, 2, 3],
    [true, 2, 7],
  ]);
  expect(new Set(variants[0].tasks.map((task) => task.job_id)).size).toBe(1);
  expect((await book.sql('SET spark.sql.shuffle.partitions')).rows[0][1]).toBe('200');
});

test('a variant has figures after its first run, and its result is compared after its last', async () => {
  const seen = [];
  const onProgress = ({ variant, provisional, finished }) =>
    seen.push([variant, provisional.map((v) => [v.ms > 0, v.times.length, v.sameResult]), finished.length]);
  await book.compare('--- runs repeats=1\n--- variant: a\nSELECT 1\n--- variant: b\nSELECT 2', {
    onProgress,
  });
  const warm = [true, 0, null];
  expect(seen).toEqual([
    ['a', [], 0],
    ['b', [warm], 0],
    ['a', [warm, warm], 0],
    ['b', [[true, 1, true], warm], 1],
  ]);
});

test('variants that inject faults run one by one', async () => {
  const order = [];
  await book.compare(
    '--- runs repeats=1\n--- variant: a\nSET shufflebook.faults.taskFailureRate = 0;\nSELECT 1\n--- variant: b\nSELECT 1',
    { onProgress: ({ variant }) => order.push(variant) },
  );
  expect(order).toEqual(['a', 'a', 'b', 'b']);
});

test('what a set-up makes once is there in every run, and is not stored', async () => {
  const { variants } = await book.compare(`--- runs repeats=2
--- setup once
CREATE TABLE drawn AS SELECT uuid() AS id; SET spark.sql.shuffle.partitions = 3
--- variant: a
SELECT * FROM drawn
--- variant fix: b
SELECT * FROM drawn`);
  expect(variants.map((v) => v.sameResult)).toEqual([true, true]);
  expect((await book.tables()).map(({ name }) => name)).toEqual(['mine']);
  expect((await book.sql('SET spark.sql.shuffle.partitions')).rows[0][1]).toBe('200');
});

test('a typo is not the failure that a variant is marked for', async () => {
  const { code } = await book.sql('SELECT 1 / 0').catch((error) => error);
  const { variants, verdict } = await book.compare(
    `${ONCE}--- variant fails=${code}: a\nSELECT 1 / 0\n--- variant fails=${code}: b\nSELECT nope\n--- variant: c\nSELECT 1`,
  );
  expect(variants.map((v) => v.expectedToFail)).toEqual([true, false, false]);
  expect(verdict).not.toContain('as expected');
});

test('each run starts from the same tables and no cache, and nothing is stored', async () => {
  const before = await book.tables();
  const work =
    'INSERT INTO mine VALUES (1, 1); CREATE TABLE made AS SELECT 1; CACHE TABLE seen; SELECT count(*) FROM seen';
  const { variants } = await book.compare(
    `--- runs repeats=1\n--- variant: a\n${work}\n--- variant: b\nDROP TABLE mine; SELECT 101`,
  );
  expect(variants.map((v) => v.sameResult)).toEqual([true, true]);
  expect(variants[0].tasks.some((task) => task.partitions_computed > 0)).toBe(true);
  expect(await book.tables()).toEqual(before);
  expect((await book.sql('SELECT count(*) FROM seen')).rows).toEqual([[100]]);
});

test("JavaScript sees the set-up's variables, and is compared with SQL", async () => {
  const { variants } = await book.compare(`${ONCE}--- setup js
const pairs = sc.parallelize([...Array(100).keys()], 2).map((n) => [n % 5, 1])
await pairs.count()
--- variant js: reduceByKey
pairs.reduceByKey((a, b) => a + b).collect()
--- variant js: groupByKey
pairs.groupByKey().mapValues((ones) => ones.length).collect()
--- variant: SQL
SELECT k, count(*) FROM mine GROUP BY k
--- variant js: wrong
pairs.reduceByKey((a) => a).collect()`);
  expect(variants.map((v) => v.sameResult)).toEqual([true, true, true, false]);
  expect(variants.slice(0, 2).map((v) => v.shuffleRows)).toEqual([10, 100]);
  expect(variants[0].events.filter(({ kind }) => kind === 'job')).toHaveLength(1);
});

test('a failure is reported at its line, and is judged against the mark', async () => {
  const source = (mark) =>
    `${ONCE}--- variant ${mark}: bad\nSELECT nope FROM mine\n--- variant js fails: thrown\n\nnull.x\n--- variant: good\nSELECT 1`;
  const marked = await book.compare(source('fails'));
  expect(marked.variants.map((v) => v.error?.position.line)).toEqual([3, 6, undefined]);
  expect(marked.asExpected).toBe(true);
  expect((await book.compare(source(''))).asExpected).toBe(false);
});

test('a wrong setting cannot pass for an expected failure', async () => {
  const source =
    '--- variant fails: a\nSET spark.executor.memory = lots;\nSELECT 1\n--- variant: b\nSELECT 1';
  await expect(book.compare(source)).rejects.toThrow(/spark.executor.memory/);
});

test('the pool goes back to its size, also after a stop', async () => {
  const stopper = new AbortController();
  const unsubscribe = book.subscribe(
    (events) => events.some(({ kind }) => kind === 'task') && stopper.abort(),
  );
  const endless = 'SELECT sum(hash(id)) FROM range(100000000000)';
  const source = `--- variant: a\nSET spark.executor.instances = 1;\n${endless}\n--- variant: b\nSELECT 1`;
  await expect(book.compare(source, { signal: stopper.signal })).rejects.toMatchObject({ kind: 'cancelled' });
  unsubscribe();
  expect((await book.status()).executors).toBe(2);
});

test("a module's strategies run on demo data of their own, and leave no task", async () => {
  const { variants } = await book.compare(`${ONCE}--- data actions=300 skew=0.3
--- variant module=page-flow strategy=tuned
{ "targetPageFlow": "1,2" }
--- variant module=page-flow strategy=baseline
SET spark.sql.shuffle.partitions = 2;
{ "targetPageFlow": "1,2" }`);
  expect(variants.map((v) => [v.name, v.sameResult, v.resultRows > 0])).toEqual([
    ['tuned', true, true],
    ['baseline', true, true],
  ]);
  expect((await book.tables()).map(({ name }) => name)).toEqual(['mine']);
  expect(await book.lastResult('page-flow')).toBeUndefined();
}, 60_000);

test('demo data is laid out by session only for code that can read the layout', async () => {
  const [{ name }] = LAYOUT_TABLES;
  const tablesIn = async (code) => {
    const { variants } = await book.compare(
      `${ONCE}--- data actions=300\n--- variant: a\n${code}; SHOW TABLES`,
    );
    return variants[0].preview.rows.flat();
  };
  expect(await tablesIn('SELECT * FROM seen')).toContain(name);
  await book.sql('DROP VIEW seen');
  onTestFinished(() => book.sql('CREATE TEMP VIEW seen AS SELECT * FROM mine'));
  expect(await tablesIn(`SELECT count(*) FROM ${name}`)).toContain(name);
  expect(await tablesIn('SELECT 1')).not.toContain(name);
});

test('the shorthand gives a variant for each strategy', async () => {
  const { variants } = await book.compare('--- strategies module=ads');
  expect(variants.map(({ name }) => name)).toEqual((await book.strategies('ads')).map(({ name }) => name));
  expect(variants[0].error.message).toContain('ad_log');
});

test('figures see only the measured run, and not its faults', async () => {
  const { variants, passed } = await book.compare(`${ONCE}--- setup
SELECT count(*) FROM mine
--- variant js: Code
figure('Answer', 42n);
await sc.parallelize([1, 2, 3], 3).count()
--- variant fails: Broken
SET shufflebook.faults.taskFailureRate = 1;
SET spark.task.maxFailures = 1;
SELECT * FROM range(0, 1, 1, 1)
--- figures
SELECT count(*) AS \`All tasks\`, max(status) AS status FROM system.tasks`);
  expect(variants.map(({ figures }) => figures)).toEqual([
    { Answer: 42, 'All tasks': 3, status: 'success' },
    { 'All tasks': 1, status: 'failed' },
  ]);
  expect(variants[0].preview).toEqual({ columns: [], rows: [[3]] });
  expect(passed).toBeUndefined();
  await expect(book.compare('--- variant: a\nSELECT 1\n--- figures\nSELECT * FROM mine')).rejects.toThrow(
    'Line 3: `--- figures` must give one row, but gave 100.',
  );
});

test('system.storage lists the tables that a run has made', async () => {
  const { variants } = await book.compare(`${ONCE}--- variant: Three files
CREATE TABLE made AS SELECT * FROM range(0, 9, 1, 3)
--- figures
SELECT num_partitions AS files FROM system.storage WHERE name = 'made' AND location = 'disk'`);
  expect(variants[0].figures).toEqual({ files: 3 });
});

test.each([
  ['SELECT count(*) FROM range(0, 9, 1, 2)', true],
  ['SELECT count(*) FROM range(0, 9, 1, 8)', false],
  ['SELECT count(*) FROM range(0, 8, 1, 2)', false],
  ['SELECT missing', false],
])('the last variant, %s, passes only with the result and the goal', async (yours, expected) => {
  const { passed } = await book.compare(`${ONCE}--- variant: Given
SELECT count(*) FROM range(0, 9, 1, 8)
--- variant: Yours
${yours}
--- goal: Few tasks
SELECT count(*) < 5 FROM system.tasks`);
  expect(passed).toBe(expected);
});

test.each(['SELECT missing', 'SELECT 1'])(
  'a challenge that starts by failing may end as %s',
  async (yours) => {
    const { asExpected } = await book.compare(
      `${ONCE}--- variant: Given\nSELECT 1\n--- variant fails: Yours\n${yours}\n--- goal: Any\nSELECT true`,
    );
    expect(asExpected).toBe(true);
  },
);
