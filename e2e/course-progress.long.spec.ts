import { expect, test } from './fixtures';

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
