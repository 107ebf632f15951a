import { readFileSync } from 'node:fs';
import { devices } from '@playwright/test';
import { parse } from 'acorn';
import { expect, test } from './fixtures';

/** No notebook is at this address, so none runs. */
const BLANK = '/#/nowhere';

test.describe('in Safari', () => {
  test.use({ userAgent: devices['Desktop Safari'].userAgent });

  test('the page warns of the seven days, and offers a backup', async ({ notebook: { page } }) => {
    const storage = page.getByRole('button', { name: 'Storage and backup' });
    const notice = page.getByRole('status').filter({ hasText: /Safari deletes .* seven days/ });
    await page.goto(BLANK);
    await expect(storage).toBeEnabled();
    await expect(notice).toBeVisible();
    const [file] = await Promise.all([
      page.waitForEvent('download'),
      notice.getByRole('button', { name: 'Download a backup' }).click(),
    ]);
    expect(readFileSync(await file.path(), 'latin1')).toMatch(/^Shufflebook backup \d/);

    await notice.getByRole('button', { name: 'Dismiss' }).click();
    await page.reload();
    await storage.click();
    await expect(page.getByRole('dialog')).toContainText('seven days');
    await expect(page.getByText('Keep a backup of your work')).toHaveCount(0);
  });
});

test('a current Chromium gets no warning', async ({ notebook: { page } }) => {
  await page.goto(BLANK);
  await page.getByRole('button', { name: 'Storage and backup' }).click();
  await expect(page.getByText(/seven days|too old/)).toHaveCount(0);
});

test('an old browser is told so, though the bundle does not parse', async ({ page }) => {
  parse(readFileSync('dist/site/browser-check.js', 'utf8'), { ecmaVersion: 5 });
  await page.addInitScript(() => Reflect.deleteProperty(AbortSignal, 'any'));
  await page.route('**/assets/index-*.js', (route) =>
    route.fulfill({ contentType: 'text/javascript', body: '?' }),
  );
  await page.goto(BLANK);
  await expect(page.getByRole('alert')).toContainText(/too old.*Safari 17\.4.*lacks AbortSignal\.any/);
});
