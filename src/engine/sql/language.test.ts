import { beforeAll, describe, expect, test } from 'vitest';
import { sorted, startTestEngine } from '../testing/engine';

const { engine, rows, run } = await startTestEngine({
  'spark.executor.instances': 1,
  'spark.sql.shuffle.partitions': 2,
});

/** Rows as `1,a 2,null`. */
const shown = (result: unknown[][]) =>
  result
    .map((row) => row.map((cell) => (typeof cell === 'object' ? JSON.stringify(cell) : cell)).join())
    .join(' ');

beforeAll(async () => {
  await run(`CREATE TEMP VIEW l AS VALUES (1, 'a'), (2, 'b'), (2, 'c'), (NULL, 'd') t(k, x)`);
  await run(`CREATE TEMP VIEW r AS VALUES (2, 20), (3, 30), (NULL, 40) t(k, y)`);
  await run(`CREATE TEMP VIEW wide AS VALUES ('a', 1, 2L, 5), ('b', 3, NULL, NULL) t(x, q1, q2, q3)`);
});

// prettier-ignore
const QUERIES: Record<string, [sql: string, rows: string][]> = {
  joins: [
    ['SELECT * FROM l JOIN r USING (k)', '2,b,20 2,c,20'],
    ['SELECT k, y FROM l NATURAL FULL JOIN r', '1,null 2,20 2,20 3,30 null,40 null,null'],
    ['SELECT x, y FROM l LEFT JOIN r ON l.k = r.k AND x = "b"', 'a,null b,20 c,null d,null'],
    ['SELECT x, y FROM l RIGHT JOIN r ON l.k = r.k', 'b,20 c,20 null,30 null,40'],
    ['SELECT x FROM l LEFT SEMI JOIN r USING (k)', 'b c'],
    ['SELECT x FROM l ANTI JOIN r ON l.k = r.k', 'a d'],
    ['SELECT count(*) FROM l CROSS JOIN r', '12'],
    ['SELECT * FROM r SEMI JOIN l USING (k)', '2,20'],
    ['SELECT k AS anti FROM r MINUS SELECT k FROM l', '3'],
    ['SELECT x, y FROM l, r WHERE l.k < r.k', 'a,20 a,30 b,30 c,30'],
    ['SELECT a.x, y FROM l a JOIN l b ON a.x < b.x AND b.x = "c" NATURAL JOIN r', 'b,20'],
    ['SELECT s.* FROM r, LATERAL (SELECT r.*, y + 1) s WHERE r.k = 2', '2,20,21'],
  ],
  'set operations': [
    ['SELECT k FROM l UNION SELECT k FROM r', '1 2 3 null'],
    ['SELECT k FROM l INTERSECT SELECT k FROM r', '2 null'],
    ['SELECT k FROM l EXCEPT ALL SELECT k FROM r', '1 2'],
    ['SELECT k FROM l INTERSECT ALL SELECT 2 FROM r', '2 2'],
    ['SELECT 1 UNION ALL SELECT 2 INTERSECT SELECT 3', '1'],
  ],
  grouping: [
    ['SELECT DISTINCT k FROM l', '1 2 null'],
    ['SELECT count(DISTINCT k), count(DISTINCT x), count(*) FILTER (WHERE k = 2) FROM l', '2,4,2'],
    ['SELECT k, grouping(k), count(*) FROM l GROUP BY ROLLUP (k)', '1,0,1 2,0,2 null,0,1 null,1,4'],
    ['SELECT grouping_id(), count(*) FROM l WHERE k = 2 GROUP BY CUBE (k, x)', '0,1 0,1 1,2 2,1 2,1 3,2'],
    ['SELECT k + 1 AS n, count(*) c FROM l GROUP BY ALL HAVING c > 1', '3,2'],
    ['SELECT k AS n, 7 AS n FROM r GROUP BY n', '2,7 3,7 null,7'],
    ['SELECT named_struct("a", k) AS k FROM r GROUP BY k HAVING k.a = 3', '{"a":3}'],
    ['SELECT * FROM (SELECT k FROM l) PIVOT (count(*) FOR k IN (1, 2, 3))', '1,2,null'],
    ['SELECT x, q, n FROM wide UNPIVOT (n FOR q IN (q1 AS one, q2))', 'a,one,1 a,q2,2 b,one,3'],
    ['SELECT u.x, u.n FROM wide UNPIVOT INCLUDE NULLS (n FOR q IN (q2)) u', 'a,2 b,null'],
    ['SELECT * FROM wide UNPIVOT ((m, n) FOR q IN ((q1, q2), (q2, q3)))', 'a,q1_q2,1,2 a,q2_q3,2,5 b,q1_q2,3,null'],
  ],
  windows: [
    ['SELECT x, rank() OVER (ORDER BY k) FROM l', 'a,2 b,3 c,3 d,1'],
    ['SELECT y, sum(y) OVER (ORDER BY y ROWS 1 PRECEDING) FROM r', '20,20 30,50 40,70'],
    ['SELECT y, count(*) OVER w FROM r WINDOW w AS (ORDER BY y RANGE BETWEEN CURRENT ROW AND 10 FOLLOWING)', '20,2 30,2 40,1'],
  ],
  subqueries: [
    ['SELECT x FROM l WHERE k = (SELECT min(k) FROM r)', 'b c'],
    ['SELECT x, (SELECT count(*) FROM r WHERE r.k = l.k) FROM l', 'a,0 b,1 c,1 d,0'],
    ['SELECT x FROM l WHERE NOT EXISTS (SELECT 1 FROM r WHERE r.k > l.k + 1)', 'b c d'],
    ['SELECT x FROM l WHERE k NOT IN (SELECT k FROM r)', ''],
    ['SELECT x FROM l WHERE NOT (k NOT IN (SELECT k FROM r))', 'b c'],
    ['SELECT x FROM l WHERE NOT (x = "b" OR k IN (SELECT k FROM r))', ''],
    ['SELECT x FROM l WHERE NOT (x > "a" AND k IN (SELECT k FROM r))', 'a'],
    ['SELECT x, k IN (SELECT k FROM r) FROM l', 'a,false b,true c,true d,false'],
    ['SELECT x FROM l JOIN range(1) ON (k IN (SELECT k FROM r)) IS NULL', 'a d'],
    ['SELECT x, id FROM l LEFT JOIN range(1) ON (k NOT IN (SELECT k FROM r)) IS NULL', 'a,0 b,null c,null d,0'],
    ['WITH a AS (SELECT 1 n), b(m) AS (WITH a AS (SELECT n + 1 n FROM a) SELECT n FROM a) SELECT * FROM a, b', '1,2'],
  ],
  relations: [
    ['SELECT k, i, v FROM r LATERAL VIEW posexplode(array(y, 0)) t AS i, v WHERE k = 2', '2,0,20 2,1,0'],
    ['SELECT v FROM range(1) LATERAL VIEW OUTER explode(array()) t AS v', 'null'],
    ['VALUES (1, "a"), (2L, NULL)', '1,a 2,null'],
    ['SELECT count(*) FROM l TABLESAMPLE (3 ROWS)', '3'],
    ['SELECT count(*) BETWEEN 400 AND 600 FROM (FROM range(1000) SELECT id) TABLESAMPLE (50 PERCENT) REPEATABLE (1)', 'true'],
    ['SELECT * FROM range(abs(-1), greatest(2, 7 % 4)) LIMIT CAST("5" AS INT)', '1 2'],
    ['SELECT k FROM r DISTRIBUTE BY k SORT BY y', '2 3 null'],
    ['SELECT k FROM l CLUSTER BY k', '1 2 2 null'],
  ],
  IDENTIFIER: [
    ["SELECT IDENTIFIER('t.y'), IDENTIFIER('ab' || 's')(-IDENTIFIER(' `k` ')) FROM IDENTIFIER('R') t WHERE k = 2", '20,2'],
    ["SELECT IDENTIFIER('count')(*), max(IDENTIFIER('i' \"d\")) FROM IDENTIFIER('range')(3)", '3,2'],
    ["SELECT * EXCEPT (IDENTIFIER('y')) FROM r WHERE IDENTIFIER('y')::int > 30", 'null'],
    ["SELECT IDENTIFIER('`a.b``; c`'), IDENTIFIER('from'), IDENTIFIER('用户') FROM VALUES (1, 2, 3) t(`a.b``; c`, `from`, 用户)", '1,2,3'],
    ['SELECT identifier.identifier FROM VALUES (1) identifier(identifier)', '1'],
  ],
  expressions: [
    ['SELECT "text", typeof(1L), typeof(2S), 7 / 2, 7 div 2, array(5, 6)[0]', 'text,bigint,smallint,3.5,3,5'],
    ['SELECT 1 << 4, -16 >> 2, -1 >>> 28, 1 << 1 + 1, 6 & 1 << 2, (6 & 3) << 2, 8 >> 1 > 3', '16,-4,15,4,4,8,true'],
    ['SELECT CAST(NULL AS array<array<int>>), size(array(array(1))::array<array<bigint>>) << 1', 'null,2'],
    ['SELECT * EXCEPT (s.a, t.n) FROM VALUES (1, named_struct("a", 1, "b", 2)) t(n, s)', '{"b":2}'],
    ['SELECT s.a, a + 1 FROM VALUES (named_struct("a", 1)) t(s)', '1,2'],
    ['SELECT uniform(0, 100, 1) = int(100 * rand(1)), uniform(NULL, 1), typeof(uniform(0, 1F))', 'true,null,float'],
    ['SELECT randstr(40, 3) RLIKE "^[0-9a-zA-Z]{40}$", randstr(9, 3) = randstr(9, 4)', 'true,false'],
    ['SELECT rand(CAST(NULL AS INT)) = rand(0)', 'true'],
    [`SELECT x FROM l WHERE ${Array.from({ length: 1000 }, (_, i) => `k = ${i + 2}`).join(' OR ')}`, 'b c'],
  ],
};

