import { beforeAll, expect, test } from 'vitest';
import { startTestEngine, total } from '../testing/engine';

const { engine, run, rows, explain } = await startTestEngine({
  'spark.sql.sources.bucketing.autoBucketedScan.enabled': false,
});
const BUCKETS = { count: 2, columns: ['k'], sortBy: ['k', 't'] };
const AS_SQL = { 'shufflebook.sql.columnar': false };
const drafts = {};

async function layOut(name, memory) {
  const { session, log } = engine;
  session.settings.set('spark.executor.memory', memory);
  drafts[name] = await session.writeDraft(name, 'SELECT * FROM plain', { buckets: BUCKETS, group: name });
  session.settings.reset('spark.executor.memory');
  return log.events(name).flatMap(({ kind, record }) => (kind === 'task' ? [record] : []));
}

let spilling;
beforeAll(async () => {
  // Most rows have one key, many of those tie, and both sort keys have nulls.
  await run(`CREATE TABLE plain AS
    SELECT CASE WHEN id % 4 > 0 THEN 7 WHEN id % 50 > 1 THEN id % 2003 - 1000 END AS k,
      nullif(CAST(pmod(hash(id), 9) AS INT), 3) AS t, id, md5(CAST(id AS STRING)) AS s,
      timestamp_seconds(id) AS time
    FROM range(0, 80000, 1, 3)`);
  await layOut('whole', '2g');
  spilling = await layOut('merged', '3m');
});

test('a bucket that does not fit is sorted on disk, without DuckDB, into a run of files', () => {
  const reducers = spilling.filter(({ metrics }) => metrics.shuffleReadRows > 0);
  expect(total(reducers, 'spillBytes')).toBeGreaterThan(0);
  expect(total(reducers, 'duckdbStatements')).toBe(0);
  expect(drafts.whole.files.map(({ run: label }) => label)).toEqual([undefined, undefined]);
  expect(drafts.merged.files.filter(({ run: label }) => label).length).toBeGreaterThan(2);
});

const over = 'OVER (PARTITION BY k ORDER BY t)';
test.each([
  `SELECT sum(hash(id, before)), count(*) FROM (SELECT id, lag(id) ${over} AS before FROM TABLE)`,
  'SELECT sum(hash(k, n, least)) FROM (SELECT k, count(*) AS n, min(s) AS least FROM TABLE GROUP BY k)',
  'SELECT k, t, id, s FROM TABLE WHERE id % 97 = 0',
  'SELECT t, sum(k), count(*) FROM TABLE GROUP BY t ORDER BY t',
  'SELECT count(*), max(a.s), max(b.t) FROM TABLE AS a JOIN TABLE AS b ON a.k = b.k AND a.id = b.id',
  // The filter leaves out files of the run.
  `SELECT sum(hash(id, lag)) FROM (SELECT id, lag(id) ${over} AS lag FROM TABLE WHERE time < timestamp_seconds(9))`,
])('a run gives the rows of one file, ties in the same order: %s', async (query) => {
  const expected = await rows(query.replaceAll('TABLE', 'whole'));
  expect(await rows(query.replaceAll('TABLE', 'merged'))).toEqual(expected);
  expect(await rows(query.replaceAll('TABLE', 'merged'), AS_SQL)).toEqual(expected);
});

test('an aggregate over a run that exceeds its memory unpacks one file at a time, each time', async () => {
  const query = (table) =>
    `SELECT k, count(*), max(s), min(struct(t, id)) FROM ${table} WHERE id > 9 GROUP BY k ORDER BY k`;
  const expected = await rows(query('whole'));
  await rows(query('merged'));
  const { rows: found, tasks } = await run(query('merged'), { 'spark.executor.memory': '8m' });
  expect(found).toEqual(expected);
  expect(total(tasks, 'partitionLoads')).toBeGreaterThanOrEqual(drafts.merged.files.length - 1);
});

test('a run needs no sort, and a task that works row by row reads its files in turn', async () => {
  expect(await explain(`CODEGEN SELECT lag(id) ${over} FROM merged`, AS_SQL)).toContain('OVER ()');
  const { tasks } = await run('SELECT k FROM merged WHERE id % 97 = 0', AS_SQL);
  expect(total(tasks, 'duckdbStatements')).toBe(drafts.merged.files.length);
});
