import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { gzipSync } from 'node:zlib';
import { chromium, type Page } from '@playwright/test';
import { findChromium } from '../scripts/chromium.js';
import { expect, expectRows, NotebookPage, test } from './fixtures';
import { demoGenerated, downloaded, fence, notebookOf, openOwn, press, started } from './own-notebook';
import { startStaticHost } from './static-host';

const TOTAL = fence('sql cell=total', 'SELECT sum(price) AS total FROM orders');
const totalIs = (page: Page, total: string) =>
  expectRows(new NotebookPage(page).sqlCell('total'), 'Result', [[total]]);

test('a bundle opens in a fresh profile, and asks before it replaces a table', async ({
  notebook: { page },
  browser,
  baseURL,
}) => {
  await openOwn(page, notebookOf('# Orders', TOTAL));
  await demoGenerated(page);
  await page.evaluate(() => shufflebook.sql('CREATE TABLE orders AS SELECT id AS price FROM range(5)'));
  await press(page, 'Run all');
  await totalIs(page, '10');
  await press(page, 'Share');
  await expect(page.getByText('A reader will not have your orders.')).toBeVisible();
  await page.getByText('As a bundle').click();
  const { name, content } = await downloaded(page, 'Download bundle');
  expect(name).toBe('orders.shufflebook');

  const reader = await (await browser.newContext()).newPage();
  const dialog = reader.getByRole('dialog', { name: 'Open a bundle' });
  async function choose(buffer: Buffer): Promise<void> {
    await reader.goto(`${baseURL}/#/notebooks`);
    await reader
      .getByLabel('Notebook file')
      .setInputFiles({ name, mimeType: 'application/octet-stream', buffer });
  }
  await choose(content.subarray(0, -3));
  await press(dialog, 'Add to my workspace');
  await expect(dialog.getByRole('alert')).toContainText('damaged or cut short');
  await press(dialog, 'Close');
  await reader.reload();
  await expect(reader.getByText('None yet.')).toBeVisible();

  await choose(content);
  await dialog.getByRole('button', { name: 'Add to my workspace' }).dblclick();
  await press(reader, 'Allow and run');
  await totalIs(reader, '10');

  await reader.evaluate(() => shufflebook.sql('INSERT INTO orders VALUES (90)'));
  for (const [replace, total] of [
    [false, '100'],
    [true, '10'],
  ] as const) {
    await choose(content);
    await expect(dialog.getByLabel('Replace my orders')).not.toBeChecked();
    await dialog.getByLabel('Replace my orders').setChecked(replace);
    await press(dialog, 'Add to my workspace');
    await expect(dialog).toHaveCount(0);
    await press(reader, 'Run all');
    await totalIs(reader, total);
  }
  await reader.context().close();
});

test("a trainer's site gives a class its data from a link alone", async ({ browser }, info) => {
  const [course, out] = ['course', 'site'].map((name) => info.outputPath(name));
  const lesson = notebookOf(
    '# First steps\n\nWe add up the orders.',
    fence('data cell=orders', { table: 'orders', file: 'data/our orders.csv' }),
    TOTAL,
  );
  mkdirSync(`${course}/data`, { recursive: true });
  writeFileSync(`${course}/data/our orders.csv`, 'item,price\ntea,3\ncup,4\n');
  writeFileSync(`${course}/first.md`, lesson);
  execFileSync(
    process.execPath,
    ['dist/node/cli.js', 'site', '--notebooks', course, '--out', out, '--title', 'Spark in May'],
    { stdio: 'ignore' },
  );
  const host = await startStaticHost(out);

  const student = await (await browser.newContext()).newPage();
  await student.goto(host.url);
  await student.waitForFunction(() => crossOriginIsolated);
  await expect(student.getByRole('heading', { name: 'Spark in May' })).toBeVisible();
  await student.getByRole('link', { name: 'First steps' }).click();
  await totalIs(student, '7');

  await test.step("it works offline, and asks before it replaces a table of the student's", async () => {
    await press(student, 'Storage and backup');
    await expect(student.getByText('The site works without a network.')).toBeVisible();
    await student.evaluate(() => shufflebook.sql("INSERT INTO orders VALUES ('pot', 10)"));
    await student.context().setOffline(true);
    await student.reload();
    await totalIs(student, '17');
    await press(student, 'Replace my orders');
    await totalIs(student, '7');
    await student.context().close();
  });

  await test.step('a shared link fetches the same file, once it is allowed to', async () => {
    const other = await (await browser.newContext()).newPage();
    host.requests.length = 0;
    await other.goto(`${host.url}#/read/shared/1/${gzipSync(lesson).toString('base64url')}`);
    await other.waitForFunction(() => crossOriginIsolated);
    await started(other);
    expect(host.requests.filter((path) => path.includes('orders'))).toEqual([]);
    await press(other, 'Allow and run');
    await totalIs(other, '7');
    await other.context().close();
  });
  host.close();
});

test('an embed runs on another origin, and says in one line what that denies it', async ({
  notebook: { page },
}, info) => {
  await page.goto('/#/learn/salt-and-expand');
  await press(page, 'Share');
  await page.getByText('Embedded in another page').click();
  const cell = await page
    .getByRole('option', { name: /^Compare/ })
    .first()
    .getAttribute('value');
  await page.getByRole('dialog').getByLabel('Show').selectOption(cell);
  await expect(page.getByLabel('Snippet')).toHaveValue(new RegExp(`#/embed/learn/salt-and-expand/${cell}"`));
  const snippet = await page.getByLabel('Snippet').inputValue();
  await page.close();

  const server = createServer(({ url }, response) => {
    const isolating = {
      'Cross-Origin-Opener-Policy': 'same-origin',
      'Cross-Origin-Embedder-Policy': 'require-corp',
    };
    response
      .writeHead(200, { 'Content-Type': 'text/html', ...(url === '/isolated' && isolating) })
      .end(snippet);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const course = `http://localhost:${(server.address() as AddressInfo).port}`;

  // A profile that blocks third-party cookies denies a frame all storage.
  const profile = info.outputPath('profile');
  mkdirSync(`${profile}/Default`, { recursive: true });
  const blocked = { [`${new URL(/src="([^"]+)"/.exec(snippet)![1]).origin},*`]: { setting: 2 } };
  writeFileSync(
    `${profile}/Default/Preferences`,
    JSON.stringify({ profile: { content_settings: { exceptions: { cookies: blocked } } } }),
  );
  const context = await chromium.launchPersistentContext(profile, { executablePath: findChromium() });
  const host = context.pages()[0];
  const frame = host.frameLocator('iframe');
  const line = frame.getByRole('contentinfo');

  await host.goto(course);
  await expect(line).toContainText(
    'Inside this page, shuffles copy their blocks and take longer and a reload forgets your changes.',
  );
  await expect(
    frame
      .getByRole('group', { name: 'Comparison results' })
      .getByText(/ as fast| times|same/)
      .first(),
  ).toBeVisible();
  await frame.getByRole('slider').first().press('ArrowLeft');
  await expect(frame.locator('nav, h1, [role=alert], .warning')).toHaveCount(0);

  await host.goto(`${course}/isolated`);
  await expect(line).toContainText('Inside this page, a reload forgets your changes.');
  await context.close();
  server.close().closeAllConnections();
});
