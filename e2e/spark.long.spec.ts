import { readFile } from 'node:fs/promises';
import { expect, test } from './fixtures';

test('Run on Spark gives a job for the analysis, and one for the SQL cells', async ({ notebook, page }) => {
  await page.goto('/#/notebooks/sessions');
  await notebook.pick('e2e/files/actions.tsv');
  await expect(notebook.report).toBeVisible();
  const dialog = page.getByRole('dialog', { name: 'Run on Spark' });

  await notebook.analysis.getByLabel('Strategy').selectOption('salted-join');
  await notebook.analysis.getByRole('button', { name: 'Run on Spark' }).click();
  const download = page.waitForEvent('download');
  await dialog.getByRole('button', { name: 'Download job.py' }).click();
  const script = await readFile(await (await download).path(), 'utf8');
  expect(script).toContain('with the salted-join strategy');
  expect(script).toContain('["actions.tsv"]');
  await dialog.getByRole('button', { name: 'Close' }).click();

  await page.getByRole('button', { name: 'Run the cells on Spark' }).click();
  await expect(dialog).toContainText(/Left out .*executors.*: the system tables/);
  await expect(dialog.getByRole('region', { name: 'job.py' })).toContainText('CELLS = [');
});

test('the live stream gives a streaming job with its own rules', async ({ notebook }) => {
  const { page } = notebook;
  await page.goto('/#/notebooks/ads');
  await expect(page.getByRole('figure', { name: "The last hour's clicks" })).toBeVisible();
  const source = { kind: 'generator', events: 10 } as const;
  await page.evaluate(
    (given) => shufflebook.controlStream({ action: 'create', source: given, blacklistThreshold: 37 }),
    source,
  );
  await page.reload();
  await page
    .getByText('Bans at 37 clicks')
    .locator('../..')
    .getByRole('button', { name: 'Run on Spark' })
    .click();
  await expect(page.getByRole('region', { name: 'job.py' })).toContainText(
    /"blacklistThreshold": 37[^]*readStream/,
  );
});

test('a task in the history is exported with its parameters and strategy', async ({ notebook, page }) => {
  await page.goto('/#/notebooks/sessions');
  await notebook.pick('e2e/files/actions.tsv');
  await expect(notebook.report).toBeVisible();
  const id = await page.evaluate(() =>
    shufflebook.submitTask('paths', { depth: 3 }, { strategy: 'baseline' }),
  );
  await page.goto('/#/tasks');
  await page
    .getByRole('article', { name: `Task ${id}`, exact: true })
    .getByRole('button', { name: 'Run on Spark' })
    .click();
  await expect(page.getByRole('region', { name: 'job.py' })).toContainText(
    /with the baseline strategy.*"depth": 3/s,
  );
});
