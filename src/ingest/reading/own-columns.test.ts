import { describe, expect, test } from 'vitest';
import { read, readAll } from '../testing/read';

const lines = (...rows) => `${rows.join('\n')}\n`;
const json = (rows) => lines(...rows.map((row) => JSON.stringify(row)));
const START = 'session_id,action_time,event';
const logOf = (names, ...cells) =>
  lines(`${START},${names}`, ...cells.map((each) => `s,1511658000,buy,${each}`));
const valuesOf = ({ extras }, name) => extras.map((row) => row[name] ?? null);

describe('own columns', () => {
  test('REES46 keeps every column, and its category code is the name', async () => {
    const { extras } = await read(
      lines(
        'event_time,event_type,product_id,category_id,category_code,brand,price,user_id,user_session',
        '2019-10-01 00:00:00 UTC,purchase,44,2053013552326770905,home.sofa,aqua,33.20,7,s',
      ),
    );
    expect(extras).toEqual([
      {
        event: 'purchase',
        price: 33.2,
        category_name: 'home.sofa',
        is_payment: true,
        event_time: '2019-10-01 00:00:00',
        event_type: 'purchase',
        product_id: 44,
        category_id: '2053013552326770905',
        category_code: 'home.sofa',
        brand: 'aqua',
        user_session: 's',
      },
    ]);
  });

  test.each([
    ['1', '2.5', 'DOUBLE', [1, 2.5]],
    ['7', '007', 'STRING', ['7', '007']],
    ['7', '99999999999999999999', 'STRING', ['7', '99999999999999999999']],
    ['9007199254740993', '0.5', 'STRING', ['9007199254740993', '0.5']],
    ['1.50', 'soon', 'STRING', ['1.50', 'soon']],
    ['', '3', 'BIGINT', [null, 3]],
    ['NA', '3', 'BIGINT', [null, 3]],
    ['NA', 'DE', 'STRING', ['NA', 'DE']],
    ['2024-01-02', '2024-01-02 03:00', 'TIMESTAMP', ['2024-01-02 00:00:00', '2024-01-02 03:00:00']],
    ['01/02/2024', '02/01/2024', 'STRING', ['01/02/2024', '02/01/2024']],
  ])('"%s" and, long after the first rows, "%s" are %s', async (early, late, type, values) => {
    const table = await read(logOf('x', ...new Array(250).fill(early), late));
    expect([table.types.x.toUpperCase(), valuesOf(table, 'x').slice(-2)]).toEqual([type, values]);
  });

  test('a name that is taken gets a suffix that is not', async () => {
    const { extras } = await read(
      logOf('seq,seq_2,Tag,tag,,session_key,price,app_version', '1,2,3,4,5,6,high,1.10'),
    );
    expect(extras).toEqual([
      {
        event: 'buy',
        is_payment: true,
        seq_3: 1,
        seq_2: 2,
        Tag: 3,
        tag_2: 4,
        _c7: 5,
        session_key_2: 6,
        price_2: 'high',
        app_version: '1.10',
      },
    ]);
  });

  test('the course layout has no more than its columns, whatever they are called', async () => {
    const { extras } = await read(
      lines('日期,会话id,时间,点击商品id,', '2019-07-17,s,2019-07-17 08:00:00,4,'),
    );
    expect(extras).toEqual([{}]);
  });

  test('an ad log has them too', async () => {
    const { extras } = await read(lines('time,province,city,uid,ad_id,price', '1511658000000,a,b,1,2,0.5'));
    expect(extras).toEqual([{ price: 0.5 }]);
  });

  test('one that is left out can still fill a field', async () => {
    const corrections = { leaveOut: ['category_code', '5', 'other'] };
    const { extras, warnings } = await read(logOf('category_code,email', 'sofa,a@b'), { corrections });
    expect(extras).toEqual([{ event: 'buy', is_payment: true, category_name: 'sofa' }]);
    expect(warnings).toContainEqual(expect.stringContaining('could not leave out "other"'));
  });

  test('JSON keys that come late are kept, and fill roles', async () => {
    const view = { session_id: 's', time: 1511658000, event: 'view' };
    const paid = { ...view, event: 'buy', sku: 5, price: 2.5, shop: { name: 'a' } };
    const { records, extras } = await read(
      json([...new Array(300).fill({ ...view, padding: 'x'.repeat(5000) }), paid]),
    );
    expect(records.at(-1).pay_product_ids).toBe('5');
    expect(extras.at(-1)).toMatchObject({ price: 2.5, 'shop.name': 'a' });
  });

  test('several files give the union of their columns', async () => {
    const files = [logOf('a,b', '1,2'), logOf('B,price', 'x,3')];
    const { extras } = await readAll(
      files.map((text, i) => ({ name: `${i}.csv`, content: new Blob([text]) })),
    );
    expect(extras).toEqual([
      { event: 'buy', is_payment: true, a: 1, b: '2' },
      { event: 'buy', is_payment: true, b: 'x', price: 3 },
    ]);
  });
});

