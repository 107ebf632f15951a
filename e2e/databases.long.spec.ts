import { expect, test } from './fixtures';
import { fence, notebookOf, openOwn, press, saved } from './own-notebook';

test("a database's tables are listed, and USE still holds after a reload", async ({ notebook, page }) => {
  await openOwn(page, notebookOf(fence('sql cell=make', 'SELECT 1'), fence('sql cell=read', 'SELECT 2')));
  const made = await notebook.runSql(
    'make',
    "CREATE DATABASE shop; USE shop; CREATE TABLE orders AS SELECT 'kettle' AS item; SELECT current_database()",
  );
  await expect(made.getByRole('table')).toContainText('shop');
  await saved(page);
  await page.reload();

  const read = await notebook.runSql('read', 'FROM orders |> SELECT upper(item)');
  await expect(read.getByRole('table')).toContainText('KETTLE');

  await notebook.data.getByTitle('Open shop.orders').click();
  const dialog = page.getByRole('dialog');
  await expect(dialog).toContainText('kettle');
  await press(dialog, 'Rename…');
  await dialog.getByLabel('New name').fill('shop.sales');
  await press(dialog, 'Rename');
  await expect(notebook.data.getByTitle('Open shop.sales')).toBeVisible();
});
