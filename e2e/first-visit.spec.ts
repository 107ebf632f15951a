import type { Locator } from '@playwright/test';
import { expect, expectRows, test } from './fixtures';

test('a first visit shows its text at once and ends in charts of demo data', async ({
  notebook,
  page,
  context,
}) => {
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  await context.route('**/duckdb-*.bin', (route) => released.then(() => route.fallback()));
  await page.goto('/#/notebooks/sessions');
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('How people use the shop');
  await expect(notebook.analysis.getByRole('figure')).toHaveCount(0);
  release();

  await notebook.settled();
  await expect(notebook.data.getByRole('row', { name: /user_visit_action/ })).toContainText('100,000');
  await expect(notebook.analysis.locator('figure svg')).toHaveCount(4);
  const { rows } = await page.evaluate(() =>
    shufflebook.sql('SELECT count(DISTINCT session_id) FROM user_visit_action'),
  );
  await expect(notebook.sessionCount).toHaveText(Number(rows[0][0]).toLocaleString('en-US'));
  await expect(notebook.sqlCell('plan').locator('pre.listing')).toContainText('Exchange');
  await expect(page.getByRole('alert')).toHaveCount(0);

  await test.step('the timeline tells of its tasks by keyboard', async () => {
    await notebook.analysis.getByRole('slider').press('ArrowRight');
    await expect(page.getByRole('tooltip')).toContainText(/Stage \d+, partition \d+.*success/s);
  });

  await test.step("the analysis's SQL and a query's plan can be read", async () => {
    await notebook.analysis.getByRole('button', { name: 'Read the SQL' }).click();
    await expect(page.getByRole('dialog').getByRole('textbox')).toContainText('session');
    await page.keyboard.press('Escape');
    await notebook.sqlCell('by-hour').getByRole('button', { name: 'Plan' }).click();
    await expect(page.getByRole('table', { name: 'Physical plan' })).toContainText('Exchange');
    await page.keyboard.press('Escape');
  });

  await test.step('the offline copy is whole', async () => {
    await page.getByRole('button', { name: 'Storage and backup' }).click();
    await expect(page.getByRole('dialog')).toContainText('The site works without a network.');
    await page.keyboard.press('Escape');
  });

  await test.step('it fits a phone', async () => {
    await page.setViewportSize({ width: 390, height: 844 });
    await expect
      .poll(() => page.evaluate(() => document.documentElement.scrollWidth))
      .toBeLessThanOrEqual(390);
  });

  await test.step('Stop ends a very long query, and the next one runs', async () => {
    const cell = await notebook.runSql('by-hour', 'SELECT sum(id % 7) FROM range(0, 4000000000000, 1, 2)');
    await expect(cell.getByRole('slider')).not.toHaveAttribute('aria-valuemax', '0');
    await expect(cell.getByText(/0\/2 tasks/)).toBeVisible();
    await cell.getByRole('button', { name: 'Stop' }).click();
    await expect(cell.getByText('Stopped.')).toBeVisible();
    await notebook.runSql('by-hour', 'SELECT count(*) FROM user_visit_action');
    await expectRows(cell, 'Result', [['100,000']]);
  });
});

test('without cross-origin isolation it says so, and still computes', async ({
  notebook,
  page,
  context,
  baseURL,
}) => {
  // The service worker would put the headers back.
  await page.addInitScript(() => Reflect.deleteProperty(Navigator.prototype, 'serviceWorker'));
  await context.route(`${baseURL}/`, async (route) => {
    const response = await route.fetch();
    const headers = Object.entries(response.headers()).filter(([name]) => !name.startsWith('cross-origin-'));
    await route.fulfill({ response, headers: Object.fromEntries(headers) });
  });
  await page.goto('/#/notebooks/sessions');
  await expect(page.getByText('Shared memory is unavailable')).toBeVisible();
  await notebook.pick('e2e/files/actions.tsv');
  await expect(notebook.sessionCount).toHaveText('5');
});

test('an engine that cannot start is reported', async ({ notebook, page }) => {
  await page.addInitScript(() => Reflect.deleteProperty(globalThis, 'Worker'));
  await page.goto('/#/notebooks/sessions');
  await expect(page.getByRole('alert')).toContainText('The engine could not start.');
  await expect(notebook.analysis.getByRole('button', { name: 'Run', exact: true })).toBeDisabled();
});

for (const [when, act] of Object.entries({
  'it is scrolled to': (cell) => cell.evaluate((element) => element.scrollIntoView()),
  'a key is pressed': (cell) => cell.page().keyboard.press('Shift'),
} satisfies Record<string, (cell: Locator) => Promise<void>>)) {
  test(`while the engine starts, an editor out of sight is built once ${when}`, async ({
    notebook,
    page,
    context,
  }) => {
    await context.route('**/browser-driver-*.js', () => undefined);
    await page.clock.install({ time: 0 });
    await page.clock.pauseAt(60_000);
    const starting = context.waitForEvent('request', (request) => request.url().includes('browser-driver'));
    await page.goto('/#/notebooks/sessions');
    await starting;
    const cell = notebook.sqlCell('plan');
    await expect(cell.locator('pre')).toContainText('EXPLAIN');
    await act(cell);
    await expect(cell.getByRole('textbox')).toContainText('EXPLAIN');
  });
}
