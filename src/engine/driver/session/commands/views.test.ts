import { expect, test } from 'vitest';
import { INT } from '../../../core/types';
import { startTestEngine } from '../../../testing/engine';

const { engine, rows, run } = await startTestEngine();

async function script(text: string): Promise<void> {
  for (const statement of text.split(';')) await run(statement);
}

test.each(['', 'TEMPORARY'])(
  'a %s view finds its columns by name in a table that was replaced',
  async (kind) => {
    await script(`
    CREATE OR REPLACE TABLE t USING parquet AS SELECT 1 clicks, 2L revenue;
    CREATE ${kind} VIEW every${kind} AS SELECT * FROM t;
    CREATE ${kind} VIEW renamed${kind} (x, y, z) AS SELECT *, -clicks AS clicks FROM t;
    CREATE OR REPLACE TABLE t USING parquet AS SELECT 'new' note, 100 revenue, 3 clicks`);
    expect(await rows(`SELECT *, typeof(revenue) FROM every${kind}`)).toEqual([[3, 100, 'bigint']]);
    expect(await rows(`SELECT x, y, z FROM renamed${kind}`)).toEqual([[3, 100, -3]]);

    await run(`CREATE OR REPLACE TABLE t USING parquet AS SELECT '7' clicks, 8 revenue`);
    if (kind)
      await expect(rows(`SELECT * FROM every${kind}`)).rejects.toThrow(
        '`clicks` was of type int, and is now string',
      );
    else expect(await rows('SELECT * FROM every')).toEqual([[7, 8]]);

    await run('CREATE OR REPLACE TABLE t USING parquet AS SELECT 1 clicks, 2 cost');
    await expect(rows(`SELECT * FROM every${kind}`)).rejects.toThrow('no longer has a column `revenue`');
  },
);

test('a later temporary view does not change what a view reads, but a replaced one does', async () => {
  await script(`
    CREATE TABLE sales USING parquet AS SELECT 1 x;
    CREATE VIEW report AS SELECT (SELECT x FROM sales) x;
    CREATE TEMPORARY VIEW draft AS SELECT x FROM sales;
    CREATE TEMPORARY VIEW sales AS SELECT x + 998 x FROM sales;
    CREATE TEMPORARY VIEW later AS SELECT x FROM sales`);
  expect(await rows('SELECT * FROM report, draft, later')).toEqual([[1, 1, 999]]);
  await run('CREATE OR REPLACE TEMPORARY VIEW sales AS SELECT 5 x');
  expect(await rows('SELECT * FROM report, draft, later')).toEqual([[1, 1, 5]]);
  await expect(run('CREATE OR REPLACE TEMPORARY VIEW sales AS SELECT * FROM later')).rejects.toThrow(
    'refer to itself',
  );
});

test('a view keeps the time zone and the settings that it was made with', async () => {
  await run(
    'CREATE VIEW zoned AS SELECT timestamp_seconds(id) t, hour(timestamp_seconds(id)) h FROM range(2) GROUP BY 1, 2',
  );
  const conf = { 'spark.sql.session.timeZone': 'Asia/Tokyo', 'spark.sql.groupByOrdinal': false };
  expect(await rows('SELECT h, hour(t), count(*) FROM zoned GROUP BY h, hour(t)', conf)).toEqual([[0, 9, 2]]);

  const hours = 'SELECT hour(timestamp_seconds(id)) h, count(*) FROM range(2) GROUP BY h';
  await run(`CREATE VIEW hours AS ${hours}`);
  expect(await rows(`SELECT * FROM (SELECT * FROM hours UNION ALL ${hours}) ORDER BY h`, conf)).toEqual([
    [0, 2],
    [9, 2],
  ]);
});

test('views that were stored with their text alone are bound when a backup is restored', async () => {
  const view = (name, columns, text) => ({
    name,
    schema: columns.map((column) => ({ name: column, type: INT })),
    partitionBy: [],
    files: [],
    properties: { 'view.text': text },
  });
  await run('CREATE TABLE old USING parquet AS SELECT 2 b, 1 a');
  await engine.catalog.commit({
    put: [
      view('starred', ['a', 'b'], 'SELECT * FROM old'),
      view('listed', ['p', 'q'], 'SELECT * FROM old'),
      view('swapped', ['b', 'a'], 'SELECT a, b FROM old'),
      view('broken', ['a'], 'SELECT * FROM gone'),
    ],
  });
  const query = 'SELECT s.a, s.b, p, q, w.b, w.a FROM starred s, listed, swapped w';
  expect(await rows(query)).toEqual([[1, 2, 2, 1, 1, 2]]);
  await engine.restore(await engine.backUp());
  await script(`
    CREATE OR REPLACE TABLE old USING parquet AS SELECT 1 a, 0 c, 2 b;
    CREATE TABLE gone USING parquet AS SELECT 0 z, 4 a`);
  expect(await rows(query)).toEqual([[1, 2, 2, 1, 1, 2]]);
  expect(await rows('SELECT * FROM broken')).toEqual([[4]]);
});

test('a view that was stored with other automatic names, and no ANSI mode, means what it meant', async () => {
  const schema = ['a', 'round(a)', 'size'].map((name) => ({ name, type: INT }));
  const text = 'SELECT *, round(a), size(CAST(NULL AS ARRAY<INT>)) size FROM VALUES (7) t(a)';
  const properties = { 'view.text': text, 'view.binding': JSON.stringify({ output: schema, settings: {} }) };
  await engine.catalog.commit({ put: [{ name: 'earlier', schema, partitionBy: [], files: [], properties }] });
  expect(await rows('SELECT `round(a)`, size FROM earlier', { 'spark.sql.ansi.enabled': false })).toEqual([
    [7, null],
  ]);
});
