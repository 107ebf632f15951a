import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './fixtures';

const BEFORE = 'static-data/event-logs/fraud-check-before.gz';

test('a log chosen as data is explained, kept, queried and deleted', async ({ page, notebook }) => {
  await page.goto('/');
  await notebook.choose(BEFORE);
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Fraud check, before the fix');
  await expect(
    page.getByRole('list', { name: 'Where the time went' }).getByRole('listitem').first(),
  ).toContainText('SortMergeJoin');
  const skew = page.getByRole('article', { name: /^Skew in stage/ });
  await expect(skew).toContainText('spark.sql.autoBroadcastJoinThreshold=10m');
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);

  await page.reload();
  await skew.getByRole('button', { name: 'Show the stage' }).click();
  await expect(page.getByRole('table', { name: 'Task quantiles' })).toContainText(
    /Scheduler delay.*5,444,173/,
  );
  const view = (name: string) =>
    page.getByRole('group', { name: 'Views' }).getByRole('button', { name }).click();
  await view('Plans');
  await expect(
    page.getByRole('group', { name: 'Plan graph' }).getByRole('button', { name: /^SortMergeJoin/ }),
  ).toContainText('hot');
  await expect(page.getByText(/AQE merged partitions, leaving \d+, in 2 places/)).toBeVisible();
  await view('Timeline');
  await page.getByRole('slider').press('End');
  await expect(page.getByRole('tooltip')).toContainText('Garbage collection');
  await view('Executors');
  await expect(page.getByRole('table', { name: 'Executors' })).toContainText('driver');
  await view('Settings');
  await page.getByRole('searchbox').fill('broadcast');
  await expect(page.getByRole('table', { name: 'Settings' }).locator('tbody tr')).toHaveText([
    /Threshold\s*-1/,
  ]);

  await page.getByRole('button', { name: 'Query it with SQL' }).click();
  await expect(notebook.sqlCell('slowest').getByRole('table')).toContainText('5,444,173');
  await page.getByRole('link', { name: 'Back to the log' }).click();
  await skew.getByRole('button', { name: 'Try it here' }).dblclick();
  await expect(page.getByText('This is a model, and not your job.')).toBeVisible();
  await expect(page.getByText(/the results are the same/)).toBeVisible();

  await page.getByRole('link', { name: 'Spark logs' }).click();
  await page.getByRole('button', { name: /^Delete Fraud/ }).click();
  await page.getByRole('button', { name: 'Delete the log' }).click();
  await expect(page.getByRole('list', { name: 'Logs' })).toBeHidden();
  expect(await page.evaluate(async () => (await shufflebook.sql('SHOW DATABASES')).rows)).toEqual([
    ['default'],
    ['system'],
  ]);
});

test('the two examples side by side show the setting and the plan that changed', async ({
  page,
  notebook,
}) => {
  await notebook.page.goto('/#/logs/before/after');
  await expect(page.getByRole('table', { name: 'Changed settings' }).locator('tbody tr')).toHaveText([
    /autoBroadcastJoinThreshold\s*-1\s*10m/,
  ]);
  await expect(page.getByRole('group', { name: 'Plan difference' })).toContainText(/\+\s+BroadcastHashJoin/);
  await page.getByRole('link', { name: 'All logs' }).click();
  for (const name of [/Compare.*before/, /Compare.*after/])
    await page.getByRole('checkbox', { name }).check();
  await page.getByRole('link', { name: 'Compare the two' }).click();
  await expect(page.getByRole('table', { name: 'Figures' })).toContainText(/Shuffle write.*−\d+%/);
});

test("a log's text stays text, a cut log says so, and other files are refused", async ({
  page,
  notebook,
}) => {
  await notebook.page.goto('/#/logs');
  const open = async (text: string) => {
    const chooser = page.waitForEvent('filechooser');
    await page.getByRole('button', { name: 'Open a log' }).click();
    await (await chooser).setFiles({ name: 'log', mimeType: 'text/plain', buffer: Buffer.from(text) });
  };
  await open('a,b\n1,2\n');
  await expect(page.getByRole('alert')).toContainText('there is no Spark event log in it');
  const text = gunzipSync(readFileSync(BEFORE))
    .toString()
    .replaceAll('Fraud check', '<img src=x onerror=a()>');
  await open(text.slice(0, text.length / 2));
  await expect(page.getByRole('heading', { level: 1 })).toContainText('<img src=x onerror=a()>');
  await expect(page.getByText('The log has no end')).toBeVisible();
});
