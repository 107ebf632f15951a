import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ShufflebookError } from '../../engine';
import { read, readAll } from '../testing/read';

const HEADER =
  'date user_id session_id page_id action_time search_keyword click_category_id click_product_id ' +
  'order_category_ids order_product_ids pay_category_ids pay_product_ids city_id';
const CELLS = [
  ['2019-07-17', '0', 's1', '3', '2019-07-17 8:05:09', '火锅', '-1', '-1', 'null', 'NULL', '\\N', '', '0'],
  ['2019-07-17', '7', 's2', '0', '2019-07-17 23:59:59.25', 'null', '0', '0', '1,0', '5, 6', '', '', '2'],
];
const ROWS = [
  ['2019-07-17', 0, 's1', 3, '2019-07-17 08:05:09', '火锅', null, null, null, null, null, null, 0, 1],
  ['2019-07-17', 7, 's2', 0, '2019-07-17 23:59:59.25', null, 0, 0, '1,0', '5,6', null, null, 2, 2],
];

const quote = (cell) => `"${cell.replaceAll('"', '""')}"`;
const text = (lines, delimiter = '\t', end = '\n') =>
  lines
    .map(
      (cells) =>
        cells.map((c) => (c.includes(delimiter) && delimiter !== '_' ? quote(c) : c)).join(delimiter) + end,
    )
    .join('');
const withCell = (index, value) => CELLS[0].with(index, value);
const utf16 = (content) => Buffer.from(content, 'utf16le');

describe('the action log', () => {
  test.each(['\x01', '\t', ',', '_', ';', '|'])(
    'is read with the delimiter %j, header or none',
    async (delimiter) => {
      for (const lines of [CELLS, [HEADER.split(' '), ...CELLS]]) {
        expect(await read(text(lines, delimiter))).toMatchObject({
          name: 'user_visit_action',
          rows: ROWS,
          warnings: [],
        });
      }
    },
  );

  test.each(
    Object.entries({
      CRLF: text(CELLS, '\t', '\r\n'),
      CR: text(CELLS, '\t', '\r'),
      'no last line end': text(CELLS).trimEnd(),
      'a byte-order mark': `\ufeff${text(CELLS)}`,
      'UTF-16LE': utf16(`\ufeff${text(CELLS, '\t', '\r\n')}`),
      'UTF-16BE without a mark': utf16(text(CELLS)).swap16(),
      'empty rows': `\n${text(CELLS, '\t', '\n\t\t\n\n')}`,
      'padded cells': text(CELLS.map((cells) => cells.map((cell) => ` ${cell}  `))),
      'every cell quoted': text(CELLS.map((cells) => cells.map(quote))),
      'a delimiter after each line': text(CELLS, '\t', '\t\n'),
      'columns in another order and case': text(
        [HEADER.toUpperCase().split(' '), ...CELLS].map((c) => c.toReversed()),
      ),
      gzip: gzipSync(text(CELLS)),
      'slashes in dates': text(CELLS).replaceAll('2019-07-17', '2019/7/17'),
    }),
  )('is the same with %s', async (_, content) => {
    expect(await read(content)).toMatchObject({ rows: ROWS, warnings: [] });
  });

  test('may lack city_id', async () => {
    const { rows } = await read(text(CELLS.map((cells) => cells.slice(0, 12))));
    expect(rows).toEqual(ROWS.map((row) => row.with(12, null)));
  });

  test('has times in the session zone, unless they name their own', async () => {
    const lines = [withCell(4, '2019-07-17 08:00:00'), withCell(4, '2019-07-17T08:00:00-01:30')];
    const { rows } = await read(text(lines), { timeZone: 'Asia/Shanghai' });
    expect(rows.map((row) => row[4])).toEqual(['2019-07-17 00:00:00', '2019-07-17 09:30:00']);
  });

  test.each([
    ['9223372036854775807', 'bigint'],
    ['9223372036854775808', 'string'],
    ['007', 'string'],
    ['-0', 'string'],
  ])('keeps the id %s whole, as a %s', async (id, type) => {
    const { rows, types } = await read(text([CELLS[1], withCell(1, id)]));
    expect([rows[1][1], types.user_id, types.page_id]).toEqual([id, type, 'bigint']);
  });

  test('takes the type of an id from its lists too, but not from lines set aside', async () => {
    const { types } = await read(text([CELLS[1], withCell(10, '4,x'), withCell(1, 'x').with(4, 'noon')]));
    expect(types).toMatchObject({
      click_category_id: 'string',
      click_product_id: 'bigint',
      user_id: 'bigint',
    });
  });

  test('warns of ids that a spreadsheet has rounded', async () => {
    expect((await read(text([withCell(1, '2.05E+18')]))).warnings).toEqual([
      expect.stringMatching(/user_id holds "2.05E\+18"/),
    ]);
  });

  test('does not join lines at stray quotes', async () => {
    const { rows } = await read(text([withCell(5, '"new'), CELLS[1], withCell(5, 'screen 15"')]));
    expect(rows.map((row) => row[5])).toEqual(['"new', null, 'screen 15"']);
  });

  test('sets bad lines aside, each with its number and cause', async () => {
    const bad = [
      ['cut', 'short'],
      withCell(4, '2019-02-30 10:00:00'),
      withCell(2, 'null'),
      HEADER.split(' '),
    ];
    const lines = [['My log'], HEADER.split(' '), ...CELLS, ...bad, ...CELLS];
    const { rows, warnings } = await read(text(lines), { pieceBytes: 50 });
    expect(rows.map((row) => row.at(-1))).toEqual([1, 2, 3, 4]);
    expect(warnings).toEqual([
      'file.txt: set aside the text above the header, which is on line 2.',
      'file.txt: set aside 4 of 8 lines. Line 5: it has 2 fields, not 13. ' +
        'Line 6: action_time is "2019-02-30 10:00:00", not a time such as 2019-07-17 08:05:09. ' +
        'Line 7: session_id is missing. Line 8: it repeats the header.',
    ]);
  });

  test('numbers the rows of a folder by file name, passing over markers and empty parts', async () => {
    const path = mkdtempSync(join(tmpdir(), 'ingest-'));
    onTestFinished(() => rmSync(path, { recursive: true }));
    mkdirSync(join(path, 'b'));
    const files = {
      'b/part-0': text([CELLS[1]], ','),
      a: text([CELLS[0]]),
      c: '',
      _SUCCESS: 'x',
      '.a.crc': '\0',
    };
    for (const [name, content] of Object.entries(files)) writeFileSync(join(path, name), content);
    expect((await readAll([{ name: 'log', content: { path } }])).rows).toEqual(ROWS);
  });
});

