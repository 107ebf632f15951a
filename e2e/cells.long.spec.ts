import { expect, expectRows, test } from './fixtures';

test('cells are added, bound to an input, charted, rearranged, and hold a million rows', async ({
  notebook,
  page,
}) => {
  await page.goto('/#/notebooks/sessions');
  await notebook.settled();
  const add = (kind: string) =>
    page.getByRole('group', { name: 'Add a cell' }).getByRole('button', { name: kind }).click();
  const actions = (id: string) => page.getByRole('group', { name: `Actions for ${id}`, exact: true });
  const query = page.getByRole('region', { name: 'SQL cell query', exact: true });
  const chart = page.getByRole('region', { name: 'Chart cell chart' });

  await test.step('a knob reruns a named result and its chart', async () => {
    await add('Input');
    await add('SQL');
    await expect(query.getByRole('textbox')).toBeFocused();
    await page.keyboard.type('SELECT * FROM user_v');
    await expect(page.getByRole('listbox')).toContainText('user_visit_action');
    await notebook.runSql('query', 'SELECT id, id * id AS square FROM range(${value})');
    await expect(query.getByText('10 rows', { exact: true })).toBeVisible();
    await actions('query').getByLabel('Name of the result').fill('squares');
    await add('Chart');
    await chart.getByLabel('Data').selectOption('squares');
    await expect(chart.locator('[aria-label=bar] rect')).toHaveCount(10);
    await page.getByRole('slider', { name: 'Value' }).fill('3');
    await expect(chart.locator('[aria-label=bar] rect')).toHaveCount(3);
    await query.getByRole('button', { name: /^square/ }).dblclick();
    await expectRows(query, 'Result', [
      ['2', '4'],
      ['1', '1'],
      ['0', '0'],
    ]);
  });

  await test.step('moving, deleting and undoing', async () => {
    await actions('query').getByRole('button', { name: 'Move up' }).click();
    await expect(query.getByText('An input or a cell above has changed')).toBeVisible();
    await actions('query').getByRole('button', { name: 'Delete' }).click();
    await expect(query).toHaveCount(0);
    await page.getByRole('button', { name: 'Bring it back' }).click();
    await page.keyboard.press('ControlOrMeta+z');
    await expect(query).toBeVisible();
    await expect(page.locator('.stale')).toHaveCount(0);
  });

  await test.step('a million rows scroll and sort', async () => {
    const cell = await notebook.runSql('by-hour', 'SELECT id, id % 1000 AS rest FROM range(1000000)');
    const scroll = () =>
      cell
        .getByRole('group', { name: 'Result', exact: true })
        .evaluate((table) => (table.scrollTop = table.scrollHeight));
    await expect(cell.getByText('1–12 of the first 1,000 rows')).toBeVisible();
    await scroll();
    await expect(cell.getByText(/^9\d\d–.* of 1,000,000 rows/)).toBeVisible();
    await cell.getByRole('button', { name: /^id/ }).dblclick();
    await expect(cell.locator('tbody td').first()).toHaveText('999999');
    await scroll();
    await expect(cell.getByText('999,989–1,000,000 of 1,000,000 rows')).toBeVisible();
    await expect(cell.locator('tbody tr').last().locator('td')).toHaveText(['0', '0']);
  });

  await test.step('it fits a phone', async () => {
    await page.setViewportSize({ width: 390, height: 844 });
    await expect
      .poll(() => page.evaluate(() => document.documentElement.scrollWidth))
      .toBeLessThanOrEqual(390);
  });
});
