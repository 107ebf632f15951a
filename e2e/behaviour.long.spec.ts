import AxeBuilder from '@axe-core/playwright';
import { expect, expectRows, test } from './fixtures';

const BRAND = '<b>acme</b>';

/**
 * Three whole weeks from Monday 1 January 2024, with 2, 3 and 4 users. Each has a session every day, and views a product.
 * Users 1 and 2 put it in the cart a minute later, and user 1, the only one with a brand, pays 10 at 23:59.
 */
function shopLog(): string {
  const lines = ['event_time,event_type,product_id,category_id,brand,price,user_id,user_session'];
  for (let day = 1; day <= 21; day++) {
    for (let user = 1; user <= 1 + Math.ceil(day / 7); user++) {
      const actions = ['00:00:00,view', '00:01:00,cart', '23:59:00,purchase'].slice(0, Math.max(1, 4 - user));
      const rest = `7,1,${user === 1 ? BRAND : ''},10,${user},s${day}-${user}`;
      lines.push(...actions.map((action) => `2024-01-${String(day).padStart(2, '0')} ${action},${rest}`));
    }
  }
  return lines.join('\n');
}

test('an analyst gets trends, a funnel, retention and paths without SQL', async ({ notebook }) => {
  const { page } = notebook;
  const cell = page.locator('#analysis');
  const button = (name: string | RegExp) => cell.getByRole('button', { name, exact: true });
  const field = (name: string) => cell.getByRole('combobox', { name, exact: true });
  const figure = (name: string) => cell.getByRole('group', { name, exact: true }).getByRole('definition');
  const chart = (name: string) => cell.getByRole('figure', { name, exact: true });
  const open = (name: string) => page.getByRole('link', { name, exact: true }).click();

  async function expectUsable(): Promise<void> {
    await expect(page.locator('[aria-busy=true], .stale')).toHaveCount(0);
    const { violations } = await new AxeBuilder({ page }).include('#analysis').setLegacyMode().analyze();
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    await page.setViewportSize({ width: 390, height: 800 });
    await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    await page.setViewportSize({ width: 1440, height: 900 });
  }

  await page.goto('/#/notebooks/trends');
  await notebook.drop('shop.csv', shopLog());

  await test.step('trends', async () => {
    await expect(figure('Users')).toHaveText(['4 a day', '▲ 33.3% from 3']);
    await expect(figure('Bounce rate')).toHaveText(['50.0%', '▲ 16.7 pts from 33.3%']);
    await expect(chart('Users per day').getByRole('listitem')).toHaveText(['Users', 'A week earlier']);
    await button('Revenue').dblclick();
    await expect(page.getByRole('tooltip')).toContainText('Price times quantity');
    await button('Whole log').click();
    await expect(figure('Revenue')).toHaveText(['210.00']);
    await field('Break down by').selectOption('brand');
    await expectRows(cell, 'Revenue, by brand', [
      [BRAND, '210.00'],
      ['(none)', '0.00'],
    ]);
    await expectUsable();
  });

  await test.step('funnel', async () => {
    await open('Funnel');
    await expect(figure('Conversion')).toHaveText(['25.0%', '1 of 4 users']);
    await expect(figure('Time to convert').first()).toHaveText('23 h 59 min');
    await button('List who dropped out before step 3').dblclick();
    await page.getByRole('button', { name: 'Click stream of session s1-2' }).click();
    await expect(page.getByRole('table', { name: 'Click stream' }).locator('tbody tr')).toHaveText([
      /view/,
      /cart/,
    ]);
    for (const name of ['Session s1-2', 'Dropped out between cart and purchase']) {
      await page.getByRole('dialog', { name }).getByRole('button', { name: 'Close' }).click();
    }

    await button('Remove step 1').dblclick();
    await expect(figure('Conversion')).toHaveText(['50.0%', '1 of 2 users']);
    await expectUsable();
    await page.getByRole('button', { name: 'Undo' }).click();
    await button('Sessions').click();
    await expect(figure('Conversion')).toHaveText(['33.3%', '21 of 63 sessions']);
    await expect(figure('Still in their window').first()).toHaveText('3');
    await expect(cell.locator('select[aria-label^=Step] option:checked')).toHaveText([
      'view',
      'cart',
      'purchase',
    ]);
  });

  await test.step('retention', async () => {
    await open('Retention');
    await field('Come back to').selectOption('purchase');
    await expectRows(cell, 'Users who did “purchase”, by cohort', [
      ['Weighted average', '4', '25.0%', '33.3%', '50.0%'],
      ['Week of 1 Jan 2024', '2', '50.0%', '50.0%', '50.0%'],
      ['Week of 8 Jan 2024', '1', '0.0%', '0.0%', ''],
      ['Week of 15 Jan 2024', '1', '0.0%', '', ''],
    ]);
    await expectUsable();
  });

  await test.step('paths', async () => {
    await open('Paths');
    await expect(cell.getByRole('img', { name: 'Step 1, Left: 21 sessions' })).toBeVisible();
    await button(/^Step 1, cart: 42 sessions/).press('Enter');
    await expect(chart('Where sessions go from cart')).toBeVisible();
    await expectUsable();
    await page.reload();
    await expect(field('Start page')).toHaveValue('cart');
    await expect(figure('Went no further')).toHaveText('50.0%');
  });
});