describe('detection', () => {
  test.each([
    ['user_info', 'x.txt', '0\x01user0\x01name0\x0119\x01cook\x01city9\x01male\n'],
    ['user_info', 'x.txt', '0,user0,Li,19,cook,Wuhan\n'],
    ['product_info', 'cities.txt', '1\t商品_1\t自营\n2\t商品_2\t第三方\n'],
    ['product_info', 'x.csv', '1,Tea,"{""product_status"":0}"\n'],
    ['city_info', 'products.txt', '0\tBeijing\tChina North\n1\tSanya\tChina South\n'],
    ['city_info', 'cities.csv', '1,Oslo,Norway\n2,Lund,Sweden\n'],
    ['ad_log', 'x.log', '1516609143867 6 7 64 16\n'],
    ['my_prices', 'My prices.csv', 'id,name,price\n1,Tea,2.5\n'],
  ])('finds %s in %s', async (table, name, content) => {
    expect((await read(content, { name })).name).toBe(table);
  });

  test('reads an ad event, which is a click unless it says otherwise', async () => {
    const { rows } = await read('1516609143867,a,b,1,2,impression\n1516609143000,a,b,1,2,\n');
    expect(rows).toEqual([
      ['2018-01-22 08:19:03.867', 'a', 'b', 1, 2, 'impression', 1],
      ['2018-01-22 08:19:03', 'a', 'b', 1, 2, 'click', 2],
    ]);
  });

  test('warns when a file is given as the wrong one of two tables', async () => {
    const { warnings } = await read('1\t北京\t华北\n', { table: 'product_info' });
    expect(warnings).toEqual(['file.txt: it was read as product_info, but looks like city_info.']);
  });

  const actions = { table: 'user_visit_action' };
  test.each([
    [/does not show whether it is product_info or city_info/, '1,Oslo,Norway\n2,Lund,Sweden\n', {}],
    [/not an action log.*Line 1 starts with "Dear reader"/, 'Dear reader\nthis is a letter\n', {}],
    [/has 12 or 13 fields.*has 5 fields/, '1,2,3,4,5\n', actions],
    [
      /2 of 3 lines do not fit.*Line 1: date is "37\/07\/2019"/,
      text([withCell(0, '37/07/2019'), CELLS[1], ['x']]),
      actions,
    ],
    [
      /no column for these fields of city_info: city_id/,
      'code,name,area\n1,Oslo,North\n',
      { table: 'city_info' },
    ],
    [/needs a header/, '1,a\n2,b\n', { table: 'plain' }],
    [/names "a" twice/, 'a,A\n1,2\n', { table: 'plain' }],
    [/cannot name a table/, 'a\n1\n', { table: 'a; DROP' }],
    [/binary/, new Uint8Array(64), {}],
    [/it is empty/, '\n \n', {}],
    [/longer than 1 MiB/, `a,b\n${'x'.repeat(3 << 20)}`, { table: 'plain' }],
  ])('refuses with %s', async (message, content, options) => {
    await expect(read(content, options)).rejects.toMatchObject({
      kind: 'input',
      message: expect.stringMatching(message),
    });
  });
});

