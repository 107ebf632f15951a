import { expect, test } from 'vitest';
import { startTestEngine } from '../../testing/engine';

const { run, rows } = await startTestEngine({ 'spark.sql.shuffle.partitions': 2 });

const times = (count, make, between = ' ') => Array.from({ length: count }, (_, i) => make(i)).join(between);
const chain = (count, step) =>
  `WITH t0 AS (SELECT id FROM range(2)), ${times(count, (i) => `t${i + 1} AS (${step(`t${i}`)})`, ', ')} SELECT * FROM t${count}`;
const joins = (count) =>
  `SELECT count(*) FROM range(2) t0 ${times(count, (i) => `JOIN range(2) t${i + 1} ON t${i}.id = t${i + 1}.id`)}`;
const cases = (count) =>
  `SELECT ${'CASE WHEN id = 0 THEN '.repeat(count)} 7 ${'END '.repeat(count)} FROM range(1)`;

test.each([
  [
    'a thousand ORs',
    `SELECT count(*) FROM range(3000) WHERE ${times(1000, (i) => `id = ${i * 2}`, ' OR ')}`,
    1000,
  ],
  [
    'a thousand ORs over a join',
    `SELECT count(*) FROM range(3000) a, range(1000) b WHERE a.id = b.id AND (${times(1000, (i) => `${'ab'[i % 2]}.id = ${i * 2}`, ' OR ')})`,
    500,
  ],
  ['64 nested CASEs', cases(64), 7],
  ['64 NOTs', `SELECT ${'NOT '.repeat(64)} id = 0 FROM range(1)`, true],
  ['90 chained CTEs', `${chain(90, (t) => `SELECT id + 1 AS id FROM ${t} WHERE id >= 0`)} WHERE id > 90`, 91],
  ['30 joins', joins(30), 2],
])('%s work', async (_, sql, answer) => {
  expect(await rows(sql)).toEqual([[answer]]);
});

test.each([
  ['length', `SELECT '${'x'.repeat(1_000_000)}'`, '1,000,000 characters'],
  ['brackets', `SELECT ${'('.repeat(5000)}1${')'.repeat(5000)}`, 'more than 64 deep'],
  ['CASE', cases(2000), 'more than 64 deep'],
  ['NOT', `SELECT ${'NOT '.repeat(5000)} true`, 'More than 64 signs'],
  ['minus', `SELECT ${'- '.repeat(5000)} 1`, 'More than 64 signs'],
  ['casts', `SELECT 1${'::decimal(5, 2)'.repeat(3000)}`, 'More than 64 fields'],
  ['indexes', `SELECT a${'[0].b'.repeat(3000)}`, 'More than 64 fields'],
  ['operators', `SELECT ${times(2000, () => '1', ' + ')}`, 'more than 200 operators'],
  ['chained CTEs', chain(300, (t) => `SELECT id + 1 AS id FROM ${t}`), 'more than 200 operators on top'],
  ['joins', joins(300), 'more than 200 operators on top'],
  ['doubling CTEs', chain(40, (t) => `SELECT * FROM ${t} UNION ALL SELECT * FROM ${t}`), '2,000 tables'],
  [
    'doubling aliases',
    `SELECT id AS a0, ${times(40, (i) => `a${i} + a${i} AS a${i + 1}`, ', ')} FROM range(1)`,
    '300,000 expression parts',
  ],
])('past the limit on %s a query is refused', async (_, sql, message) => {
  await expect(run(sql)).rejects.toThrow(message);
});

test('a view that would lie too deep is refused', async () => {
  await run(`CREATE TEMP VIEW deep AS ${chain(150, (t) => `SELECT id + 1 AS id FROM ${t}`)}`);
  const deeper = chain(100, (t) => `SELECT id + 1 AS id FROM ${t}`).replace('range(2)', 'deep');
  await expect(run(`CREATE TEMP VIEW deeper AS ${deeper}`)).rejects.toThrow('operators on top');
});

test.each([
  "SELECT * FROM read_csv('/made-up/a.csv')",
  "SELECT read_text('/made-up/a.csv')",
  "SELECT * FROM '/made-up/a.csv'",
  'SELECT * FROM parquet.`/made-up/a.parquet`',
  'INSTALL made_up',
  'LOAD made_up',
  "LOAD DATA LOCAL INPATH '/made-up/a.csv' INTO TABLE t",
  'ADD JAR /made-up/a.jar',
  "CREATE TEMPORARY FUNCTION f AS 'made.Up' USING JAR '/made-up/a.jar'",
  "CREATE TABLE t (a INT) USING parquet LOCATION '/made-up'",
  "CREATE TABLE t (a INT) USING csv OPTIONS (path '/made-up/a.csv')",
  "CREATE TEMPORARY VIEW v USING csv OPTIONS (path '/made-up/a.csv')",
  "INSERT OVERWRITE DIRECTORY '/made-up' USING csv SELECT 1",
])('%s is refused before it reaches an executor', async (sql) => {
  await expect(run(sql)).rejects.toMatchObject({
    kind: expect.stringMatching(/^(syntax|analysis|unsupported)$/),
  });
});
