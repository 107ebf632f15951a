import { readFile } from 'node:fs/promises';
import { strToU8, zipSync } from 'fflate';
import { expect, expectRows, test } from './fixtures';

const HEADER = 'user_id;item_id;event;time\n';
const log = (name: string, lines: string) => ({
  name,
  mimeType: 'text/csv',
  buffer: Buffer.from(HEADER + lines),
});

test('files are previewed, corrected, imported and managed', async ({ notebook, page }) => {
  const { preview, report, data } = notebook;
  const figure = (name: string) => report.getByRole('group', { name }).getByRole('definition');
  await page.goto('/#/notebooks/sessions');

  await test.step('a zipped log asks about its dates, and reports what it held', async () => {
    const lines = '1;7;view;01/02/2024 09:00\n1;7;wish;01/02/2024 09:01\n=1+1\n2;8;view;03/02/2024 10:00\n';
    const buffer = Buffer.from(zipSync({ 'log.csv': strToU8(HEADER + lines), _SUCCESS: strToU8('ok') }));
    await notebook.choose({ name: 'logs.zip', mimeType: 'application/zip', buffer });
    await expect(preview.getByLabel('Separator')).toHaveValue(';');
    await preview.getByLabel('Time zone').selectOption('Asia/Shanghai');
    await expect(preview).toContainText('There is a question about');
    await expect(preview.getByRole('button', { name: 'Import' })).toBeDisabled();
    await preview.getByRole('button', { name: 'Day first' }).click();
    await expect(preview.getByLabel('Dates')).toHaveValue('day-first');
    await preview.getByLabel('wish').selectOption('order');
    await notebook.confirm('Import');
    await report.getByText('Details').click();
    await expect(figure('Rows read')).toHaveText('3');
    await expect(figure('Sessions')).toHaveText('2');
    await expect(figure('Time span')).toHaveText('2024-02-01 09:00:00 to 2024-02-03 10:00:00');
    const download = page.waitForEvent('download');
    await report.getByRole('button', { name: 'Download the lines set aside' }).click();
    expect(await readFile(await (await download).path(), 'utf8')).toMatch(/log\.csv",4,".*","'=1\+1"/);
  });

  await test.step('a file of that shape gets the same corrections, and can be appended', async () => {
    await page.reload();
    await notebook.choose(log('more.csv', '3;7;wish;04/02/2024 09:00\n'));
    await expect(preview.getByLabel('wish')).toHaveValue('order');
    await expect(preview).toContainText('You already have user_visit_action (3 rows)');
    await expect(preview.getByLabel('Count days and hours')).toHaveCount(0);
    await notebook.confirm('Append');
    await report.getByText('Details').click();
    await expect(figure('Time span')).toHaveText('2024-02-01 09:00:00 to 2024-02-04 09:00:00');
    await expect(figure('Sessions')).toHaveText('3');
  });

  await test.step('a nested export has its roles corrected and a column left out, and one user is doubted', async () => {
    const events = Array.from({ length: 60 }, (_, i) => ({
      event: 'Order Completed',
      properties: {
        time: 1_700_000_000 + i,
        distinct_id: 'guest',
        sku: 'A',
        cost: 2,
        email: 'x',
        plan: 'pro',
      },
    }));
    const buffer = Buffer.from(events.map((event) => JSON.stringify(event)).join('\n'));
    await notebook.choose({ name: 'export.jsonl', mimeType: 'application/json', buffer });
    await expect(preview.getByLabel('User', { exact: true })).toHaveValue('properties.distinct_id');
    await preview.getByLabel('Price', { exact: true }).selectOption('properties.cost');
    await expect(preview.getByText('Reading the files…')).toHaveCount(0);
    await preview.getByRole('checkbox', { name: 'properties.email' }).uncheck();
    await notebook.confirm('Replace');
    await expect(report.getByRole('alert')).toContainText('the user "guest" has 60 of its 60 rows');
    const stored = await page.evaluate(() =>
      shufflebook.sql('SELECT * FROM user_visit_action WHERE price = 2'),
    );
    expect(stored.rows).toHaveLength(60);
    expect(JSON.stringify(stored.columns)).toContain('properties.plan');
    expect(JSON.stringify(stored.columns)).not.toContain('properties.email');
  });

  await test.step('a Parquet file becomes a table, which is previewed, renamed and deleted', async () => {
    await notebook.pick('src/ingest/formats/testing/types.parquet');
    await data.getByRole('button', { name: 'types' }).click();
    const dialog = page.getByRole('dialog');
    await expectRows(dialog, 'First rows', [
      [
        '9007199254740993',
        '2024-03-01 17:00:00.123456',
        '1969-12-31',
        '-12,345,678,901,234,567,890.12',
        '[1,null,3]',
        '{"name":"火锅","open":true}',
        '{"7":1.5}',
        'pv',
      ],
      Array(8).fill('null'),
    ]);
    await dialog.getByRole('button', { name: 'Rename' }).click();
    await dialog.getByLabel('New name').fill('prices');
    // A cell that ends behind the dialog refreshes the list of tables, which must not undo the typing.
    await page.evaluate(() => shufflebook.sql('CREATE TABLE later AS SELECT 1 AS id'));
    await notebook.sqlCell('executors').getByRole('button', { name: 'Run' }).dispatchEvent('click');
    await expect(data.getByRole('button', { name: 'later' })).toBeVisible();
    await expect(dialog.getByLabel('New name')).toHaveValue('prices');
    await page.keyboard.press('Enter');
    await data.getByRole('button', { name: 'prices' }).click();
    await dialog.getByRole('button', { name: 'Delete' }).click();
    await dialog.getByRole('button', { name: 'Delete the table' }).click();
    await expect(data.getByRole('table', { name: 'Tables' }).getByRole('button')).toHaveText([
      'user_visit_action',
      'later',
    ]);
  });
});
