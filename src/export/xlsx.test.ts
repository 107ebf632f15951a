import { strFromU8, unzipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { expect, test } from 'vitest';
import type { Sheet } from './sheet';
import { xlsxFile } from './xlsx';

async function readBack(sheets: Sheet[]) {
  const file = await xlsxFile(sheets);
  const parts = unzipSync(new Uint8Array(await file.arrayBuffer()));
  return {
    sheets: await readWorkbook(file, { trim: false }),
    part: (name: string) => strFromU8(parts[`xl/${name}.xml`]),
  };
}

const column = (name: string, type: string | undefined, ...values: Sheet['rows'][number]): Sheet => ({
  name,
  columns: [{ name, type }],
  rows: values.map((value) => [value]),
});

const valuesOf = async (sheet: Sheet) =>
  (await readBack([sheet])).sheets[0].data.slice(1).map(([value]) => value);

test('long ids, lists and digits in text stay text', async () => {
  expect(await valuesOf(column('category_id', 'bigint', '2053013555631882655', 7))).toEqual([
    '2053013555631882655',
    '7',
  ]);
  expect(await valuesOf(column('user_id', 'bigint', 123456789012))).toEqual(['123456789012']);
  expect(await valuesOf(column('pay_ids', undefined, '101,205', '007', '1e5'))).toEqual([
    '101,205',
    '007',
    '1e5',
  ]);
  expect(await valuesOf(column('list', 'array<int>', [101, 205]))).toEqual(['[101,205]']);
});

test('numbers are numbers, unless they would lose digits', async () => {
  expect(await valuesOf(column('user_id', 'bigint', 42))).toEqual([42]);
  expect(await valuesOf(column('rate', 'double', 0.31466666666666665, 'NaN'))).toEqual([
    0.31466666666666665,
    'NaN',
  ]);
  expect(await valuesOf(column('sum', 'decimal(38,2)', '12.50', '12345678901234567.89'))).toEqual([
    12.5,
    '12345678901234567.89',
  ]);
});

test('dates are dates, on the clock that the page shows', async () => {
  expect(await valuesOf(column('day', undefined, '2024-03-04'))).toEqual([new Date('2024-03-04Z')]);
  expect(await valuesOf(column('at', 'timestamp', '2024-03-04 06:00:00', '1850-01-01 00:00:00'))).toEqual([
    new Date('2024-03-04T06:00Z'),
    '1850-01-01 00:00:00',
  ]);
  expect(await valuesOf(column('code', 'string', '2024-03-04'))).toEqual(['2024-03-04']);
});

test('nothing becomes a formula, or is lost to XML', async () => {
  const texts = ['=1+1', '+SUM(A1)', '@x', '-2+3', ' <b>&"数据" '];
  const { sheets, part } = await readBack([column('=head', 'string', ...texts, 'a\u0001_x0041_')]);
  expect(sheets[0].data.flat().slice(0, -1)).toEqual(['=head', ...texts]);
  expect(part('worksheets/sheet1')).not.toMatch(/<f[ >]/);
  expect(part('sharedStrings')).toContain('a_x0001__x005F_x0041_');
  await expect(async () => xlsxFile([column('long', 'string', 'x'.repeat(32_768))])).rejects.toThrow(
    '32,767',
  );
});

test('sheets get names that Excel takes', async () => {
  const long = 'Users who were active: by cohort / week';
  const { sheets } = await readBack([long, long, 'History', '?'].map((name) => column(name, 'int', 1)));
  expect(sheets.map(({ sheet }) => sheet)).toEqual([
    'Users who were active  by cohor',
    'Users who were active  by coh 2',
    'History 2',
    'Sheet',
  ]);
});
