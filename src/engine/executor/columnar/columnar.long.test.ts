// The columnar steps must give what DuckDB gives: the same rows, or the same error.
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { sorted, startTestEngine, total } from '../../testing/engine';
import { anyExpression, anyRows, SCHEMA } from '../../testing/random-expressions';
import { testSeed } from '../../testing/seed';

const seed = testSeed(1);

const { engine, run } = await startTestEngine({ 'spark.sql.shuffle.partitions': 3 });

async function outcome(sql: string, conf) {
  try {
    const { rows, tasks, plan } = await run(sql, conf);
    const counts = plan.match(/rows=[\d,]+/g);
    return {
      answer: sql.includes('/* ordered */') ? rows : sorted(rows),
      counts,
      inDuckdb: total(tasks, 'duckdbStatements'),
    };
  } catch (error) {
    return { answer: error.message, inDuckdb: NaN };
  }
}

async function agreed(sql: string, conf = {}) {
  const own = await outcome(sql, conf);
  const duckdb = await outcome(sql, { ...conf, 'shufflebook.sql.columnar': false });
  expect(own.answer, sql).toEqual(duckdb.answer);
  return { own, duckdb };
}

beforeAll(async () => {
  await run(`CREATE TABLE log USING parquet CLUSTERED BY (k) SORTED BY (k, t) INTO 2 BUCKETS AS
    SELECT /*+ REPARTITION(1) */
      if(id % 997 = 0, NULL, xxhash64(if(id < 9000, 0, id DIV 9))) AS k,
      id AS t,
      concat('session ', if(id < 9000, 0, id DIV 9)) AS name,
      date_add(DATE '2025-01-01', CAST(id DIV 4 % 5 AS INT)) AS day,
      if(id % 11 = 0, NULL, pmod(hash(id), 6)) AS page,
      timestamp_seconds(id * 977 - 1000000) AS time,
      if(id % 3 = 0, concat(id % 7, ',', id % 4, ','), NULL) AS ids
    FROM range(20000)`);
  await run(`CREATE TABLE few_repeats USING parquet CLUSTERED BY (id) SORTED BY (id, v) INTO 1 BUCKETS AS
    SELECT id - id DIV 5 AS id, id AS v FROM range(12000)`);
  await run(`CREATE TABLE hashes USING parquet CLUSTERED BY (k) SORTED BY (k) INTO 1 BUCKETS AS
    SELECT xxhash64(string(id)) AS k, id FROM range(9000)`);
  await run('CREATE TABLE in_files USING parquet AS SELECT t, page FROM log', {
    'spark.sql.files.maxRecordsPerFile': 1500,
  });
  await run(
    'CREATE TABLE chosen USING parquet AS SELECT k, min(name) AS name FROM log WHERE t % 20 < 2 GROUP BY k',
  );
});

