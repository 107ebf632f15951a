import { expect, test } from 'vitest';
import { sorted, startTestEngine } from '../testing/engine';

const { rows, run, explain } = await startTestEngine({
  'spark.executor.instances': 1,
  'spark.sql.shuffle.partitions': 2,
});

const counting = (step: string, query = 'SELECT n FROM r') =>
  `WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL ${step}) ${query}`;
const ENDLESS = 'SELECT n + 1 FROM r';

test('each level is a stage, and joins with other tables', async () => {
  await run(`CREATE TABLE staff AS VALUES (1, NULL), (2, 1), (3, 1), (4, 3), (5, 9) t(id, boss)`);
  const result = await run(`
    WITH RECURSIVE chain AS (
      SELECT id, array(id) AS path FROM staff WHERE boss IS NULL
      UNION ALL
      SELECT s.id, concat(path, array(s.id)) FROM staff s JOIN chain c ON s.boss = c.id)
    SELECT path FROM chain`);
  expect(sorted(result.rows).join(' ')).toBe('1,2 1,3,4 1,3 1');
  expect(result.stages.filter(({ name }) => name.includes('Scan chain')).length).toBeGreaterThanOrEqual(4);
});

test.each([
  [counting(`${ENDLESS} WHERE n < 3`), '1 2 3'],
  [counting(ENDLESS, 'SELECT n * 2 FROM r LIMIT 2 OFFSET 1'), '4 6'],
  [counting(ENDLESS, 'SELECT (SELECT max(n) FROM (FROM r LIMIT 3))'), '3'],
  [counting('SELECT (SELECT n + 1 FROM r)', 'FROM r LIMIT 3'), '1 2 3'],
  [counting('SELECT 5'), '1 5'],
  ['WITH recursive AS (SELECT 1) FROM recursive', '1'],
])('%s', async (sql, expected) => {
  expect(sorted(await rows(sql)).join(' ')).toBe(expected);
});

test('a random function draws anew at each level', async () => {
  const drawn = await rows('WITH RECURSIVE r AS (SELECT 0D UNION ALL SELECT rand(1) FROM r) FROM r LIMIT 4');
  expect(new Set(drawn.flat()).size).toBe(4);
});

test('the levels and the rows are limited', async () => {
  const three = counting(`${ENDLESS} WHERE n < 3`);
  expect(await rows(three, { 'spark.sql.cteRecursionLevelLimit': 3 })).toHaveLength(3);
  await expect(run(three, { 'spark.sql.cteRecursionLevelLimit': 2 })).rejects.toThrow('more than 2 levels');
  await expect(run(three.replace(' AS', ' MAX RECURSION LEVEL 1 AS'))).rejects.toThrow('more than 1 levels');
  await expect(run(three, { 'spark.sql.cteRecursionRowLimit': 2 })).rejects.toThrow('more than 2 rows');
});

test('it can be cached, stored and explained', async () => {
  const query = counting(`${ENDLESS} WHERE n < 3`);
  await run(`CACHE TABLE held AS ${query}`);
  await run(`CREATE TABLE kept AS ${query}`);
  expect(await rows('SELECT int(sum(n)) FROM held JOIN kept USING (n)')).toEqual([[6]]);
  expect(await explain(query)).toMatch(/UnionLoop r[^]*Filter/);
});

test.each([
  ['WITH RECURSIVE r(n) AS (SELECT 1 UNION SELECT n FROM r) FROM r', 'needs UNION ALL'],
  ['WITH RECURSIVE r(n) AS (SELECT n FROM r UNION ALL SELECT 1) FROM r', 'only the step reads `r`'],
  [counting('SELECT max(n) FROM r'), 'under an aggregate'],
  [counting('SELECT n FROM range(1) LEFT JOIN r'), 'that side of a left join'],
  [counting('SELECT n + 1L FROM r'), 'int in the anchor, but bigint in the step'],
  [counting('SELECT n, n FROM r'), 'equally many columns'],
])('%s is refused', async (sql, message) => {
  await expect(run(sql)).rejects.toThrow(message);
});

test("a LIMIT that cuts a level keeps Spark's rows, since a hash join gives the last match first", async () => {
  const step = 'SELECT next FROM r LEFT JOIN VALUES (1, 2), (1, 3) t(current, next) ON n = current';
  expect(await rows(counting(step, 'FROM r LIMIT 2'))).toEqual([[1], [3]]);
});
