import { expect, test } from './fixtures';
import { discardEdits, notebookOf, started, store } from './own-notebook';

test('Back keeps a search, an answer in a presentation counts, and Done stays unticked', async ({
  notebook: { page },
}) => {
  await page.goto('/#/learn');
  const search = page.getByRole('searchbox');
  const first = page.getByRole('list', { name: 'Lessons found' }).getByRole('listitem').first();
  const done = page.getByRole('checkbox', { name: 'Done' });
  await search.fill('NotSerializableException');
  await first.getByRole('link').click();
  await expect(page).toHaveURL(/#\/learn\/task-not-serializable$/);
  await expect(done).not.toBeChecked();

  await page.getByRole('button', { name: 'Present' }).click();
  const option = page
    .getByRole('region', { name: /^Question/ })
    .getByRole('radio')
    .first();
  await expect(async () => {
    if (!(await option.isVisible())) await page.keyboard.press('PageDown');
    await expect(option).toBeVisible({ timeout: 1000 });
  }).toPass();
  await option.check();
  await page.goBack();
  await expect(search).toHaveValue('NotSerializableException');
  await expect(first.getByRole('img', { name: 'Done' })).toBeVisible();

  await first.getByRole('link').click();
  await done.uncheck();
  await page.goBack();
  await expect(page.getByText(/^0 of \d+ done/)).toBeVisible();
  await first.getByRole('link').click();
  await expect(option).toBeChecked();
  await page.goBack();
  await expect(page.getByRole('link', { name: /^Go on with: Task not serializable/ })).toBeVisible();
  await expect(page.getByText(/^0 of \d+ done/)).toBeVisible();
});

test('a lesson edited before it had Python opens as it was, and no lesson fetches Python unasked', async ({
  notebook: { page },
  context,
}) => {
  const fetched: string[] = [];
  context.on('request', (request) => fetched.push(request.url()));
  const base = notebookOf('# Reading plans', '## In real Spark', '```python\ndf.explain()\n```');
  await page.goto('/#/learn');
  await started(page);
  await store(page, `${base}\n\nMy own note.`, 'lesson-reading-plans', base);
  await page.goto('/#/learn/reading-plans');
  await expect(page.getByText('My own note.')).toBeVisible();
  await expect(page.getByText('df.explain()')).toBeVisible();
  await discardEdits(page);
  await expect(page.getByRole('region', { name: 'Python cell pyspark' })).toBeVisible();

  await page.goto('/#/learn/python-udf-cost');
  await page.getByRole('region', { name: 'Question predict' }).getByRole('radio').first().check();
  await page.getByRole('combobox', { name: 'Actions' }).selectOption({ index: 0 });
  await expect(page.getByRole('checkbox', { name: 'Done' })).toBeChecked();
  await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
  expect(fetched.filter((url) => /python-.*\.bin/.test(url))).toEqual([]);
});
