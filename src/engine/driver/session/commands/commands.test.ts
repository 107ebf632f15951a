import { beforeEach, describe, expect, test } from 'vitest';
import { sorted, startTestEngine, total } from '../../../testing/engine';

const { engine, run, rows } = await startTestEngine({ 'spark.sql.shuffle.partitions': 3 });
const all = async (table) => sorted(await rows(`SELECT * FROM ${table}`));

beforeEach(async () => {
  await run('CREATE OR REPLACE TABLE t (day STRING, n INT) USING parquet PARTITIONED BY (day)');
  await run("INSERT INTO t VALUES (1, 'mon'), (2, 'tue'), (3, NULL)");
});

describe('INSERT', () => {
  test('appends by position, by list and by name', async () => {
    await run("INSERT INTO t PARTITION (day = 'wed') VALUES (4L)");
    await run("INSERT INTO t (day) VALUES ('thu')");
    await run("INSERT INTO t BY NAME SELECT 'fri' AS day, 5 AS n");
    expect(await all('t')).toEqual([
      [1, 'mon'],
      [2, 'tue'],
      [3, null],
      [4, 'wed'],
      [5, 'fri'],
      [null, 'thu'],
    ]);
  });

  test.each([
    ["INSERT OVERWRITE t VALUES (9, 'mon')", 'static', [[9, 'mon']]],
    [
      "INSERT OVERWRITE t PARTITION (day) VALUES (9, 'mon')",
      'dynamic',
      [
        [2, 'tue'],
        [3, null],
        [9, 'mon'],
      ],
    ],
    [
      "INSERT OVERWRITE TABLE t PARTITION (day = 'tue') SELECT n FROM t WHERE false",
      'static',
      [
        [1, 'mon'],
        [3, null],
      ],
    ],
    ['INSERT OVERWRITE t SELECT n + 1, day FROM t WHERE n = 1', 'static', [[2, 'mon']]],
  ])('%s in %s mode', async (sql, mode, expected) => {
    await run(sql, { 'spark.sql.sources.partitionOverwriteMode': mode });
    expect(await all('t')).toEqual(expected);
  });

  test.each([
    ["INSERT OVERWRITE t VALUES ('1', 'mon')", /`n` is of type int, and cannot take a string/],
    ['INSERT OVERWRITE t VALUES (1)', /needs 2 column\(s\) \(n, day\)/],
    ["INSERT OVERWRITE t SELECT id * 2000000000, 'x' FROM range(4)", /overflow/i],
    ['INSERT INTO t PARTITION (n = 1) VALUES (1)', /not a partition column/],
  ])('%s fails and leaves the table whole', async (sql, message) => {
    await expect(run(sql)).rejects.toThrow(message);
    expect(await all('t')).toHaveLength(3);
  });

  test('two at once both arrive', async () => {
    await Promise.all([4, 5].map((n) => engine.session.newSession().sql(`INSERT INTO t VALUES (${n}, 'x')`)));
    expect(await all('t')).toHaveLength(5);
  });

  test('each task writes a file for each partition that it has rows of', async () => {
    const files = async (clause) => {
      await run(`INSERT OVERWRITE t SELECT id, string(id % 5) AS day FROM range(0, 100, 1, 4) ${clause}`);
      return engine.catalog.table('t').files.length;
    };
    expect([await files(''), await files('DISTRIBUTE BY day')]).toEqual([20, 5]);
  });
});

describe('views', () => {
  test('a temporary view follows its table, and stays in its session', async () => {
    await run('CREATE OR REPLACE TEMP VIEW big (value) AS SELECT n FROM t WHERE n > 2');
    await run("INSERT INTO t VALUES (7, 'x')");
    expect(await all('big')).toEqual([[3], [7]]);
    await expect(engine.session.newSession().sql('SELECT * FROM big')).rejects.toThrow(
      'no table or view `big`',
    );
    await expect(run('CREATE OR REPLACE TEMP VIEW big AS SELECT * FROM big')).rejects.toThrow(
      'refer to itself',
    );
    await run('DROP VIEW big');
  });

  test('a stored view is seen by every session, and is not a table', async () => {
    await run('CREATE VIEW stored AS SELECT max(n) AS top FROM t');
    expect((await engine.session.newSession().sql('SELECT top FROM stored')).rows).toEqual([[3]]);
    await expect(run('DROP TABLE stored')).rejects.toThrow('Use DROP VIEW');
    await expect(run('INSERT INTO stored VALUES (1)')).rejects.toThrow('is a view');
    await run('DROP VIEW stored');
  });
});

