import { expect, test } from './fixtures';

const LOG = `time,user_id,event,product_id,product_name,price
2024-03-01 00:10:00,1,view,7,<b>Tea</b>,2.5
2024-03-01 00:11:00,1,buy,7,<b>Tea</b>,2.5
2024-03-02 10:00:00,2,view,7,<b>Tea</b>,2.5
2024-03-02 10:01:00,2,buy,7,<b>Tea</b>,5
2024-03-02 23:50:00,3,view,8,Pot,20`;

test('the page opens on an overview of the demo shop, and then of an imported log', async ({
  notebook,
  page,
}) => {
  const overview = page.getByRole('region', { name: 'Overview' });
  const figure = (name: string) => overview.getByRole('group', { name, exact: true }).getByRole('definition');
  await page.goto('/');
  await expect(overview.getByRole('figure')).toHaveCount(4);
  for (const chart of await overview.getByRole('figure').all())
    await expect(chart).toBeInViewport({ ratio: 1 });
  // DuckDB is most of the download, and the first charts must not wait for it.
  const { rows } = await page.evaluate(() =>
    shufflebook.sql('SELECT sum(duckdb_statements) FROM system.tasks'),
  );
  expect(rows).toEqual([[0]]);
  await expect(overview.getByRole('group', { name: 'How it ran' })).toHaveCount(0);
  await overview.getByText('How it ran').click();
  await expect(overview.getByRole('group', { name: 'Stages' })).toBeVisible();

  await notebook.drop('shop.csv', LOG);
  await expect(figure('Revenue')).toHaveText(['5.00', '▲ 100.0% from 2.50']);
  await expect(overview.getByRole('list', { name: 'Top products by payments' })).toContainText('<b>Tea</b>');
  await expect(overview.getByRole('figure', { name: 'Users per hour' })).toBeInViewport({ ratio: 1 });

  await overview.getByRole('button', { name: 'Whole log' }).click();
  await expect(figure('Revenue')).toHaveText(['7.50']);
  await expect(page.locator('[aria-busy=true], .stale')).toHaveCount(0);
  await page.reload();
  await expect(figure('Revenue')).toHaveText(['7.50']);
});