describe.each(Object.entries(QUERIES))('%s', (_, cases) => {
  test.each(cases.map(([sql, expected]) => [sql.slice(0, 120), sql, expected]))(
    '%s',
    async (_, sql, expected) => {
      const actual = (await rows(sql)).map((row) => shown([row]));
      expect(sorted(actual)).toEqual(sorted(expected.split(' ').filter(Boolean)));
    },
  );
});

test.each([
  ['SELECT k FROM r ORDER BY k', 'null 2 3'],
  ['SELECT k FROM r ORDER BY 1 DESC', '3 2 null'],
  ['SELECT x FROM l ORDER BY k NULLS LAST, x DESC LIMIT 2 OFFSET 1', 'c b'],
  [
    'SELECT "z" AS s, s.a FROM VALUES (named_struct("a", 2)), (named_struct("a", 1)) t(s) ORDER BY s.a',
    'z,1 z,2',
  ],
  ['SELECT id FROM range(3, 0, -1, 1) SORT BY id', '1 2 3'],
])('in order: %s', async (sql, expected) => {
  expect(shown(await rows(sql))).toBe(expected);
});

test('a table is created, filled by partition, inspected and dropped', async () => {
  await run('CREATE TABLE t (x STRING, k INT) USING parquet PARTITIONED BY (k)');
  await run('INSERT INTO t SELECT x, k FROM l WHERE k > 0');
  await run('INSERT OVERWRITE t VALUES ("z", 2)', { 'spark.sql.sources.partitionOverwriteMode': 'dynamic' });
  await run('CREATE TABLE b USING parquet CLUSTERED BY (k) SORTED BY (x) INTO 2 BUCKETS AS SELECT * FROM t');
  await run('ANALYZE TABLE b COMPUTE STATISTICS FOR ALL COLUMNS');
  expect(shown(await rows('SELECT * FROM b ORDER BY x'))).toBe('a,1 z,2');
  expect(shown(await rows('SHOW PARTITIONS t'))).toBe('k=1 k=2');
  expect((await rows('DESCRIBE b'))[0].slice(0, 2)).toEqual(['x', 'string']);
  await run('DROP TABLE t');
  await expect(run('TABLE t')).rejects.toThrow('There is no table or view `t`');
});

