import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { sortedRows } from '../batch/sort';
import { BIGINT, INT } from '../core/types';
import { batchFromRows, rowsOf } from '../batch/values';
import { sorted, startTestEngine } from '../testing/engine';

const { engine, run, rows, explain } = await startTestEngine();
const BUCKETED = 'CLUSTERED BY (k) SORTED BY (k, t) INTO 2 BUCKETS';
const AS_SQL = { 'shufflebook.sql.columnar': false };

beforeAll(async () => {
  // One key has many of DuckDB's vectors to itself, one is null, and most have a few rows.
  await run(`CREATE TABLE plain AS
    SELECT CASE WHEN id % 3 = 0 THEN 7 WHEN id % 50 > 1 THEN id % 2003 END AS k, xxhash64(id) AS t, nullif(id % 11, 0) AS v
    FROM range(30000)`);
  await run(`CREATE TABLE laid ${BUCKETED} AS SELECT /*+ REPARTITION(2, k) */ * FROM plain`);
  await run(`CREATE TABLE scattered ${BUCKETED} AS SELECT * FROM plain`);
  await run('CREATE TABLE keys AS SELECT nullif(id * 7, 14) AS k FROM range(90000)');
});

const over = 'OVER (PARTITION BY k ORDER BY t)';
test.each([
  [
    `SELECT t, lag(v) ${over}, lead(v, 3) ${over} FROM TABLE WHERE v IS NULL OR v IN (1, 2, 3, 5, 8, 9)`,
    'OVER ()',
  ],
  [`SELECT t, lag(v) ${over} FROM TABLE LEFT SEMI JOIN keys USING (k)`, 'OVER ()'],
  [`SELECT /*+ MERGE(keys) */ t, lead(v) ${over} FROM TABLE LEFT SEMI JOIN keys USING (k)`, 'OVER ()'],
  [
    "SELECT k, listagg(v, '-') WITHIN GROUP (ORDER BY t) FROM TABLE LEFT SEMI JOIN keys USING (k) GROUP BY k",
    'string_agg(',
  ],
])('%s uses the stored order, and only of a table with one file in each bucket', async (query, sign) => {
  const on = (table) => query.replace('TABLE', table);
  const expected = sorted(await rows(on('plain')));
  expect(sorted(await rows(on('laid')))).toEqual(expected);
  expect(await explain(`CODEGEN ${on('laid')}`, AS_SQL)).toContain(sign);
  expect(await explain(`CODEGEN ${on('scattered')}`, AS_SQL)).not.toContain(sign);
});

test.each([
  'lag(v) OVER (PARTITION BY k ORDER BY t DESC)',
  'lag(v) OVER (PARTITION BY k ORDER BY v)',
  'lag(v) OVER (PARTITION BY k, v ORDER BY t)',
  `lag(v, 1, 0) ${over}`,
  `lag(v) IGNORE NULLS ${over}`,
  `sum(v) ${over}`,
])('%s still sorts', async (window) => {
  expect(await explain(`SELECT ${window} FROM laid`)).toContain('- Sort');
});

test('the plan has no sort that the stored order gives', async () => {
  expect(await explain(`SELECT lag(v) ${over} FROM laid`)).not.toContain('- Sort');
});

test('a write that only moves rows gives the files that DuckDB would', async () => {
  await run(`CREATE TABLE texts AS
    SELECT nullif(repeat('é', id DIV 2 % 40) || id DIV 4 % 9, '3') AS s, CAST(nullif(id % 7 - 3, 1) AS INT) AS n, id FROM range(3000)`);
  const written = async (query) => {
    const buckets = { count: 3, columns: ['key'], sortBy: ['n', 'key', 'id'] };
    const { schema, files } = await engine.session.writeDraft('copy', query, { buckets });
    return Promise.all(
      files.map(async (file) => [file.bucket, (await engine.readFile(schema, file)).flatMap(rowsOf)]),
    );
  };
  const query = 'SELECT id, xxhash64(s) AS key, s, n FROM texts';
  const direct = await written(query);
  expect(await written(`${query} WHERE id >= 0`)).toEqual(direct);
  const inOrder = await rows(`SELECT id FROM (${query}) ORDER BY pmod(hash(key), 3), n, key, id`);
  expect(direct.flatMap(([, own]) => own.map(([id]) => [Number(id)]))).toEqual(inOrder);
});

test('hash gives the same from the heap as from decoded values', async () => {
  const values =
    'k, t, CAST(v AS INT), CAST(t AS STRING), date_from_unix_date(CAST(v AS INT)), timestamp_micros(t DIV 99)';
  expect(await rows(`SELECT count_if(hash(${values}) = hash(struct(${values}))) FROM plain`)).toEqual([
    [30000],
  ]);
});

test('sortedRows orders integers, nulls first, and keeps ties in place', () => {
  const long = fc.oneof(
    fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
    fc.constantFrom(-(2n ** 63n), -1n, 0n, 2n ** 31n, 2n ** 32n),
  );
  const row = fc.tuple(fc.option(fc.constantFrom(-(2 ** 31), 0, 2 ** 31 - 1)), fc.option(long));
  const order = (a, b) => (a === b ? 0 : a === null || (b !== null && a < b) ? -1 : 1);
  const property = fc.property(fc.array(row, { maxLength: 40 }), fc.boolean(), (all, swapped) => {
    const [first, second] = swapped ? [1, 0] : [0, 1];
    const { columns } = batchFromRows([INT, BIGINT], all);
    const expected = [...all.keys()].sort(
      (a, b) => order(all[a][first], all[b][first]) || order(all[a][second], all[b][second]),
    );
    expect([...sortedRows([columns[first], columns[second]], all.length)]).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('sortedRows orders thousands of sessions whose actions are interleaved', () => {
  const sessions = fc.sample(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), { seed: 1, numRuns: 3000 });
  // Times rise, but for every 50th, so that some sessions need sorting and most do not.
  const all = fc
    .sample(fc.nat(sessions.length - 1), { seed: 2, numRuns: 20_000 })
    .map((session, row): [bigint, number] => [sessions[session], row % 50 === 0 ? -row : row]);
  const expected = [...all.keys()].sort((a, b) => Number(all[a][0] - all[b][0]) || all[a][1] - all[b][1]);
  expect([...sortedRows(batchFromRows([BIGINT, INT], all).columns, all.length)]).toEqual(expected);
});
