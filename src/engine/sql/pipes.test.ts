import { beforeAll, expect, test } from 'vitest';
import { sorted, startTestEngine } from '../testing/engine';

const { rows, run, explain } = await startTestEngine({
  'spark.executor.instances': 1,
  'spark.sql.shuffle.partitions': 2,
});

beforeAll(async () => {
  await run(`CREATE TEMP VIEW l AS VALUES (1, 'a'), (2, 'b'), (2, 'c') t(k, x)`);
  await run(`CREATE TEMP VIEW r AS FROM VALUES (2, 20), (3, 30) t(k, y)`);
});

// prettier-ignore
test.each([
  ['FROM r', '2,20 3,30'],
  ['FROM r SELECT y', '20 30'],
  ['FROM r ORDER BY y DESC LIMIT 1', '3,30'],
  ['SELECT x FROM l WHERE k IN (FROM r |> SELECT k)', 'b c'],
  ['WITH c AS (FROM r) FROM c |> WHERE c.k = 2 |> EXTEND y + 1 AS z, z + 1', '2,20,21,22'],
  ['FROM r |> SET y = y + 1, k = y |> DROP y', '21 31'],
  ['FROM r |> SET y = k = 2 OR y < 0', '2,true 3,false'],
  ['FROM l |> FULL JOIN r USING (k) |> EXTEND 1 AS one |> ORDER BY 1 DESC |> LIMIT 1 |> SELECT k, l.k, r.k', '3,,3'],
  ['FROM l |> AGGREGATE count(*) AS n, max(x) GROUP BY k + 1 AS j |> WHERE j = 3', '3,2,c'],
  ['FROM l |> AGGREGATE GROUP BY 1', '1 2'],
  ['FROM l |> AGGREGATE count(*) n GROUP BY k ORDER BY n DESC LIMIT 1', '2,2'],
  ['FROM l |> SELECT DISTINCT k |> AS d |> ANTI JOIN r ON d.k = r.k', '1'],
  ['FROM l |> SELECT k |> EXCEPT (FROM r |> DROP y) |> UNION ALL VALUES 9', '1 9'],
  ['FROM l |> SELECT k UNION SELECT 7 |> WHERE k > 1', '2 7'],
  ['FROM l |> SELECT rank() OVER w WINDOW w AS (ORDER BY k)', '1 2 2'],
  ['FROM l |> SELECT k, max(x) GROUP BY k', '1,a 2,c'],
  ['FROM r |> SORT BY y DISTRIBUTE BY k', '2,20 3,30'],
  ['FROM l |> PIVOT (max(x) FOR k IN (1, 2))', 'a,c'],
  ['FROM r |> UNPIVOT (v FOR c IN (k, y)) u |> AGGREGATE sum(u.v)', '55'],
  ["SELECT '|>', 1 | 2 > 2", '|>,true'],
])('%s', async (sql, expected) => {
  expect(sorted(await rows(sql)).join(' ')).toBe(expected);
});

test.each([
  ['FROM l |> EXTEND max(k)', 'cannot compute `max(k)`'],
  ['FROM l |> AGGREGATE k GROUP BY k', 'AGGREGATE needs an aggregate'],
  ['FROM l |> AGGREGATE count(*) GROUP BY ROLLUP (k)', 'takes no ALL, ROLLUP'],
  ['FROM l |> SELECT k WHERE k = 1', 'Put `|>` before each operator'],
  ['FROM l |> JOIN r JOIN r', 'Put `|>` before each operator'],
  ['FROM l |> SET l.k = 1', 'SET takes `column = value`'],
  ['FROM l |> DROP z', 'There is no column `z`'],
  ['FROM l |> SELECT k |> WHERE x = 1', 'There is no column `x`'],
  ['FROM l\n|> GROUP BY k', 'Line 2, column 4: After `|>` comes'],
  ['FROM l |>', 'After `|>` comes'],
  ['SELECT (1 |> SELECT 2)', 'Syntax error at `|>`'],
])('%s is refused', async (sql, message) => {
  await expect(run(sql)).rejects.toThrow(message);
});

test('a stored view keeps its whole pipeline', async () => {
  await run('CREATE VIEW odd AS FROM range(5) |> WHERE id % 2 = 1 |> SELECT int(id) AS n');
  expect(sorted(await rows('FROM odd'))).toEqual([[1], [3]]);
});

test('a pipeline has the plan of its SELECT', async () => {
  expect(await explain('FROM range(9) |> WHERE id > 1 |> AGGREGATE max(id)')).toBe(
    await explain('SELECT max(id) FROM range(9) WHERE id > 1'),
  );
  expect(await explain('EXTENDED FROM l |> DROP x |> LIMIT 1')).toContain("'Project * EXCEPT [x]");
});