test('a plain table takes the narrowest type that all of a column fits', async () => {
  const content =
    'n,x,zip,ok,day,at,none,\n1,2,007,true,2020-01-02,2020-01-02,,a\n-5,1e3,12,FALSE,,2020-01-02 03:04:05,,b\n';
  const { types, rows } = await read(content, { table: 'plain', pieceBytes: 2 });
  expect(Object.entries(types).join(' ')).toBe(
    'n,bigint x,double zip,string ok,boolean day,date at,timestamp none,string _c7,string',
  );
  expect(rows).toEqual([
    [1, 2, '007', true, '2020-01-02', '2020-01-02 00:00:00', null, 'a'],
    [-5, 1000, '12', false, null, '2020-01-02 03:04:05', null, 'b'],
  ]);
});

const awkward = fc.string({
  unit: fc.constantFrom('a', ' ', ',', '"', '\n', '\r\n', '\r', '锅', '😀'),
  maxLength: 8,
});

test('quoted fields come back whole, wherever the pieces are cut', async () => {
  const table = fc.array(fc.tuple(awkward, awkward), { minLength: 1, maxLength: 12 });
  const cases = [table, fc.integer({ min: 1, max: 60 }), fc.constantFrom('\n', '\r\n', '\r'), fc.boolean()];
  const property = fc.asyncProperty(...cases, async (cells, pieceBytes, end, wide) => {
    const content = ['n,a,b', ...cells.map((row, i) => [i, ...row.map(quote)].join())].join(end);
    const { rows, warnings } = await read(wide ? utf16(`\ufeff${content}`) : content, {
      table: 't',
      pieceBytes,
    });
    expect(warnings).toEqual([]);
    expect(rows).toEqual(cells.map((row, i) => [i, ...row.map((cell) => cell || null)]));
  });
  await fc.assert(property, { seed: 2, numRuns: 200 });
});

test('a damaged file is read or refused alike, wherever the pieces are cut', async () => {
  const damage = fc.array(fc.tuple(fc.nat(500), awkward), { maxLength: 6 });
  const cases = [damage, fc.constantFrom(',', '\t', '_'), fc.integer({ min: 1, max: 200 })];
  const property = fc.asyncProperty(...cases, async (edits, delimiter, pieceBytes) => {
    const clean = text([...CELLS, ...CELLS, ...CELLS], delimiter);
    const content = edits.reduce((all, [at, insert]) => all.slice(0, at) + insert + all.slice(at + 1), clean);
    const refusal = (error) => (error instanceof ShufflebookError ? error.message : Promise.reject(error));
    expect(await read(content, { pieceBytes }).catch(refusal)).toEqual(await read(content).catch(refusal));
  });
  await fc.assert(property, { seed: 3, numRuns: 300 });
});

test.each([
  ['id;amount\n1;700\n2;1.400\n', /amount is read as text, since its "." or ","/],
  ['id,amount\n1,5\n2,6\nTotal,11\n', /id is read as text, since it holds "Total"/],
])('%j is kept as text, with a warning', async (content, warning) => {
  expect((await read(content, { table: 'plain' })).warnings).toEqual([expect.stringMatching(warning)]);
});

test('a title padded to the width of a side table does not become an id', async () => {
  const { types, rows, warnings } = await read('Our cities,,\n1,北京,华北\n2,上海,华东\n');
  expect([types.city_id, rows.length]).toEqual(['bigint', 2]);
  expect(warnings).toEqual([expect.stringContaining('Line 1: it looks like a title or a note')]);
});

test('one damaged line among many is set aside', async () => {
  const good = text(CELLS).repeat(60);
  const damaged = Buffer.from(text([withCell(5, '\xff')]), 'latin1');
  const { rows, warnings } = await read(Buffer.concat([Buffer.from(good), damaged, Buffer.from(good)]));
  expect(rows).toHaveLength(240);
  expect(warnings).toEqual([expect.stringContaining('Line 121: it has bytes that are not text')]);
});
