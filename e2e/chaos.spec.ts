import { runChaos } from '../src/engine/testing/chaos';
import { expect, test } from './fixtures';

test('faults change no result, and the user can kill an executor and resize the pool', async ({
  page,
  notebook,
}) => {
  await page.goto('/#/notebooks/sessions');
  await notebook.settled();
  const sql = (text: string) => page.evaluate(async (text) => (await shufflebook.sql(text)).rows, text);

  const { mismatches, faults } = await runChaos(sql, { seed: 1, jobs: 6, killEvery: 6 });
  expect(mismatches).toEqual([]);
  for (const [kind, count] of Object.entries(faults)) expect(count, kind).toBeGreaterThan(0);

  await sql('SET spark.executor.instances = 2');
  const count = (condition: string) => sql(`SELECT count(*) FROM system.executors WHERE ${condition}`);
  await page.getByRole('button', { name: '2 executors in this tab' }).click();
  await page.getByRole('button', { name: 'Kill executor' }).first().click();
  await expect.poll(() => count("remove_reason LIKE '%by the user%'")).toEqual([[1]]);
  await page.getByRole('button', { name: 'Add an executor' }).click();
  await expect.poll(() => count("status = 'alive'")).toEqual([[3]]);

  await sql(`SET shufflebook.faults.slowExecutor = 1h; SET shufflebook.faults.taskFailureRate = 0.3;
    SET spark.speculation = true; SET spark.speculation.task.duration.threshold = 300ms`);
  const cell = await notebook.runSql('executors', 'SELECT max(id) AS highest FROM range(0, 3000000, 1, 8)');
  await expect(cell.getByRole('table')).toContainText('2,999,999');
  await expect(cell.getByRole('list', { name: 'Kinds of attempt' })).toContainText(
    /Killed.*Speculative.*Injected delay/s,
  );
});
