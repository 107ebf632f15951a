import { strToU8, zipSync } from 'fflate';
import { expect, test } from './fixtures';

const LOG = 'user_id,time,event,item_id\n';
const USERS = 'user_id,username,name,age,professional,city\n';
const MONDAY = `${LOG}1,2024-03-04 09:00:00,view,7\n2,2024-03-04 10:00:00,view,7\n`;

const file = (name: string, content: string | Uint8Array) => ({
  name,
  mimeType: 'application/octet-stream',
  buffer: Buffer.from(content),
});

test('the preview says what an import would do to the stored tables', async ({ notebook, page }) => {
  const { preview, report, data } = notebook;
  await page.goto('/#/notebooks/sessions');
  await notebook.pick([file('monday.csv', MONDAY), file('users.csv', `${USERS}1,a,A,20,cook,Oslo\n`)]);
  await expect(report).toContainText('2 rows into user_visit_action');

  await test.step('a file with only a header cannot replace the log', async () => {
    await notebook.choose(file('tuesday.csv', LOG));
    await expect(preview).toContainText('tuesday.csv: it has a header, but no rows.');
    await expect(preview.getByRole('button', { name: 'Replace' })).toBeDisabled();
    await page.keyboard.press('Escape');
  });

  await test.step("a second day's archive overlaps, has a stray note, and an event that comes late", async () => {
    const rows = `${'3,2024-03-05 09:00:00,view,7\n'.repeat(3000)}3,2024-03-05 09:01:00,wish,7\n`;
    const zip = zipSync({
      'log.csv': strToU8(MONDAY + rows),
      'users.csv': strToU8(`${USERS}1,a,A,21,cook,Oslo\n3,c,C,30,cook,Oslo\n`),
      'notes.txt': strToU8('Dear reader'),
    });
    await notebook.choose(file('day.zip', zip));
    await preview
      .getByRole('region', { name: 'notes.txt' })
      .getByRole('button', { name: 'Leave out' })
      .click();
    await expect(preview).toContainText('user_visit_action already has 2 of the new rows.');
    await preview.getByText('Columns and events').click();
    await preview.getByLabel('wish').selectOption('order');
    await preview.getByRole('button', { name: 'Choose for each table' }).click();
    await preview.getByLabel('user_visit_action (2 rows)').selectOption('replace');
    await expect(preview).toContainText('Replacing the log keeps user_info from an earlier import');
    await preview.getByLabel('user_visit_action (2 rows)').selectOption('append');
    await preview.getByRole('button', { name: 'Import' }).dblclick();
    await expect(report).toContainText(
      'Added 3,003 rows to user_visit_action (now 3,005), 1 row to user_info (now 2).',
    );
    await expect(data.getByRole('row', { name: /user_visit_action 3,005 / })).toBeVisible();
    const orders = await page.evaluate(() =>
      shufflebook.sql('SELECT count(order_product_ids) FROM user_visit_action'),
    );
    expect(orders.rows).toEqual([[1]]);
  });
});

test('a renamed log can be renamed back, and one without a header mapped', async ({ notebook, page }) => {
  const { preview, data } = notebook;
  const dialog = page.getByRole('dialog');
  await page.goto('/#/notebooks/sessions');
  await notebook.pick(file('monday.csv', MONDAY));
  await expect(notebook.sessionCount).toHaveText('2');

  for (const [from, to] of [
    ['user_visit_action', 'march'],
    ['march', 'user_visit_action'],
  ]) {
    await data.getByRole('button', { name: from, exact: true }).click();
    await dialog.getByRole('button', { name: 'Rename' }).click();
    await dialog.getByLabel('New name').fill(to);
    await dialog.getByRole('button', { name: 'Rename' }).dblclick();
    await expect(
      dialog.getByRole('alert').or(data.getByRole('button', { name: to, exact: true })),
    ).toHaveText(to);
  }
  await notebook.filter({});
  await expect(notebook.sessionCount).toHaveText('2');

  await notebook.choose(file('raw.txt', '2024-03-04 01:00:00,0,view,0\n2024-03-04 01:00:09,0,buy,0\n'));
  // The values show the time and the event, but not which of the two ids is the user's.
  await expect(preview).toContainText('do not show which column');
  await preview.getByLabel('User', { exact: true }).selectOption('_c1');
  await preview.getByLabel('Product', { exact: true }).selectOption('_c3');
  await expect(preview.getByLabel('buy')).toHaveValue('pay');
  await notebook.confirm('Replace');
  await expect(notebook.sessionCount).toHaveText('1');
});
