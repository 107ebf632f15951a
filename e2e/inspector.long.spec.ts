import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { loadStorage } from '../releases/support/browser-storage.js';
import { expect, test } from './fixtures';

test('the inspector says what ran each stage, and shows the plan, also after a reload', async ({
  notebook,
  page,
}) => {
  await page.goto('/#/notebooks/sessions');
  await notebook.settled();
  const cell = await notebook.runSql(
    'by-hour',
    'SELECT city_id, skewness(seq) FROM user_visit_action GROUP BY city_id',
  );
  const dialog = page.getByRole('dialog');
  const inspect = async (): Promise<void> => {
    await expect(cell.getByRole('columnheader', { name: /skewness/ })).toBeVisible();
    await cell.getByRole('button', { name: 'Inspect' }).click();
    await dialog.getByRole('button', { name: /Scan user_visit_action/ }).click();
    await expect(dialog).toContainText(/in DuckDB\. .*skewness.* has no columnar form\./);
    await dialog.getByRole('button', { name: 'Plan', exact: true }).click();
    await expect(dialog.getByRole('table', { name: 'Physical plan' })).toContainText(
      'Exchange hashpartitioning(city_id, ',
    );
    await page.keyboard.press('Escape');
  };
  await inspect();
  await notebook.settled();
  await page.reload();
  await inspect();
});

test('an output stored with only the text of its plan shows that text', async ({ notebook: { page } }) => {
  await page.goto('/icon.svg');
  await page.evaluate(
    loadStorage,
    String(gunzipSync(readFileSync('releases/0.1.0/browser-storage.json.gz'))),
  );
  await page.goto('/#/notebooks');
  await page.getByRole('link', { name: 'Every kind of cell' }).click();
  await page.getByRole('button', { name: 'Plan', exact: true }).first().click();
  const dialog = page.getByRole('dialog');
  await expect(dialog.locator('pre.listing')).toContainText('== Physical Plan ==');
  await expect(dialog.getByRole('table')).toHaveCount(0);
  await dialog.getByRole('button', { name: 'Stages' }).click();
  await expect(dialog.getByRole('group', { name: 'Stage graph' })).toContainText('Stage');
});
