import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test as base, expect, type Locator, type Page } from '@playwright/test';
import { finishSite } from '../scripts/site-plugins.js';
import { startStaticHost, type StaticHost } from './static-host';

async function withHost(_: unknown, use: (host: StaticHost) => Promise<void>) {
  const host = await startStaticHost();
  await use(host);
  host.close();
}

const test = base.extend<{ host: StaticHost; other: StaticHost }>({
  host: ({ browserName }, use) => withHost(browserName, use),
  other: ({ browserName }, use) => withHost(browserName, use),
});

/** No notebook is at this address, so none runs. */
const BLANK = '#/nowhere';
const SHUFFLE = 'SELECT id % 2, count(*) FROM range(0, 10, 1, 2) GROUP BY 1 ORDER BY 1';
const HALVES = [
  [0, 5],
  [1, 5],
];

const storageButton = (page: Page) => page.getByRole('button', { name: 'Storage and backup' });
const started = (page: Page) => expect(storageButton(page)).toBeEnabled();
const rows = async (page: Page, sql: string) =>
  (await page.evaluate((text) => shufflebook.sql(text), sql)).rows;

async function openStorage(page: Page) {
  await storageButton(page).click();
  return page.getByRole('dialog', { name: 'Storage and backup' });
}

async function download(button: Locator) {
  const [file] = await Promise.all([button.page().waitForEvent('download'), button.click()]);
  return readFileSync(await file.path());
}

async function runJavaScript(page: Page, code: string) {
  const cell = page.getByRole('region', { name: 'JavaScript cell searches' });
  await cell.scrollIntoViewIfNeeded();
  await expect(cell.getByRole('log').or(cell.getByRole('alert'))).toBeVisible();
  await cell.getByRole('textbox').press('ControlOrMeta+a');
  await page.keyboard.insertText(code);
  await cell.getByRole('textbox').press('Shift+Enter');
  return cell;
}

test('under a sub-path of a host without headers', async ({ page, context, host, other }) => {
  await page.goto(`${host.url}#/notebooks/sessions`);
  await started(page);

  await test.step('the page is isolated, after a download of under 10 MB', async () => {
    expect(await page.evaluate(() => shufflebook.status())).toMatchObject({
      sharedMemory: true,
      lasting: true,
    });
    await expect(await openStorage(page)).toContainText('The site works without a network.');
    await page.keyboard.press('Escape');
    expect(host.bytesSent).toBeLessThan(10_000_000);
  });

  await test.step('neither a cell nor a function reaches another host', async () => {
    const attempt = `() => {
      const request = new XMLHttpRequest();
      try {
        request.open('GET', '${other.url}icon.svg', false);
        request.send();
        return 'reached';
      } catch {
        return 'refused';
      }
    }`;
    await page.evaluate((code) => shufflebook.registerFunction('attempt', code, 'string'), attempt);
    expect(await rows(page, 'SELECT attempt()')).toEqual([['refused']]);
    const cell = await runJavaScript(
      page,
      `print((${attempt})(), await fetch('${other.url}').then(() => 'reached', () => 'refused'))`,
    );
    await expect(cell.getByRole('log')).toHaveText('refused refused');
    expect(other.requests).toEqual([]);

    // Where there is no policy, the same code does get through.
    const unconfined = await context.newPage();
    await unconfined.goto(`${host.url}icon.svg`);
    expect(await unconfined.evaluate(`(${attempt})()`)).toBe('reached');
    await unconfined.close();
  });

  await test.step('a chart downloads with its title and legend', async () => {
    const chart = page
      .getByRole('figure')
      .filter({ has: page.locator('.swatch') })
      .first();
    const svg = String(await download(chart.getByRole('button', { name: 'SVG' })));
    expect(svg).toContain(`>${(await chart.locator('.swatch').first().locator('..').innerText()).trim()}<`);
    expect(svg).toContain(`>${await chart.getByRole('heading').innerText()}<`);
    expect(svg).not.toContain('var(');
    const png = await download(chart.getByRole('button', { name: 'PNG' }));
    expect(png.readUInt32BE(16)).toBe(2 * Number(/width="(\d+)"/.exec(svg)?.[1]));
  });

  await test.step('a cached file that was changed is not served', async () => {
    await page.evaluate(async (url) => {
      const cache = await caches.open((await caches.keys())[0]);
      await cache.put(url, new Response('<h1>Changed</h1>', { headers: { 'Content-Type': 'text/html' } }));
    }, host.url);
    await page.goto(host.url + BLANK);
    await page.reload();
    await started(page);
  });

  await test.step('it works with the host gone', async () => {
    host.close();
    await (await context.newCDPSession(page)).send('Network.clearBrowserCache');
    await page.reload();
    await started(page);
    expect(await rows(page, 'SELECT count(*) FROM city_info')).toEqual([[10]]);
    const parquet = await page.evaluate(async () =>
      (await shufflebook.exportRows({ query: 'SELECT * FROM city_info' }, 'parquet')).text(),
    );
    expect(parquet).toMatch(/^PAR1.*city_name.*PAR1$/s);
  });
});

