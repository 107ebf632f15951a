import { expect, expectRows, test } from './fixtures';

const LOG = `event_time,event_type,product_id,category_id,category_code,brand,price,user_id,user_session,user_agent
2024-03-01 09:00:00,view,10,2053013555631882655,phone,O'Neill,99.5,1,s1,Firefox
2024-03-01 09:01:00,purchase,10,2053013555631882655,phone,O'Neill,99.5,1,s1,Firefox
2024-03-01 10:00:00,view,20,2053013558920217191,laptop,acme,500,2,s2,Firefox
2024-03-01 11:00:00,view,20,2053013558920217191,laptop,,500,3,s3,Firefox
2024-03-01 12:00:00,view,20,2053013558920217191,laptop,acme,500,4,s4,Googlebot/2.1
`;

test('an event log is filtered without SQL, and shows its names', async ({ notebook, page }) => {
  const { analysis } = notebook;
  await page.goto('/#/notebooks/sessions');
  await notebook.pick({ name: 'events.csv', mimeType: 'text/csv', buffer: Buffer.from(LOG) });
  await expect(notebook.sessionCount).toHaveText('4');
  await expect(analysis.getByRole('group', { name: 'Category' }).getByRole('button')).toHaveText([
    'laptop',
    'phone',
  ]);

  await analysis.getByRole('button', { name: 's1' }).first().click();
  await expectRows(page, 'Click stream', [
    ['2024-03-01 09:00:00', 'view', 'phone · product 10', '99.50'],
    ['2024-03-01 09:01:00', 'purchase', 'phone · product 10', '99.50'],
  ]);
  await page.keyboard.press('Escape');

  await notebook.unfoldFilters();
  await expect(analysis.getByLabel('Clicked categories', { exact: true })).toBeVisible();
  await expect(analysis.getByLabel(/Searched for|From age/)).toHaveCount(0);
  await analysis.getByLabel('Leave out bots').check();
  await analysis.getByLabel('Leave out users').fill('2');
  await analysis.getByRole('button', { name: 'Add a condition' }).press('Enter');
  await analysis.getByLabel('Column 1').selectOption('brand');
  await analysis.getByLabel('Operator 1').selectOption('is not');
  await analysis.getByLabel('Value 1').fill("O'Neill");
  await expect(analysis.getByLabel('Only actions where').locator('datalist option').first()).toHaveAttribute(
    'value',
    "O'Neill",
  );
  await analysis.getByLabel('Value 1').press('Enter');
  await expect(notebook.sessionCount).toHaveText('1');
  await expect(analysis).toContainText('"Googlebot/2.1" (1 action)');

  await analysis.getByRole('button', { name: 'Write as SQL' }).click();
  const sql = analysis.getByLabel('Only actions where in SQL');
  await expect(sql).toHaveValue("brand IS DISTINCT FROM 'O\\'Neill'");
  await sql.fill('prize > 1');
  await analysis.getByRole('heading', { name: 'Filters:' }).click();
  await notebook.analysis.getByRole('button', { name: 'Run', exact: true }).click();
  await expect(analysis).toContainText('Did you mean `price`?');
  await expect(sql).toHaveAttribute('aria-invalid', 'true');
});