describe('amounts', () => {
  test.each([
    [
      ['"$1,299.00"', '-$5', 'USD 7', '¥8元', "CHF 1'200.50"],
      [1299, -5, 7, 8, 1200.5],
    ],
    [
      ['1.299', '"12,50 €"', '"1 000,5"'],
      [1299, 12.5, 1000.5],
    ],
    [
      ['"1,299"', '1.299', '12.5'],
      [1299, 1.299, 12.5],
    ],
    [
      ['3', '4', '1.2.3', 'N/A'],
      [3, 4, null, null],
    ],
  ])('%j are prices', async (cells, prices) => {
    expect(valuesOf(await read(logOf('单价', ...cells)), 'price')).toEqual(prices);
  });

  test('a decimal mark that only a late row shows holds for the first too', async () => {
    const table = await read(logOf('price', ...new Array(250).fill('1.299'), '"0,5"'));
    expect(valuesOf(table, 'price')[0]).toBe(1299);
  });

  test('an open mark and a text are reported', async () => {
    const { warnings } = await read(logOf('price', '"1,299"', '5', 'free'));
    expect(warnings.join('\n')).toMatch(/left empty in 1 row.*"free"[^]*1,299 is read as 1299/);
  });

  test('a line total is not multiplied again', async () => {
    const amounts = async (names, corrections) => {
      const [{ price, quantity }] = (await read(logOf(names, '30,3,10'), { corrections })).extras;
      return [price, quantity];
    };
    expect(await amounts('Revenue (EUR),qty,x')).toEqual([30, undefined]);
    expect(await amounts('revenue,qty,unit_price')).toEqual([10, 3]);
    expect(await amounts('revenue,qty,x', { mapping: { price: 'x' } })).toEqual([10, 3]);
  });
});

test('ids that mean "none" are missing, and counted', async () => {
  const { records, types, warnings } = await read(
    lines(
      'user_id,session_id,time,sku,keyword',
      'NA,s,1511658000,(not set),NA',
      '-,s,1511658000,0,',
      '0,-1,1511658000,0,',
    ),
  );
  expect(
    records.map((row) => [row.user_id, row.session_id, row.click_product_id, row.search_keyword]),
  ).toEqual([
    [undefined, 's', undefined, 'NA'],
    [undefined, 's', 0, undefined],
    [0, undefined, 0, undefined],
  ]);
  expect(types.user_id.toUpperCase()).toBe('BIGINT');
  expect(warnings.join()).toContain('user_id in 2 rows ("NA"), session_id in 1 row ("-1")');
});

test("a spreadsheet's serial dates are times in the log's zone", async () => {
  const content = lines(
    'session_id;time;page',
    's;45366;a',
    's;45366,41667;a',
    's;45366.3750028935;a',
    's;12345;a',
  );
  const { records, warnings } = await read(content, { corrections: { timeZone: '+01:00' } });
  expect(records.map(({ action_time }) => action_time)).toEqual([
    '2024-03-14 23:00:00',
    '2024-03-15 09:00:00',
    '2024-03-15 08:00:00.25',
  ]);
  expect(warnings.join()).toContain('serial dates');
});
