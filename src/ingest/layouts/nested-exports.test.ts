import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { read as readTable } from '../testing/read';

/** With the roles and the own columns in its records. */
async function read(content, options) {
  const table = await readTable(content, options);
  return { ...table, records: table.records.map((record, i) => ({ ...record, ...table.extras[i] })) };
}

const jsonLines = (...records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');
const csv = (...rows) =>
  rows.map((cells) => `${cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join()}\n`).join('');
const revenueOf = (records) =>
  records
    .filter(({ is_payment }) => is_payment)
    .reduce((sum, { price, quantity = 1 }) => sum + price * quantity, 0);
const SECONDS = 1_700_000_000;
const TIME = '2023-11-14 22:13:20';

describe("GA4's export", () => {
  const param = (key, value) => ({
    key,
    value: {
      string_value: typeof value === 'string' ? value : null,
      int_value: typeof value === 'string' ? null : value,
    },
  });
  const item = (item_id, price, quantity) => ({
    item_id,
    item_name: `Tea ${item_id}`,
    item_category: 'Teas',
    item_variant: '(not set)',
    price,
    quantity,
  });
  const event = (event_name, user_pseudo_id, items = []) => ({
    event_timestamp: SECONDS * 1e6 + 5,
    event_name,
    user_pseudo_id,
    event_params: [param('ga_session_id', 9), param('page_location', 'https://shop.example/teas?utm=x#top')],
    user_ltv: { revenue: 70 },
    device: { category: 'mobile' },
    items,
  });
  const PURCHASE = event('purchase', 'b', [item('A', 2.5, 2), item('B', 7, 1)]);
  const EVENTS = [event('page_view', 'a'), event('view_item', 'b', [item('A', 2.5, 1)]), PURCHASE];
  const READ = [
    { action_time: `${TIME}.000005`, session_id: 'a.9', page_id: '/teas', 'device.category': 'mobile' },
    {
      session_id: 'b.9',
      click_product_id: 'A',
      click_category_id: 'Teas',
      product_name: 'Tea A',
      price: 2.5,
    },
    { pay_product_ids: 'A,B', pay_category_ids: 'Teas,Teas', quantity: 3, price: 4 },
  ];

  test('as JSON Lines has a row for each event, and sessions within users', async () => {
    const { records, warnings } = await read(jsonLines(...EVENTS));
    expect(records).toMatchObject(READ);
    expect(records[2]).not.toHaveProperty('product_name');
    expect([revenueOf(records), warnings]).toEqual([12, []]);
  });

  test('as Parquet is read alike', async () => {
    const leaf = (name, type) => ({ name, type, repetition_type: 'OPTIONAL' });
    const text = (name) => ({ ...leaf(name, 'BYTE_ARRAY'), converted_type: 'UTF8' });
    const struct = (name, ...fields) => [
      { name, repetition_type: 'OPTIONAL', num_children: fields.length },
      ...fields.flat(),
    ];
    const list = (name, ...fields) => [
      { name, repetition_type: 'OPTIONAL', num_children: 1, converted_type: 'LIST' },
      { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
      ...struct('element', ...fields),
    ];
    const columns = [
      leaf('event_timestamp', 'DOUBLE'),
      text('event_name'),
      text('user_pseudo_id'),
      list('event_params', text('key'), struct('value', text('string_value'), leaf('int_value', 'INT32'))),
      struct('device', text('category')),
      list(
        'items',
        ...['item_id', 'item_name', 'item_category'].map(text),
        leaf('price', 'DOUBLE'),
        leaf('quantity', 'INT32'),
      ),
    ];
    const content = parquetWriteBuffer({
      schema: [{ name: 'root', num_children: columns.length }, ...columns.flat()],
      columnData: columns
        .map((column) => [column].flat()[0].name)
        .map((name) => ({ name, data: EVENTS.map((each) => each[name]) })),
    });
    expect((await read(content)).records).toMatchObject(READ);
    expect((await read(content, { table: 'plain' })).types.items).toMatch(/^array<struct/);
  });

  test('as pandas saves it is read alike', async () => {
    const python = (value) =>
      typeof value === 'object'
        ? JSON.stringify(value).replaceAll('"', "'").replaceAll('null', 'None')
        : String(value);
    const content = csv(Object.keys(PURCHASE), ...EVENTS.map((each) => Object.values(each).map(python)));
    expect((await read(content)).records).toMatchObject(READ);
  });

  test('has the revenue of a purchase that comes long after its first records', async () => {
    const { records } = await read(jsonLines(event('page_view', 'a')).repeat(4000) + jsonLines(PURCHASE));
    expect([records.at(-1).pay_product_ids, revenueOf(records)]).toEqual(['A,B', 12]);
  });

  test("does not multiply an order's total by its quantity, and clicks on one product at a time", async () => {
    const { records } = await read(
      jsonLines(
        { ...event('purchase', 'a', [item('A', null, 4)]), ecommerce: { purchase_revenue: 10 } },
        event('view_item', 'a', [item('A', 1, 1), item('B', 1, 1)]),
      ),
    );
    expect([revenueOf(records), records[1].click_product_id]).toEqual([10, 'A']);
  });

  test('as a plain table keeps its lists', async () => {
    const { records } = await read(jsonLines(PURCHASE, PURCHASE), { table: 'plain' });
    expect(JSON.parse(records[0].event_params)).toEqual(PURCHASE.event_params);
  });
});

const POSTHOG = { $session_id: 's', $current_url: 'https://shop.example/#/cart?x=1', plan: 'pro' };
const SEGMENT = { anonymousId: 'a', timestamp: `${TIME}Z`, context: { page: { path: '/teas' } } };
const AMPLITUDE = { event_time: TIME, event_type: 'Product Viewed', session_id: SECONDS * 1000 };

test.each([
  [
    'Mixpanel',
    jsonLines({
      event: 'Product Added',
      properties: {
        time: SECONDS,
        distinct_id: 'd',
        $current_url: 'https://shop.example',
        sku: 'A',
        category: 'Teas',
      },
    }),
    [{ action_time: TIME, user_id: 'd', page_id: '/', order_product_ids: 'A', order_category_ids: 'Teas' }],
  ],
  ...[
    jsonLines({ event: '$pageview', distinct_id: 'd', timestamp: TIME, properties: POSTHOG }),
    jsonLines({ event: '$pageview', distinct_id: 'd', timestamp: TIME, properties: JSON.stringify(POSTHOG) }),
    csv(
      ['event', 'properties', 'distinct_id', 'timestamp'],
      ['$pageview', JSON.stringify(POSTHOG, null, 1), 'd', TIME],
    ),
  ].map((content) => [
    'PostHog',
    content,
    [{ user_id: 'd', session_id: 's', page_id: '/#/cart', event: '$pageview', 'properties.plan': 'pro' }],
  ]),
  [
    'Segment',
    jsonLines(
      { ...SEGMENT, type: 'page', properties: { category: 'Shop', name: 'Teas' } },
      {
        ...SEGMENT,
        type: 'track',
        event: 'Order Completed',
        userId: 'u',
        properties: { total: 99, products: [{ product_id: 'A', name: 'Assam', price: 3, quantity: 2 }] },
      },
    ),
    [
      { event: 'page', page_id: '/teas', anonymous_id: 'a' },
      {
        event: 'Order Completed',
        user_id: 'u',
        pay_product_ids: 'A',
        product_name: 'Assam',
        price: 3,
        quantity: 2,
      },
    ],
  ],
  [
    'Amplitude',
    jsonLines(
      {
        ...AMPLITUDE,
        device_id: 'd',
        event_properties: { '[Amplitude] Page Path': '/teas', $productId: 'A' },
      },
      { ...AMPLITUDE, device_id: 'e', event_properties: {} },
      { ...AMPLITUDE, device_id: 'f', session_id: -1 },
    ),
    [
      { user_id: 'd', session_id: 'd.1700000000000', page_id: '/teas', click_product_id: 'A' },
      { session_id: 'e.1700000000000' },
      expect.not.objectContaining({ session_id: expect.anything() }),
    ],
  ],
  [
    'Umami',
    `session_id,visit_id,url_path,event_type,event_name,distinct_id,created_at\nv,s,/,1,,,${TIME}\nv,s,/,2,signup,,${TIME}`,
    [
      { user_id: 'v', session_id: 's', page_id: '/', event: 'pageview' },
      { user_id: 'v', event: 'signup' },
    ],
  ],
  [
    'an unknown export with a list of names and values',
    jsonLines({
      ts: SECONDS,
      action: 'purchase',
      actor: { visitor_id: 'v' },
      referrer: { url: 'https://search.example/q' },
      tags: [
        { name: 'session_id', value: 's' },
        { name: 'url', value: 'https://shop.example/pay' },
      ],
      line_items: [
        { id: 1, price: 2 },
        { id: 2, price: 4 },
      ],
    }),
    [{ user_id: 'v', session_id: 's', page_id: '/pay', pay_product_ids: '1,2', price: 3, quantity: 2 }],
  ],
])('%s is read without help', async (_, content, records) => {
  expect((await read(content)).records).toMatchObject(records);
});

test('a long file with JSON in a column keeps its line numbers, and sets broken JSON aside', async () => {
  const row = (properties) => csv(['$pageview', 'd', TIME, properties]);
  const good = row(`{"$session_id": "s",\n"text": "${'x'.repeat(3000)}"}`).repeat(400);
  const { rows, files } = await read(`event,distinct_id,timestamp,properties\n${good}${row('{"a": ')}`);
  expect(rows).toHaveLength(400);
  expect(files[0].setAside).toMatchObject([{ line: 802, cause: 'its "properties" is not valid JSON' }]);
});