test('IDENTIFIER names what a command makes, also from a parameter', async () => {
  const given = (sql: string, name: string | number) => engine.session.sql(sql, { parameters: { name } });
  await given('CREATE TABLE IDENTIFIER(:name) (n INT) USING parquet', 'default.named');
  await run("INSERT INTO IDENTIFIER('named') VALUES (7)");
  await run("CREATE VIEW IDENTIFIER('named_view') AS SELECT IDENTIFIER('n') FROM IDENTIFIER('named')");
  expect(await run('TABLE named_view')).toMatchObject({ columns: ['n'], rows: [[7]] });
  await expect(given('TABLE IDENTIFIER(:name)', 1)).rejects.toThrow(':name must be a string');
  await expect(given('CREATE VIEW lost AS TABLE IDENTIFIER(:name)', 'named')).rejects.toThrow(':name');
  await given("DROP VIEW IDENTIFIER(:name || '_view')", 'named');
  await expect(run('TABLE named_view')).rejects.toThrow('There is no table or view');
});

test('SET holds until RESET', async () => {
  const hour = 'SELECT hour(timestamp_seconds(0))';
  const before = await rows(hour);
  await run('SET spark.sql.session.timeZone = Asia/Tokyo');
  expect(await rows(hour)).toEqual([[9]]);
  await run('RESET spark.sql.session.timeZone');
  expect(await rows(hour)).toEqual(before);
});