test('a cached view is not computed again until its table changes', async () => {
  const { plan } = await run('CACHE TABLE totals AS SELECT day, sum(n) AS n FROM t GROUP BY day');
  expect(plan).toMatch(/InMemoryRelation[^]*HashAggregate\(keys=\[day.*rows=3/);
  await run('CREATE TABLE unrelated AS SELECT 1 AS one');
  await run('DROP TABLE unrelated');
  expect(total((await run('SELECT * FROM totals')).tasks, 'shuffleWriteRows')).toBe(0);
  await run("INSERT INTO t VALUES (10, 'mon')");
  expect(await rows("SELECT n FROM totals WHERE day = 'mon'")).toEqual([[11]]);
  await run('DROP VIEW totals');
  expect(await rows("SELECT count(*) FROM system.storage WHERE kind IN ('cache', 'shuffle')")).toEqual([[0]]);
});

test('a cache of a cache keeps its rows when the first has gone and other queries have run', async () => {
  await run('CREATE TABLE many AS SELECT id FROM range(0, 60000, 1, 1)');
  await run('CACHE TABLE doubled AS SELECT id * 2 AS n FROM many');
  await run('CACHE TABLE again AS SELECT n FROM doubled');
  await run('CREATE TABLE copied AS SELECT n FROM doubled');
  await run('UNCACHE TABLE doubled');
  for (const factor of [3, 5, 7]) await run(`CACHE TABLE times${factor} AS SELECT id * ${factor} FROM many`);
  for (const table of ['again', 'copied'])
    expect(await rows(`SELECT sum(n) FROM ${table}`)).toEqual([[60_000 * 59_999]]);
  for (const view of ['again', 'doubled', 'times3', 'times5', 'times7']) await run(`DROP VIEW ${view}`);
  for (const table of ['many', 'copied']) await run(`DROP TABLE ${table}`);
});

test('SHOW and DESCRIBE', async () => {
  expect(await rows("SHOW TABLES LIKE 't*|x'")).toEqual([['default', 't', false]]);
  expect(await rows('SHOW PARTITIONS t')).toEqual([
    ['day=__HIVE_DEFAULT_PARTITION__'],
    ['day=mon'],
    ['day=tue'],
  ]);
  expect(await rows('SHOW COLUMNS IN t')).toEqual([['n'], ['day']]);
  expect((await rows('DESCRIBE t')).map(([name]) => name)).toEqual([
    'n',
    'day',
    '# Partition Information',
    '# col_name',
    'day',
  ]);
  expect(await rows('DESCRIBE SELECT sum(n) AS s FROM t')).toEqual([['s', 'bigint', null]]);
  const [[statement]] = await rows('SHOW CREATE TABLE t');
  await run(statement.replace('TABLE t', 'TABLE twin'));
  expect(await rows('DESCRIBE twin')).toEqual(await rows('DESCRIBE t'));
  await run('DROP TABLE twin');
});

test('ANALYZE stores statistics, and an insert drops them', async () => {
  await run('ANALYZE TABLE t COMPUTE STATISTICS FOR ALL COLUMNS');
  expect(Object.fromEntries(await rows('DESCRIBE EXTENDED t n'))).toMatchObject({
    min: '1',
    max: '3',
    distinct_count: '3',
  });
  expect(Object.fromEntries(await rows('DESCRIBE EXTENDED t day'))).toMatchObject({
    num_nulls: '1',
    max_col_len: '3',
  });
  await run("INSERT INTO t VALUES (7, 'x')");
  expect(Object.fromEntries(await rows('DESCRIBE EXTENDED t n')).max).toBe('NULL');
});

test('SET and RESET', async () => {
  const key = 'spark.sql.shuffle.partitions';
  expect(await rows(`SET ${key} = 7;`)).toEqual([[key, '7']]);
  expect(await rows('SET')).toContainEqual([key, '7']);
  await run("SET TIME ZONE 'Asia/Shanghai'");
  expect(await rows('SELECT hour(timestamp_seconds(0))')).toEqual([[8]]);
  await run('RESET');
  expect(await rows(`SET ${key}`)).toEqual([[key, '3']]);
});

test('reading the system tables adds nothing to them', async () => {
  const count = () => rows('SELECT count(*), count(DISTINCT stage_id) + 1 * 1 FROM system.tasks');
  expect(await count()).toEqual(await count());
});

test('system.queries has the plan of a statement that ran, with its row counts', async () => {
  await run('SELECT n FROM t WHERE n > 1');
  expect((await rows('SELECT max_by(plan, query_id) FROM system.queries'))[0][0]).toMatch(
    /Filter .*, rows=2/,
  );
});

test('parameters are values, never SQL', async () => {
  const text = "'); DROP TABLE t; --\\";
  const { rows: found } = await engine.session.sql('SELECT :text, :n + 1', { parameters: { text, n: 1 } });
  expect(found).toEqual([[text, 2]]);
});

test('maxRows cuts the result and says so', async () => {
  const first = (maxRows) => engine.session.sql('SELECT n FROM t ORDER BY n', { maxRows });
  expect(await first(2)).toMatchObject({ rows: [[1], [2]], truncated: true });
  expect(await first(3)).toMatchObject({ truncated: false });
});

test('a session executes a syntax tree that no parser made', async () => {
  const source = { position: { line: 1, column: 1 }, text: '' };
  const seven = { ...source, kind: 'literal', type: { kind: 'int' }, value: 7 };
  const items = [
    { expression: { ...source, kind: 'call', name: '*', args: [seven, seven] }, aliases: ['square'] },
  ];
  const windows = new Map();
  const query = {
    ...source,
    ctes: [],
    body: { kind: 'select', hints: [], distinct: false, items, windows },
    organization: { orderBy: [], sortBy: [], distributeBy: [], windows },
  };
  const { schema, rows } = await engine.session.execute({ kind: 'query', query }, 'a square');
  expect([schema[0].name, rows]).toEqual(['square', [[49]]]);
});