describe('without DuckDB', () => {
  test.each([
    "SELECT * FROM log WHERE day BETWEEN '2025-01-02' AND '2025-01-04' AND page IS NOT NULL",
    'SELECT * FROM log WHERE t >= 100 AND t < 8000',
    "SELECT * FROM (SELECT * FROM log WHERE day > '2025-01-02') LEFT SEMI JOIN chosen USING (k)",
    'SELECT t FROM (SELECT * FROM log WHERE page < 4) LEFT ANTI JOIN chosen USING (k)',
    'SELECT t FROM log LEFT SEMI JOIN chosen ON log.k <=> chosen.k',
    'SELECT 7L, t FROM (SELECT * FROM log WHERE k IS NOT NULL) LEFT SEMI JOIN (SELECT k FROM log WHERE t % 701 = 0) USING (k)',
    'SELECT * FROM log LEFT SEMI JOIN VALUES (9000L), (NULL), (4L), (9000L), (-1L), (19999L) AS v(t) USING (t)',
    'SELECT /*+ MERGE(c) */ t, c.k FROM log l LEFT JOIN chosen c ON l.name = c.name AND l.page > 2',
    'SELECT t, c.name FROM chosen c RIGHT JOIN log l ON l.k = c.k AND l.name = c.name',
    'SELECT k, name, day, count(*), count(page), sum(page), avg(page), min(time), max(ids) FROM log GROUP BY ALL',
    'SELECT k, t % 1000, page, bool_or(page > 3), count_if(t > 9500) FROM log GROUP BY ALL',
    'SELECT day, min(struct(page, name, k)) FILTER (WHERE t % 2 = 0), count(DISTINCT k), count(DISTINCT page) FROM log GROUP BY day',
    'SELECT name, min(struct(page, t)), max(struct(page, ids, t)), max(struct(day, name)) FROM log GROUP BY name',
    ...['day, t', 'day, time, t', 'day, day', 'day, page, t', 'day, ids, t', 'time, page', 'page, t'].map(
      (fields) =>
        `SELECT k, min(struct(${fields})), max(struct(${fields})) FROM log WHERE k IS NOT NULL GROUP BY k`,
    ),
    ...["'%2%'", "'%1%2%'", "'%1%,%'"].flatMap((second) =>
      ['', 'ELSE 9'].map(
        (otherwise) =>
          `SELECT t, CASE WHEN ids NOT LIKE '%1%' THEN 0 WHEN ids NOT LIKE ${second} THEN 1 ${otherwise} END FROM log`,
      ),
    ),
    "SELECT t, CASE WHEN ids LIKE '1%' THEN 'a' WHEN ids RLIKE '2' THEN 'b' WHEN ids NOT LIKE '%3' THEN 'c' ELSE 'd' END FROM log",
    "SELECT t, CASE WHEN ids LIKE '%1%2%' THEN 2 WHEN ids LIKE '%1%' THEN 1 ELSE 0 END FROM log",
    'SELECT count(*), sum(page), max(name) FROM log WHERE t < 0',
    'SELECT page, sum(1), sum(2), avg(1), sum(1) FILTER (WHERE page = 2) FROM log GROUP BY page',
    'SELECT sum(1) FROM log WHERE t < 0',
    'SELECT page, sum(one) FROM log LEFT JOIN (SELECT max(t) AS t, count(*) AS one FROM log WHERE t = 7) USING (t) GROUP BY page',
    'SELECT name, page, hash(name, page, 7) FROM log WHERE t % 3 = 0',
    'SELECT t, lag(page) OVER w, lead(name, 2) OVER w FROM log WINDOW w AS (PARTITION BY k ORDER BY t)',
    ...['k', 'day'].map(
      (key) =>
        `SELECT t, lag(page) IGNORE NULLS OVER w, lead(if(page = 2, name, NULL)) IGNORE NULLS OVER w FROM log WINDOW w AS (PARTITION BY ${key} ORDER BY t)`,
    ),
    'SELECT t, rank() OVER w, dense_rank() OVER w, first_value(page) OVER w FROM log WINDOW w AS (PARTITION BY day ORDER BY page DESC NULLS FIRST)',
    'SELECT t, rank() OVER w, dense_rank() OVER w, row_number() OVER w, first_value(page) OVER w FROM log WINDOW w AS (PARTITION BY k ORDER BY t)',
    'SELECT v, count(*) FROM VALUES (1), (2) AS a(v), LATERAL (SELECT t FROM log WHERE page = v LIMIT 3 OFFSET 1) GROUP BY v',
    'SELECT t, sum(page) OVER (PARTITION BY name), count(*) OVER () FROM log',
    ...['row_number', 'rank', 'dense_rank'].map(
      (rank) =>
        `SELECT * FROM (SELECT page, k, ${rank}() OVER (PARTITION BY page ORDER BY k DESC) AS n FROM log) WHERE n <= 4`,
    ),
    'SELECT /* ordered */ name, t FROM log ORDER BY page DESC, name, t LIMIT 30 OFFSET 5',
    "SELECT k, listagg(CASE page WHEN 1 THEN 'a' WHEN 2 THEN 'é' WHEN 1 THEN 'c' END, '+') WITHIN GROUP (ORDER BY t) FROM log GROUP BY k",
    "SELECT k, collect_set(ids), nullif(array_join(CAST(sort_array(collect_set(page)) AS ARRAY<STRING>), ','), '') FROM log GROUP BY k",
    "SELECT k, listagg(concat(t, ':', ids), ',') WITHIN GROUP (ORDER BY page DESC, day) FILTER (WHERE t % 5 > 0) FROM log GROUP BY k",
    "SELECT k, listagg(CASE page WHEN 1 THEN '' WHEN 2 THEN '😀' WHEN 3 THEN 'a' END) WITHIN GROUP (ORDER BY t) FROM log GROUP BY k",
    `SELECT json_object_keys(concat('{"', ids, '":1}')), lag(t, 12) OVER (PARTITION BY k ORDER BY t) FROM log`,
    "SELECT t, explode(split(ids, ',')) FROM log",
    ...['SEMI', 'ANTI'].map(
      (type) =>
        `SELECT * FROM (SELECT * FROM in_files WHERE page > 1) LEFT ${type} JOIN VALUES (9000L, 2), (77L, 3), (78L, NULL), (15000L, 3), (15001L, 4), (15002L, 5) AS v(t, page) USING (page, t)`,
    ),
    'SELECT page, count(*) FROM in_files LEFT SEMI JOIN (SELECT t FROM log WHERE page = 1) USING (t) GROUP BY page',
    'SELECT count(*) FROM in_files LEFT SEMI JOIN (SELECT t FROM log WHERE page = 9) USING (t)',
    ...[
      ['SEMI', '=', 'BIGINT', 'NULL'],
      ['ANTI', '=', 'BIGINT', 'NULL'],
      ['SEMI', '<=>', 'BIGINT', 'NULL'],
      ['SEMI', '=', 'BIGINT', '4294967299'],
      ['SEMI', '=', 'BIGINT', '-5'],
      ['SEMI', '=', 'INT', '900000'],
      ['ANTI', '=', 'INT', 'NULL'],
    ].map(
      ([join, equals, type, odd]) =>
        `SELECT /*+ BROADCAST(ids) */ t
         FROM (SELECT t, CAST(CASE page WHEN 0 THEN ${odd} WHEN 1 THEN t + ${type === 'INT' ? 0 : 2 ** 32} WHEN 2 THEN 0 - t ELSE t + page END AS ${type}) AS id FROM log) AS l
         LEFT ${join} JOIN (SELECT CAST(if(t = 18, ${odd}, 18000 - t) AS ${type}) AS id FROM log WHERE t % 2 = 0 AND t <= 18000) AS ids ON l.id ${equals} ids.id`,
    ),
    'SELECT k FROM hashes LEFT SEMI JOIN (SELECT k FROM hashes WHERE id % 301 = 0 UNION ALL SELECT k FROM log WHERE t % 701 = 0 UNION ALL SELECT max(k) FROM hashes UNION ALL SELECT min(k) FROM hashes) USING (k)',
    'SELECT id, count(*), min(struct(v, id)) FROM few_repeats WHERE v % 3 > 0 GROUP BY id',
    'SELECT v, lag(v) OVER (PARTITION BY id ORDER BY v) FROM few_repeats WHERE id BETWEEN 70 AND 7000',
    'SELECT v FROM few_repeats LEFT SEMI JOIN (SELECT t AS id FROM log WHERE page = 2) USING (id)',
    'SELECT /*+ REPARTITION(3) */ to_date(time), hour(time), hash(name, page), xxhash64(ids) FROM log',
  ])('%s', async (sql) => {
    const { own, duckdb } = await agreed(sql);
    expect(own.answer.length).toBeGreaterThan(0);
    expect([own.inDuckdb, duckdb.inDuckdb > 0]).toEqual([0, true]);
  });

  test('neighbouring rows from the middle of a file are stored, cached and shuffled without the others', async () => {
    const middle = 'SELECT t, name, struct(ids) AS ids FROM log WHERE t BETWEEN 3001 AND 3900';
    const { own } = await agreed(middle);
    await run(`CREATE TABLE stored USING parquet AS ${middle}`);
    await run(`CACHE TABLE kept OPTIONS ('storageLevel' 'MEMORY_ONLY_SER') AS ${middle}`);
    for (const from of ['stored', 'kept', `(SELECT /*+ REPARTITION(1) */ * FROM (${middle}))`])
      expect((await agreed(`SELECT * FROM ${from}`)).own.answer).toEqual(own.answer);
    const { tasks } = await run(`SELECT /*+ REPARTITION(1) */ * FROM (${middle})`);
    expect(total(tasks, 'shuffleWriteBytes')).toBeLessThan(40 * 900);
  });

  test('nulls are found in pieces of a file, wherever they start', async () => {
    const conf = { 'spark.sql.files.maxPartitionBytes': '77k', 'spark.sql.files.openCostInBytes': '1k' };
    for (const sql of [
      'SELECT count(page), count(ids), count(t) FROM log',
      'SELECT t FROM log WHERE ids IS NOT NULL',
    ])
      expect((await agreed(sql, conf)).own.inDuckdb).toBe(0);
  });

  test('the plan shows the same row counts', async () => {
    const { own, duckdb } = await agreed(
      'SELECT day, count(*) FROM log JOIN chosen USING (k) WHERE page > 1 GROUP BY day',
    );
    expect(own.counts.length).toBeGreaterThan(3);
    expect(own.counts).toEqual(duckdb.counts);
  });

  test.each(['+05:30', '-08:00', 'Europe/Berlin'])('dates and hours in %s', async (zone) => {
    const { own } = await agreed('SELECT t, to_date(time), hour(time) FROM log', {
      'spark.sql.session.timeZone': zone,
    });
    expect(own.inDuckdb > 0).toBe(zone === 'Europe/Berlin');
  });
});

