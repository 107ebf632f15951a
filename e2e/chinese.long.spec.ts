import type { Locator, Page } from '@playwright/test';
import { expect, test } from './fixtures';
import { downloaded, fence, notebookOf, openOwn, press, started, storedText } from './own-notebook';
import { startStaticHost } from './static-host';
import { untranslated } from './untranslated';

test.use({ locale: 'zh-CN' });

const language = (page: Page): Locator => page.locator('html');

async function expectLanguage(page: Page, tag: 'en' | 'zh-CN'): Promise<void> {
  await expect(page.getByRole('link', { name: tag === 'en' ? 'Learn' : '学习' }).first()).toBeVisible();
  await expect(language(page)).toHaveAttribute('lang', tag);
}

/** Types pinyin, presses keys while its candidates are open, and then picks one. */
async function compose(field: Locator, keys: string[], text: string): Promise<void> {
  const page = field.page();
  const browser = await page.context().newCDPSession(page);
  await field.focus();
  for (const key of keys) {
    await browser.send('Input.imeSetComposition', { text: 'shuju', selectionStart: 5, selectionEnd: 5 });
    await browser.send('Input.dispatchKeyEvent', {
      type: 'rawKeyDown',
      key: key.replace('Shift+', ''),
      modifiers: key.startsWith('Shift+') ? 8 : 0,
      windowsVirtualKeyCode: key === 'Escape' ? 27 : 229,
    });
  }
  await browser.send('Input.insertText', { text });
}

const LOG = `time,user_id,event,product_id,product_name,price
2024-03-01 00:10:00,1,view,7,龙井茶,2.5
2024-03-01 00:11:00,1,buy,7,龙井茶,2.5
2024-03-02 10:00:00,2,view,7,龙井茶,2.5
2024-03-02 10:01:00,2,buy,7,龙井茶,5
昨天,3,view,8,紫砂壶,20`;
/** Its events, its table's columns and the strategies, which no page translates. */
const NAMES = ['time', 'event', 'price', 'quantity', 'date', 'view', 'buy', 'tuned', 'baseline'];

test('a lesson, an import and an analysis have no untranslated control', async ({ page, notebook }) => {
  async function expectChinese(): Promise<void> {
    await started(page);
    const shown = await untranslated(page, NAMES);
    // A job is described by its SQL, or by that SQL's comment.
    const jobs = await page.evaluate(() => shufflebook.sql('SELECT DISTINCT description FROM system.jobs'));
    expect.soft(shown.filter((text) => !jobs.rows.flat().includes(text))).toEqual([]);
  }

  await test.step('a lesson, found by a Chinese term', async () => {
    await notebook.page.goto('/#/learn');
    await page.getByRole('searchbox').fill('数据倾斜');
    await expectChinese();
    await page.locator('a[href$="/finding-skew"]').first().click();
    await page.getByRole('radio').first().check();
    await page.getByRole('button', { name: /^检查/ }).first().click();
    await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
    await expectChinese();
  });

  await test.step('an import', async () => {
    await page.goto('/#/notebooks/overview');
    await expect(page.getByRole('figure')).toHaveCount(4);
    await expectChinese();
    await page
      .getByRole('region', { name: '数据' })
      .locator('input[type=file]')
      .setInputFiles({ name: 'shop.csv', mimeType: 'text/csv', buffer: Buffer.from(LOG) });
    const confirm = page.getByRole('dialog').getByRole('button', { name: /^(导入|替换)$/ });
    await expect(confirm).toBeEnabled();
    await expectChinese();
    await confirm.click();
  });

  await test.step('an analysis of it, and its report', async () => {
    const revenue = page.getByRole('group', { name: '销售额', exact: true });
    await expect(revenue).toContainText('7.50');
    await page.getByText('筛选条件').first().click();
    await page.getByText('运行过程').click();
    await expect(page.getByRole('button', { name: '执行计划' })).toBeVisible();
    await expectChinese();
    await press(page, '分享');
    await expect(page.getByLabel('页面语言')).toBeVisible();
    await expectChinese();
    await press(page, '预览报告…');
    const report = String((await downloaded(page, '下载报告')).content);
    expect(report).toMatch(/<html lang="zh-CN">.*销售额.*龙井茶/s);
  });

  await test.step('the same check fails an English page', async () => {
    await page.goto('/?lang=en#/notebooks');
    await expect.poll(() => untranslated(page)).toContain('New notebook');
  });
});

