import { expect, test } from 'vitest';
import { startTestEngine, total } from '../testing/engine';

const { run, rows, engine } = await startTestEngine({ 'spark.task.maxFailures': 1 });

test.each([
  "repeat(concat('x', id), 2000000000)",
  "repeat('xx', 2000000000)",
  'space(int(id) + 2000000000)',
  "lpad(string(id), 2000000000, 'x')",
  "rpad(string(id), 2000000000, 'x')",
  "format_string('%2000000000d', id)",
  'string(size(array_repeat(id, 2000000000)))',
])('%s is refused, and no executor is lost', async (call) => {
  await expect(rows(`SELECT length(${call}) FROM range(2)`)).rejects.toThrow('[VALUE_TOO_LARGE]');
  expect(engine.log.events().filter(({ record }) => record.status === 'dead')).toEqual([]);
});

test('a large count is no error where it makes little', async () => {
  const calls = "repeat(s, 2000000000), repeat('ab', n), space(n)";
  expect(await rows(`SELECT ${calls} FROM VALUES ('', -1), (NULL, NULL), ('', 2) AS t(s, n)`)).toEqual([
    ['', '', ''],
    [null, null, null],
    ['', 'abab', '  '],
  ]);
});

test('a sort by long keys sends only their starts to the driver, and orders by all of them', async () => {
  // Each key shares its first 20,000 bytes with a third of the others.
  await run(`CREATE TABLE texts AS
    SELECT id, concat(repeat(concat('é', id % 3, '.'), 5000), 1000 - id) AS s FROM range(1, 61, 1, 2)`);
  const ids = Array.from({ length: 60 }, (_, i) => i + 1).sort((a, b) => (a % 3) - (b % 3) || b - a);
  for (const [order, expected] of [
    ['s', ids],
    ['s DESC', ids.toReversed()],
    ['array(s), id', ids],
    ['binary(s)', ids],
  ]) {
    const sort = await run(`SELECT id FROM texts ORDER BY ${order}`);
    expect(sort.rows.flat(), order).toEqual(expected);
    expect(sort.stages.find(({ shuffle }) => shuffle).shuffle.reducers, order).toBeLessThanOrEqual(4);
  }
});

test("the steps' working memory follows the executor's", async () => {
  await run('CREATE TABLE numbers AS SELECT id FROM range(0, 600000, 1, 1)');
  const sums = Array.from({ length: 12 }, (_, i) => `sum(id * ${i + 2} % 7)`);
  const sql = `SELECT ${sums} FROM numbers`;
  const [roomy, tight] = [await run(sql), await run(sql, { 'spark.executor.memory': '100m' })];
  expect(tight.rows).toEqual(roomy.rows);
  expect(total(roomy.tasks, 'duckdbStatements')).toBe(0);
  expect(total(tight.tasks, 'duckdbStatements')).toBeGreaterThan(0);
});
