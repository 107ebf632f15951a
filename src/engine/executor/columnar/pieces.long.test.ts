// A table of several large files goes through the steps piece by piece. The answers must still be DuckDB's.
import { beforeAll, expect, test } from 'vitest';
import { sorted, startTestEngine } from '../../testing/engine';

const { run } = await startTestEngine({
  'spark.sql.shuffle.partitions': 2,
  'spark.sql.files.minPartitionNum': 2,
  'spark.sql.files.openCostInBytes': '1k',
});

/** The order of adding decides a double's last digits. */
const rounded = (value) =>
  typeof value === 'number' && !Number.isInteger(value) ? +value.toPrecision(11) : value;

async function outcome(sql: string, conf = {}) {
  const { rows, tasks, plan } = await run(sql, conf);
  const all = rows.map((row) => row.map(rounded));
  return {
    rows: sql.includes('/* ordered */') ? all : sorted(all),
    runners: [...new Set(tasks.map(({ runner }) => runner))].sort(),
    tasks,
    plan,
  };
}

async function agreed(sql: string, conf = {}) {
  const duckdb = await outcome(sql, { ...conf, 'shufflebook.sql.columnar': false });
  // The later runs use what the executors have learnt of the columns.
  const runs = [await outcome(sql, conf), await outcome(sql, conf), await outcome(sql, conf)];
  for (const { rows } of runs) expect(rows).toEqual(duckdb.rows);
  expect(duckdb.rows.length).toBeGreaterThan(0);
  return { own: runs[2], duckdb };
}

beforeAll(async () => {
  await run(
    `CREATE TABLE log USING parquet AS SELECT /*+ COALESCE(1) */
      id,
      if(id % 101 = 0, NULL, pmod(hash(id DIV 7), 3000) * 70 - 5000) AS user,
      md5(string(id DIV 900 * 100 + id % 97)) AS session,
      timestamp_seconds(1750000000 + id DIV 3 * 40) AS time,
      if(id % 11 = 0, NULL, CAST(pmod(hash(id), 6) AS INT)) AS page,
      element_at(array(' Tea', 'ÉCLAIR', '', '火锅 ', NULL, 'tea'), CAST(pmod(hash(id, 1), 6) + 1 AS INT)) AS word,
      if(id % 13 = 0, NULL, CAST(pmod(hash(id, 2), 200000) / 100 - 300 AS DECIMAL(15, 2))) AS price,
      CAST(pmod(hash(id, 3), 1000) / 7 AS DOUBLE) AS score,
      if(id % 5 = 0, concat(id % 7, ',', id % 4), NULL) AS ids
    FROM range(0, 75000, 1, 1)`,
    { 'spark.sql.files.maxRecordsPerFile': 12_000 },
  );
  await run(`CREATE TABLE users USING parquet AS
    SELECT id * 140 - 5000 AS user, concat('name ', id % 700) AS name, id % 60 AS age FROM range(1400)`);
});

const SHUFFLED = { 'spark.sql.autoBroadcastJoinThreshold': -1 };
const BY_USER = 'PARTITION BY user ORDER BY time';