describe('DuckDB finishes or takes over', () => {
  test.each([
    'SELECT k, upper(min(name)) FROM log GROUP BY k',
    'SELECT md5(name) FROM log LEFT SEMI JOIN chosen USING (k)',
    'SELECT * FROM (SELECT k, count(*) AS n FROM log GROUP BY k) FULL JOIN (SELECT k, sqrt(t) FROM log WHERE page = 1) USING (k)',
    'SELECT k DIV 3 FROM log',
    'SELECT sum(t * 400000000000) FROM log WHERE t < 5000',
    "SELECT CAST(concat AS INT) FROM VALUES (' 7'), ('8') AS v(concat)",
    'SELECT count(*) FROM log a JOIN log b ON a.page = b.page AND a.t < 6000 AND b.t < 6000',
  ])('%s', async (sql) => {
    expect((await agreed(sql)).own.inDuckdb).toBeGreaterThan(0);
  });

  test.each([
    ['SELECT 1 / page FROM log', 'DIVIDE_BY_ZERO'],
    ['SELECT page * 1000000000 FROM log', 'OVERFLOW'],
  ])('%s fails with %s', async (sql, code) => {
    expect((await agreed(sql)).own.answer).toContain(code);
  });
});

test.each([true, false])('a truncated null time is still null, with columnar=%s', async (columnar) => {
  const counts = ["date_trunc('week', v)", "trunc(v, 'month')", 'unix_seconds(v)', 'CAST(v AS BIGINT)'].map(
    (time) => `count(${time})`,
  );
  const sql = `SELECT ${counts} FROM VALUES (TIMESTAMP '2025-06-15'), (NULL), (TIMESTAMP '2025-07-01'), (NULL) AS t(v)`;
  expect((await run(sql, { 'shufflebook.sql.columnar': columnar })).rows).toEqual([[2, 2, 2, 2]]);
});

test('random expressions, on values at the edges of their types', async () => {
  let withoutDuckdb = 0;
  const property = fc.asyncProperty(anyRows, anyExpression, async (rows, expression) => {
    engine.session.defineRows('given', SCHEMA, rows);
    const own = await outcome(`SELECT *, ${expression} FROM given`, {});
    // Whatever DuckDB ran is its answer already.
    if (own.inDuckdb !== 0) return;
    const duckdb = await outcome(`SELECT *, ${expression} FROM given`, { 'shufflebook.sql.columnar': false });
    // It may fail in a branch that no row takes.
    if (Number.isNaN(duckdb.inDuckdb) && /coalesce|if\(|CASE/.test(expression)) return;
    expect(own.answer).toEqual(duckdb.answer);
    withoutDuckdb++;
  });
  await fc.assert(property, {
    seed,
    numRuns: Number(process.env.RUNS ?? 500),
    endOnFailure: true,
  });
  expect(withoutDuckdb).toBeGreaterThan(100);
});