test('a new build takes over whole, once no other tab runs the old one', async ({
  page,
  context,
  host,
}, info) => {
  const build = (tab: Page) => tab.locator('html').getAttribute('data-build');
  await page.goto(host.url + BLANK);
  await expect(await openStorage(page)).toContainText('The site works without a network.');
  await page.keyboard.press('Escape');

  const next = info.outputPath('site');
  cpSync(host.folder, next, { recursive: true });
  const index = join(next, 'index.html');
  writeFileSync(index, readFileSync(index, 'utf8').replace('<html', '<html data-build="next"'));
  await finishSite(next);
  host.folder = next;

  const second = await context.newPage();
  await second.goto(host.url + BLANK);
  expect(await build(second)).toBeNull();
  await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  const update = page.getByRole('button', { name: 'Reload to update' });
  await update.click();
  await expect(page.getByText('Close its other tabs first.')).toBeVisible();
  await second.close();
  host.close();
  await update.click();
  await expect.poll(() => build(page).catch(() => null)).toBe('next');
  await started(page);
  expect(await rows(page, SHUFFLE)).toEqual(HALVES);
  expect(await page.evaluate(() => caches.keys())).toHaveLength(1);
});

test('a backup moves the workspace, and a damaged one changes nothing', async ({ page, host }) => {
  await page.goto(host.url + BLANK);
  await started(page);
  await rows(page, 'CREATE TABLE kept AS SELECT 7 AS n');
  const panel = await openStorage(page);
  await expect(panel).toContainText(/used of the .* that the browser allows/);
  const backup = await download(panel.getByRole('button', { name: 'Download a backup' }));
  await rows(page, 'INSERT INTO kept VALUES (8)');
  async function restore(buffer: Buffer) {
    await panel.getByLabel('Backup file').setInputFiles({ name: 'mine.backup', mimeType: '', buffer });
    await panel.getByRole('button', { name: 'Replace everything' }).click();
  }

  await restore(backup.subarray(0, -1));
  await expect(panel.getByRole('alert')).toContainText('damaged');
  expect(await rows(page, 'SELECT sum(n) FROM kept')).toEqual([[15]]);
  await Promise.all([page.waitForEvent('load'), restore(backup)]);
  await started(page);
  expect(await rows(page, 'SELECT sum(n) FROM kept')).toEqual([[7]]);
});

test.describe('with no headers, service worker or storage', () => {
  test.use({ serviceWorkers: 'block' });

  test('SQL still runs, JavaScript does not, and the page says what is missing', async ({
    page,
    context,
    host,
  }) => {
    await context.route('**/browser-driver-*.js', async (route) => {
      const response = await route.fetch();
      const refusal = `indexedDB.open = () => { throw new DOMException('Denied', 'SecurityError'); };`;
      await route.fulfill({ contentType: 'text/javascript', body: refusal + (await response.text()) });
    });
    await page.goto(host.url + BLANK);
    for (const notice of [
      'Shared memory is unavailable',
      'Nothing is saved',
      'JavaScript cells and functions are off',
    ]) {
      await expect(page.getByText(notice)).toBeVisible();
    }
    expect(
      await rows(
        page,
        `CREATE TABLE halves (k BIGINT, n BIGINT); INSERT INTO halves ${SHUFFLE}; SELECT * FROM halves ORDER BY k`,
      ),
    ).toEqual(HALVES);
    await expect(page.evaluate(() => shufflebook.registerFunction('one', () => 1, 'int'))).rejects.toThrow(
      'JavaScript is turned off here',
    );
  });
});
