// The sessions in files/actions.tsv, from which the figures below are worked out:
//
//   session  user (age)   length   steps  clicked categories  ordered  paid
//   s1       1 (25)       120 s    5      1, 1                1, 2     1
//   s2       2 (40)       0 s      1      2
//   s3       3 (30)       8 s      2      1, 0
//   s4       2 (40)       40 min   4      2, 2, 2             2
//   s5       9 (unknown)  2 s      2      0
import { expect, expectRows, test, type NotebookPage } from './fixtures';

const FILES = ['e2e/files/actions.tsv', 'e2e/files/users.csv'];

async function expectBars(notebook: NotebookPage, chart: string, bars: string[]) {
  const rects = notebook.analysis
    .getByRole('figure', { name: chart })
    .locator('[aria-label=bar] [aria-label]');
  const filled = async () =>
    (await rects.evaluateAll((all) => all.map((bar) => bar.ariaLabel ?? ''))).filter(
      (label) => !/: 0\b/.test(label),
    );
  await expect.poll(filled).toEqual(bars);
}

async function expectUpToThirty(notebook: NotebookPage) {
  await expect(notebook.sessionCount).toHaveText('2');
  await expectBars(notebook, 'How long visits last', ['7–9 s: 1 session', '1–3 min: 1 session']);
  await expectBars(notebook, 'How many steps they take', ['1–3: 1 session', '4–6: 1 session']);
  await expectBars(notebook, 'The most clicked categories', [
    'Category 1, clicks: 3',
    'Category 1, orders: 1',
    'Category 1, payments: 1',
    'Category 0, clicks: 1',
    'Category 2, orders: 1',
  ]);
  await expectRows(notebook.analysis, 'Top sessions', [
    ['1', 's1', '2'],
    ['2', 's3', '1'],
  ]);
  await expectRows(notebook.analysis, 'Sampled sessions', [
    ['s1', '2024-03-01 09:00:00', '2024-03-01 09:02:00', '火锅', '1'],
    ['s3', '2024-03-01 10:15:00', '2024-03-01 10:15:08', '', '0, 1'],
  ]);
}

test('an upload is analysed, filtered, and found again after a reload', async ({ notebook, page }) => {
  const { analysis, data } = notebook;
  await page.goto('/#/notebooks/sessions');
  await notebook.pick(FILES);
  await expect(notebook.report).toContainText('14 rows into user_visit_action');
  await expect(notebook.report).toContainText(/line 9/i);
  await expect(notebook.sessionCount).toHaveText('5');
  await notebook.settled();
  await analysis.getByText('Top categories as a table').click();
  await expectRows(analysis, 'Top categories', [
    ['2', '4', '2', '0'],
    ['1', '3', '1', '1'],
    ['0', '2', '0', '0'],
  ]);

  await notebook.unfoldFilters();
  await analysis.getByLabel('To age').fill('30');
  await expect(analysis).toContainText('The filters have changed');
  await analysis.getByLabel('To age').press('Enter');
  await expectUpToThirty(notebook);

  await analysis.getByRole('button', { name: 's1' }).first().click();
  await expectRows(page, 'Click stream', [
    ['2024-03-01 09:00:00', 'Search', '1', '火锅'],
    ['2024-03-01 09:00:02', 'Click', '2', 'category 1 · product 10'],
    ['2024-03-01 09:00:05', 'Click', '3', 'category 1 · product 11'],
    ['2024-03-01 09:01:30', 'Order', '4', 'category 1, 2 · product 10, 20'],
    ['2024-03-01 09:02:00', 'Payment', '5', 'category 1 · product 10'],
  ]);
  await page.keyboard.press('Escape');

  // Every row is multiplied, so that there is work enough for more than one executor.
  const query = `SELECT user_id, count(*) AS n
    FROM (SELECT /*+ REPARTITION(16, id) */ user_id, id FROM range(0, 20000, 1, 8) CROSS JOIN user_visit_action)
    GROUP BY user_id ORDER BY user_id`;
  const perUser = [
    ['1', '100,000'],
    ['2', '100,000'],
    ['3', '40,000'],
    ['9', '40,000'],
  ];
  const cell = await notebook.runSql('by-hour', query);
  await expectRows(cell, 'Result', perUser);

  await test.step('two executors exchanged rows through a SharedArrayBuffer', async () => {
    const events = await page.evaluate(() => shufflebook.events());
    const tasks = events.flatMap((event) =>
      event.kind === 'task' && event.record.status === 'success' ? [event.record] : [],
    );
    const receivers = tasks.filter((task) => task.metrics.shuffleRemoteRows > 0);
    expect(new Set(receivers.map((task) => task.executorId)).size).toBeGreaterThanOrEqual(2);
    for (const { metrics } of receivers) expect(metrics.shuffleSharedRows).toBe(metrics.shuffleReadRows);
  });

  await page.reload();
  await expectUpToThirty(notebook);
  await expect(analysis).toContainText('To age: 30');
  await expect(analysis.getByRole('slider')).toBeVisible();
  await expect(cell.getByRole('textbox')).toContainText('CROSS JOIN');
  await expectRows(cell, 'Result', perUser);
  await notebook.settled();
  expect((await page.evaluate(() => shufflebook.events())).filter((event) => event.kind === 'job')).toEqual(
    [],
  );

  await test.step('demo data replaces the upload only with consent', async () => {
    await data.getByRole('button', { name: 'Generate demo data' }).click();
    const dialog = page.getByRole('dialog');
    await dialog.getByRole('combobox', { name: 'Actions' }).selectOption({ label: '10,000' });
    await dialog.getByRole('button', { name: 'Generate' }).click();
    await dialog.getByLabel('Replace my tables').check();
    await expect(data.getByRole('row', { name: /user_visit_action 14 / })).toBeAttached();
    await dialog.getByRole('button', { name: 'Generate' }).click();
    await expect(data.getByRole('row', { name: /user_visit_action/ })).toContainText('10,000');
    await expect(notebook.sessionCount).not.toHaveText('2');
    await expect(cell).toContainText('The tables have changed');
  });
});

