import readWorkbook from 'read-excel-file/node';
import { expect, expectRows, test } from './fixtures';
import {
  act,
  demoGenerated,
  downloaded,
  fence,
  notebookOf,
  openOwn,
  press,
  reportOf,
  saved,
  slider,
  storedText,
} from './own-notebook';

const PIXEL =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==';

test('an analyst charts a query, hides what is private, and sends the report', async ({ notebook, page }) => {
  await openOwn(
    page,
    notebookOf(
      '# This week\n\n![Tracker](https://example.com/pixel.png)',
      slider('n'),
      fence(
        'sql cell=rates',
        "SELECT concat('shop ', id) AS shop, (id + 1) / 75 AS bounce_rate FROM range(${n})",
      ),
      fence('sql cell=margin', "SELECT 'private ' || 'margin' AS what"),
      fence('sql cell=visitors', 'SELECT session_id FROM user_visit_action ORDER BY seq LIMIT 1'),
      '## Note to self',
      fence('task cell=trend module=trends', { startDate: '2025-07-01' }),
    ),
  );
  await demoGenerated(page);
  await press(page, 'Run all');
  const trends = page.getByRole('region', { name: 'Trends' });
  await expect(trends.getByRole('figure', { name: 'Users per day' })).toBeVisible();
  const session = await notebook.sqlCell('visitors').getByRole('cell').innerText();
  const bars = page.getByRole('region', { name: 'Chart cell chart' }).locator('[aria-label=bar] rect');

  await test.step('one click makes a chart, and one Undo takes it back', async () => {
    await expect(notebook.sqlCell('rates').getByRole('cell', { name: '1.3%' })).toBeVisible();
    await notebook.sqlCell('rates').getByRole('button', { name: 'Chart it' }).dblclick();
    await expect(bars).toHaveCount(4);
    await expect(page.getByRole('region', { name: 'Chart cell chart' }).getByLabel('Data')).not.toContainText(
      'trend',
    );
    await press(page, 'Undo');
    await expect(page.getByText('Later cells read this as')).toHaveCount(0);
    await press(page, 'Redo');
    await expect(bars).toHaveCount(4);
  });

  await test.step('hidden parts, images and choices survive a reload', async () => {
    await act(page, 'margin', 'Hide code');
    await act(page, 'margin', 'Hide output');
    await act(page, 'Text 7', 'Hide');
    await act(page, 'Text 1', 'Edit');
    await page
      .getByLabel('Image file')
      .setInputFiles({ name: 'logo.png', mimeType: 'image/png', buffer: Buffer.from(PIXEL, 'base64') });
    await expect(page.getByRole('textbox', { name: 'Markdown' })).toContainText(/!\[logo\]\[image-\w+\]$/);
    await press(trends, 'Revenue');
    await expect.poll(() => storedText(page)).toContain('show.measure=Revenue');
    await saved(page);
    await page.reload();
    await expect(trends.getByRole('figure', { name: 'Revenue per day' })).toBeVisible();
    await expect(page.getByRole('img', { name: 'logo' })).toHaveJSProperty('naturalWidth', 1);
  });

  await test.step('the report has none of what is hidden, whatever is asked for', async () => {
    const plain = await reportOf(page);
    for (const part of [
      'Bounce rate by shop',
      'Revenue per day',
      'From date: 2025-07-01',
      'Numbers: <b>4',
      '2 June 2025 to 27 July 2025',
      PIXEL,
    ])
      expect(plain).toContain(part);
    expect(plain).not.toContain(session);
    expect(plain).not.toMatch(/SELECT|bounce_rate|example\.com/);
    const full = await reportOf(page, 'Code', 'Intermediate results', 'Raw rows');
    for (const part of [session, 'AS bounce_rate', '5.3%']) expect(full).toContain(part);
    for (const html of [plain, full]) expect(html).not.toMatch(/private|Note to self|"margin"/);
  });

  await test.step('downloads have the filters in their names, and real dates', async () => {
    const { name, content } = await downloaded(trends.getByRole('figure'), 'XLSX');
    expect(name).toBe('trends-revenue-per-day-from-date-2025-07-01.xlsx');
    const [{ data }, about] = await readWorkbook(content);
    expect([data[1][0], data.length]).toEqual([new Date('2025-07-01Z'), 28]);
    expect(about.data).toContainEqual(['Filter', 'From date: 2025-07-01']);
    const large = await notebook.runSql(
      'visitors',
      'SELECT session_id, action_time FROM user_visit_action LIMIT 20000',
    );
    await expect(large.getByText('of the first 1,000 rows')).toBeVisible();
    expect((await readWorkbook((await downloaded(large, 'XLSX')).content))[0].data).toHaveLength(20_001);
  });

  await test.step('the article has live knobs, and neither code nor hidden cells', async () => {
    await press(page, 'Read');
    await page.reload();
    await page.getByRole('slider', { name: 'Numbers' }).fill('2');
    await expect(bars).toHaveCount(2);
    await expect(page.getByRole('main')).not.toContainText(/SELECT|private|Note to self|How it ran/);
    await press(page, 'Show the code');
    await expectRows(notebook.sqlCell('rates'), 'Result', [
      ['shop 0', '1.3%'],
      ['shop 1', '2.7%'],
    ]);
    await expect(page.getByRole('main')).not.toContainText(/private|Note to self/);
  });
});

test('every chart and table of every analysis downloads', async ({ notebook: { page } }) => {
  for (const name of [
    'overview',
    'trends',
    'funnel',
    'retention',
    'paths',
    'sessions',
    'page-flow',
    'hot-products',
    'ads',
  ]) {
    await page.goto(`/#/read/notebooks/${name}`);
    const analysis = page.locator('section#analysis');
    const whole = analysis.getByRole('group', { name: /^Download task/ });
    await expect(analysis.getByRole('figure').first()).toBeVisible();
    const sheets = await readWorkbook((await downloaded(whole, 'XLSX')).content);
    await expect(analysis.locator('summary', { hasText: /^\s*Table / })).toHaveCount(sheets.length - 1);
    for (const figure of await analysis.getByRole('figure').all()) {
      const { content } = await downloaded(figure, 'CSV');
      expect(content.toString().trim().split('\n').length, name).toBeGreaterThan(1);
    }
    expect((await downloaded(analysis.getByRole('figure').first(), 'SVG')).content.toString()).toMatch(
      /<(rect|path)[^]*<(rect|path)/,
    );
  }
});