test.each([
  ['SELECT x,\n  kk FROM l', 'Line 2, column 3: There is no column `kk`. Did you mean `k`?'],
  ['SELECT * FROM wde', 'Line 1, column 15: There is no table or view `wde`. Did you mean `wide`?'],
  ['SELECT uper(x) FROM l', 'Line 1, column 8: There is no function `uper`. Did you mean `upper`?'],
  ['SELECT * FORM l', /^Line 1, column \d+: Syntax error .* Did you mean `FROM` for `FORM`\?/],
  ['SELECT k FROM l, r', 'Line 1, column 8: `k` is ambiguous: it could be `l.k` or `r.k`.'],
  ['SELECT x FROM l GROUP BY k', 'Line 1, column 8: `x` is neither in GROUP BY'],
  ['SELECT * EXCEPT (k, x) FROM l', 'Line 1, column 1: The SELECT list leaves no columns.'],
  ['SELECT * EXCEPT (k, k) FROM l', 'EXCEPT names `k` more than once.'],
  ['SELECT * FROM wide UNPIVOT (n FOR q IN (q1, x))', 'mixes strings with another type'],
  ['SELECT * FROM wide UNPIVOT ((m, n) FOR q IN ((q1)))', 'makes 2 value column(s), but this entry has 1'],
  ['SELECT transform(array(1), v -> sum(v))', 'sum cannot use `v`, the parameter of a lambda around it.'],
  ["SELECT IDENTIFIER('kk') FROM l", 'Line 1, column 8: There is no column `kk`. Did you mean `k`?'],
  [
    "SELECT * FROM IDENTIFIER('l WHERE k = 1')",
    "column 15: IDENTIFIER needs a name, but got 'l WHERE k = 1'.",
  ],
  ["SELECT IDENTIFIER('k, x') FROM l", 'IDENTIFIER needs a name'],
  ["SELECT IDENTIFIER('l.') FROM l", 'IDENTIFIER needs a name'],
  ["SELECT IDENTIFIER('') FROM l", 'IDENTIFIER needs a name'],
  ['SELECT IDENTIFIER(x) FROM l', 'IDENTIFIER(...) of anything but strings'],
  ['SELECT * FROM IDENTIFIER(1)', 'IDENTIFIER(...) of anything but strings'],
  ['SELECT * FROM l LIMIT -1', 'LIMIT must be at least 0'],
  ['SELECT (SELECT k FROM r)', 'more than one row'],
  ['SELECT 1 / 0', 'DIVIDE_BY_ZERO'],
  ['CREATE TABLE u USING csv LOCATION "/tmp/u"', 'use LOAD DATA, or import the file'],
  [`SELECT ${'('.repeat(65)}1${')'.repeat(65)}`, 'nest more than 64 deep'],
])('refuses %s', async (sql, message) => {
  await expect(run(sql)).rejects.toThrow(message);
});