test('bad input gets a message and leaves everything usable', async ({ notebook, page }) => {
  const { analysis, report } = notebook;
  await page.goto('/#/notebooks/sessions');
  await notebook.pick(FILES);
  await expect(notebook.sessionCount).toHaveText('5');
  await notebook.settled();

  await test.step('a file that is not a log', async () => {
    await notebook.choose(['LICENSE', 'e2e/files/users.csv']);
    const licence = notebook.preview.getByRole('region', { name: 'LICENSE' });
    await licence.getByRole('button', { name: 'Leave out' }).click();
    await notebook.preview.getByLabel('Table', { exact: true }).selectOption('users');
    await notebook.confirm();
    await expect(report).toContainText('3 rows into users.');
    await notebook.settled();
  });

  await test.step('a bad parameter', async () => {
    await notebook.filter({ 'From age': 'young' });
    await expect(analysis.getByRole('alert')).toContainText(/From age.*young/);
    await expect(analysis.getByLabel('From age')).toHaveAttribute('aria-invalid', 'true');
  });

  await test.step('no matching sessions', async () => {
    await notebook.filter({ 'From age': '99' });
    await expect(analysis).toContainText('No sessions match');
    await expect(analysis.getByRole('alert')).toHaveCount(0);
    await notebook.filter({ 'From age': '40' });
    await expect(notebook.sessionCount).toHaveText('2');
  });

  await test.step('a bad query', async () => {
    const cell = await notebook.runSql('by-hour', 'SELECT user_id,\n  sesion_id\nFROM user_visit_action');
    await expect(cell.getByRole('alert')).toContainText(/Line 2, column 3.*sesion_id/);
    await expect(cell.locator('.cm-error-place')).toHaveText('sesion_id');
    await notebook.runSql('by-hour', 'SELECT count(*) FROM user_visit_action');
    await expectRows(cell, 'Result', [['14']]);
  });

  await test.step('markup in data stays text', async () => {
    const markup = '<img src=x onerror=alert(1)>';
    const header =
      'date,user_id,session_id,page_id,action_time,search_keyword,click_category_id,click_product_id,order_category_ids,order_product_ids,pay_category_ids,pay_product_ids';
    await analysis.getByRole('button', { name: 'Clear filters' }).click();
    await notebook.drop(
      `${markup}.csv`,
      `${header}\n2024-03-01,1,${markup},1,2024-03-01 09:00:00,${markup},${markup},1,,,,\n`,
    );
    await expectRows(analysis, 'Top sessions', [['1', markup, '1']]);
    const cell = await notebook.runSql(
      'by-hour',
      `SELECT search_keyword AS \`${markup}\` FROM user_visit_action`,
    );
    await expectRows(cell, 'Result', [[markup]]);
    await analysis.getByRole('table', { name: 'Top sessions' }).getByRole('button').click();
    await expect(page.getByRole('dialog').getByRole('heading')).toHaveText(`Session ${markup}`);
    await expect(page.locator('main img')).toHaveCount(0);
  });
});