test('the language can be switched, is remembered, and can be set in a link', async ({ page, notebook }) => {
  await openOwn(notebook.page, notebookOf('# Mine', fence('sql cell=a', 'SELECT 1')));
  await expectLanguage(page, 'zh-CN');
  await expect(page.getByRole('contentinfo')).toContainText('模型翻译');

  await page.getByRole('textbox', { name: 'a 的 SQL' }).fill('SELECT 2');
  await press(page, 'English');
  await expectLanguage(page, 'en');
  await expect(page.getByRole('textbox', { name: 'SQL of a' })).toHaveText('SELECT 2');
  await press(page, 'Share');
  await page.getByLabel('Language of the page').selectOption('简体中文');
  const link = await page.getByRole('textbox', { name: 'Link' }).inputValue();
  await page.goto('/?other#/notebooks');
  await expectLanguage(page, 'en');

  await page.goto(link);
  await expectLanguage(page, 'zh-CN');
  await press(page, 'English');
  await expectLanguage(page, 'en');
  expect(page.url()).not.toContain('lang=');
});

test('where nothing can be remembered, the address holds the choice', async ({ page }) => {
  await page.addInitScript(() =>
    Object.defineProperty(window, 'localStorage', {
      get() {
        throw new DOMException('Denied', 'SecurityError');
      },
    }),
  );
  await page.goto('/#/notebooks');
  await press(page, 'English');
  await expectLanguage(page, 'en');
  await page.reload();
  await expectLanguage(page, 'en');
});

test('only the chosen language is downloaded, and it works offline', async ({ page }) => {
  const host = await startStaticHost();
  const chinese = (): string[] => host.requests.filter((path) => path.includes('zh-CN'));
  async function keptOffline(storage: string, words: string): Promise<void> {
    await press(page, storage);
    await expect(page.getByRole('dialog')).toContainText(words);
    await page.keyboard.press('Escape');
  }

  await page.goto(`${host.url}?lang=en#/learn`);
  await started(page);
  await keptOffline('Storage and backup', 'The site works without a network.');
  expect(chinese()).toEqual([]);

  await press(page, '简体中文');
  await keptOffline('存储与备份', '本站可以离线使用。');
  expect(chinese()).not.toEqual([]);
  expect(host.bytesSent).toBeLessThan(10_000_000);

  host.close();
  await (await page.context().newCDPSession(page)).send('Network.clearBrowserCache');
  await page.goto(`${host.url}?offline#/learn/two-phase-aggregation`);
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(/\p{sc=Han}/u);
});

test('the keys of an input method run, submit and close nothing', async ({ page, notebook }) => {
  await openOwn(notebook.page, notebookOf('# Mine', fence('sql cell=a', 'SELECT 1 AS one')));
  const cell = page.getByRole('region', { name: 'SQL 单元格 a' });
  const editor = cell.getByRole('textbox');
  await editor.press('Shift+Enter');
  await expect(cell.getByRole('columnheader')).toContainText('one');
  await editor.fill('SELECT 2 AS two -- ');
  await compose(editor, ['Shift+Enter', 'Enter'], '数据');
  await expect(editor).toHaveText('SELECT 2 AS two -- 数据');

  await press(page, '重命名');
  const title = page.getByRole('dialog').getByRole('textbox');
  await title.clear();
  await compose(title, ['Enter', 'Escape'], '数据倾斜');
  await expect(title).toHaveValue('数据倾斜');
  await title.press('Enter');
  await expect.poll(() => storedText(page)).toContain('# 数据倾斜');
  await expect(cell.getByRole('columnheader')).toContainText('one');
});

test("a chart's picture has Chinese dates, and breaks a long title where the page does", async ({ page }) => {
  // Long enough for three lines even on a machine that has no Chinese font, and draws narrow boxes.
  const title = '各省份每天的下单次数与支付次数对比'.repeat(6);
  await page.setViewportSize({ width: 390, height: 800 });
  await openOwn(
    page,
    notebookOf(
      fence(
        'sql cell=a name=days',
        "SELECT date_add(DATE '2024-03-01', CAST(id AS INT)) AS day, id AS n FROM range(40)",
      ),
      fence('chart cell=b', { from: 'days', mark: 'line', x: 'day', y: 'n', title }),
    ),
  );
  await press(page, '全部运行');
  const figure = page.getByRole('figure');
  await expect(figure).toContainText(/3月\d+日/);
  const svg = String((await downloaded(figure, 'SVG')).content);
  const lines = [...svg.matchAll(/>([^<]+)</g)]
    .map(([, text]) => text)
    .filter((text) => title.includes(text) && text !== '日');
  expect(lines.length).toBeGreaterThan(2);
  expect(lines.join('')).toBe(title);
});