test.each([
  'SELECT page, count(*), count(word), sum(id), avg(id), min(session), max(time), min(price) FROM log GROUP BY page',
  'SELECT hour(time), count(DISTINCT session), count(DISTINCT user), count(*) FROM log GROUP BY 1',
  'SELECT session, count(*), max_by(word, id), min_by(price, -id), bool_or(page = 1) FROM log GROUP BY 1',
  'SELECT id, count(*) FROM log GROUP BY id',
  'SELECT page, word, grouping_id(), count(*), sum(price) FROM log GROUP BY CUBE (page, word)',
  'SELECT count(*), sum(price), max(word), median(id), stddev(score) FROM log WHERE id < 0 OR page = 9',
  "SELECT count(*), min(id) FROM log WHERE time BETWEEN '2025-06-20' AND '2025-06-21' AND user <> 2000",
  "SELECT id FROM log WHERE (word LIKE '%ea' OR session = md5('105')) AND price BETWEEN -1.5 AND 20 AND NOT page < id % 4",
  'SELECT page, sum(price), avg(price), sum(price * price), sum(price * id * 1000.5) FROM log GROUP BY page',
  'SELECT price, count(*) FROM log WHERE price > 1690 GROUP BY price',
  'SELECT page, median(user), percentile(score, 0.9), percentile_disc(0.25) WITHIN GROUP (ORDER BY price) FROM log GROUP BY page',
  'SELECT user, stddev(score), var_pop(page), variance(user), stddev_pop(price) FROM log GROUP BY user',
  'SELECT user, first(user), last(user % 7, true), any_value(user IS NULL) FROM log GROUP BY user',
  "SELECT year(time), dayofweek(time), date_trunc('week', time), page % 2 = 0, count(*) FROM log GROUP BY ALL",
  "SELECT substring(word, 2, 2), length(word), size(split(ids, ',')), count(*) FROM log GROUP BY ALL",
  "SELECT regexp_extract(session, '^([a-f]+)', 1), count(*) FROM log GROUP BY 1",
  "SELECT item, count(*) FROM log LATERAL VIEW explode(split(ids, ',')) AS item GROUP BY item",
  'SELECT name, age DIV 10, count(*), avg(age), sum(price) FROM log JOIN users USING (user) GROUP BY 1, 2',
  'SELECT id, name FROM users JOIN log ON users.user = log.user AND age % 6 = page',
  'SELECT id, name FROM log LEFT JOIN users ON users.user = log.user AND age > page',
  'SELECT count(*) FROM log a JOIN (SELECT session, max(id) AS id FROM log GROUP BY 1) b USING (session, id)',
  'SELECT count(*) FROM log a WHERE EXISTS (SELECT 1 FROM log b WHERE a.session = b.session AND a.page <> b.page + 4)',
  'SELECT count(*) FROM log a JOIN (SELECT DISTINCT price FROM log WHERE page = 1) USING (price)',
  ...['users', 'users WHERE age > 99', 'log WHERE page = 1'].map(
    (from) => `SELECT count(*) FROM log WHERE user NOT IN (SELECT user FROM ${from})`,
  ),
  'SELECT /* ordered */ id FROM log ORDER BY time DESC, session, id LIMIT 25',
  'SELECT /* ordered */ id FROM log ORDER BY price NULLS LAST, id DESC LIMIT 900',
  'SELECT /* ordered */ id FROM log ORDER BY word DESC, score, page DESC NULLS FIRST, price, id',
  ...['row_number', 'rank'].map(
    (rank) =>
      `SELECT user, page FROM (SELECT *, ${rank}() OVER (PARTITION BY user ORDER BY page DESC) AS n FROM log) WHERE n = 1`,
  ),
  `SELECT id, sum(page) OVER w, count(word) OVER w, max(price) OVER w, min(page) OVER w FROM log WINDOW w AS (${BY_USER})`,
  `SELECT id, sum(gap) OVER (${BY_USER}, id ROWS UNBOUNDED PRECEDING), lag(gap) OVER (${BY_USER} DESC, id) FROM (
    SELECT *, if(time > lag(time) OVER (${BY_USER}, id) + INTERVAL 30 SECONDS, 1, 0) AS gap FROM log)`,
])('%s', async (sql) => {
  for (const conf of /JOIN|EXISTS/.test(sql) ? [{}, SHUFFLED] : [{}])
    expect((await agreed(sql, conf)).own.runners).toEqual(['columnar']);
});

test('each operator counts its rows once, also when an aggregate gives up on pieces', async () => {
  for (const key of ['id', 'page']) {
    const { own, duckdb } = await agreed(`SELECT ${key}, count(*) FROM log WHERE score > 3 GROUP BY 1`);
    expect(own.plan.match(/rows=[\d,]+/g)).toEqual(duckdb.plan.match(/rows=[\d,]+/g));
  }
});

test.each([
  'SELECT lower(trim(word)), count(*) FROM log GROUP BY 1',
  "SELECT date_format(time, 'yyyy-MM-dd HH'), round(avg(score), 2) FROM log GROUP BY 1",
  'SELECT count(*), max(sha1(session)) FROM log WHERE sqrt(score) > 2',
  "SELECT sum(CAST(ids AS DOUBLE)) FROM (SELECT substring(ids, 1, 1) AS ids FROM log WHERE ids LIKE '3%')",
])('DuckDB computes only a function of one column: %s', async (sql) => {
  const { own } = await agreed(sql);
  expect(own.runners).not.toContain('duckdb');
  expect(own.tasks.find(({ runner }) => runner === 'mixed').whyNotColumnar).toMatch(/^This call of/);
});

test('such a function sees no value of a row that a filter dropped, and fails on any other', async () => {
  const cast = 'SELECT count(to_date(concat(2025 - page, word))) FROM (SELECT 0 AS page, word FROM log)';
  await agreed(`${cast} WHERE word = ''`);
  await expect(run(cast)).rejects.toThrow('CAST_INVALID_INPUT');
});

test.each([
  'word DESC, id',
  'price, score DESC',
  'page > 2 DESC NULLS FIRST, time',
  'CAST(session AS BINARY)',
  'CAST(page AS DECIMAL(4, 1)), CAST(page AS SMALLINT) DESC, CAST(price AS DECIMAL(9, 2)), price * price, 3 - score',
])('the steps and DuckDB cut the same ranges for ORDER BY %s', async (keys) => {
  // With every key in the sample, the bounds are the same too.
  const sql = `SELECT id FROM log WHERE id % 50 = 0 ORDER BY ${keys}`;
  const conf = {
    'spark.sql.execution.rangeExchange.sampleSizePerPartition': 2000,
    'spark.sql.shuffle.partitions': 7,
    'spark.sql.adaptive.enabled': false,
  };
  const sizes = ({ tasks }) =>
    tasks
      .filter(({ metrics }) => metrics.shuffleReadRows > 0)
      .toSorted((a, b) => a.partitionId - b.partitionId)
      .map(({ metrics }) => metrics.shuffleReadRows);
  const { own, duckdb } = await agreed(sql, conf);
  expect(sizes(own)).toEqual(sizes(duckdb));
});
