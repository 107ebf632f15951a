// The shipped notebook's figures, against the same figures worked out in plain JavaScript.
import { readFileSync } from 'node:fs';
import { createShufflebook } from 'shufflebook';
import { afterAll, expect, test } from 'vitest';
import { MODULES } from '../modules';
import { parseNotebook } from '../notebook/document/notebook-file';
import { runCell } from './notebook-cells';

const book = await createShufflebook({ conf: { 'spark.executor.instances': '1' } });
afterAll(() => book.close());

const { cells: shipped } = parseNotebook(readFileSync('static-data/notebooks/customers.md', 'utf8'), MODULES);
const recordsOf = ({ columns, rows }) =>
  rows.map((row) => Object.fromEntries(columns.map((name, i) => [name, row[i]])));
const groupBy = (rows, keyOf) =>
  new Map([...new Set(rows.map(keyOf))].map((key) => [key, rows.filter((row) => keyOf(row) === key)]));
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

/** Each cell's rows, with the inputs named in `knobs` set. */
async function run(knobs = {}) {
  const cells = shipped.map((cell) =>
    cell.id in knobs
      ? { ...cell, source: JSON.stringify({ ...JSON.parse(cell.source), value: knobs[cell.id] }) }
      : cell,
  );
  const results = {};
  for (const cell of cells.filter(({ kind }) => kind === 'sql' || kind === 'chart'))
    results[cell.id] = recordsOf((await runCell(book, cells, cell, {})).result);
  return results;
}

function scoredCustomers(log, days) {
  const end = Math.max(...log.map((row) => Date.parse(row.date)));
  const daysAgo = (row) => (end - Date.parse(row.date)) / 86_400_000;
  const payments = log.filter((row) => row.pay_product_ids && daysAgo(row) < days);
  const customers = [...groupBy(payments, (row) => String(row.user_id))].map(([customer_id, rows]) => {
    const items = sum(rows.map((row) => row.quantity ?? row.pay_product_ids.split(',').length));
    const cents = sum(rows.map((row) => Math.round(100 * row.price) * row.quantity));
    return {
      customer_id,
      days_since_order: Math.min(...rows.map(daysAgo)),
      orders: new Set(rows.map((row) => row.session_id)).size,
      items,
      revenue: 'price' in rows[0] ? cents / 100 : null,
    };
  });
  const fifthsBelow = (customer, measure) =>
    Math.floor(
      (5 * customers.filter((other) => measure(other) < measure(customer)).length) / customers.length,
    );
  return customers.map((customer) => ({
    ...customer,
    r: 5 - fifthsBelow(customer, (c) => c.days_since_order),
    f: 1 + fifthsBelow(customer, (c) => c.orders),
    m: 1 + fifthsBelow(customer, (c) => c.revenue ?? c.items),
  }));
}

function expectRules(rules, allBaskets, largest) {
  const baskets = allBaskets.map((items) => [...new Set(items)]).filter((items) => items.length <= largest);
  const holding = (...names) => baskets.filter((items) => names.every((name) => items.includes(name))).length;
  const pairs = baskets.flatMap((items) =>
    items.flatMap((a) => items.filter((b) => a < b).map((b) => `${a} ${b}`)),
  );
  expect(pairs.length).toBeGreaterThan(20);
  expect(rules.map((rule) => [rule.bought, rule.also_bought].sort().join(' ')).sort()).toEqual(
    [...new Set(pairs)].sort(),
  );
  for (const rule of rules) {
    const [a, b, both] = [
      holding(rule.bought),
      holding(rule.also_bought),
      holding(rule.bought, rule.also_bought),
    ];
    expect([rule.baskets, a <= b]).toEqual([both, true]);
    expect(Math.abs(rule['support, %'] - (100 * both) / baskets.length)).toBeLessThan(0.0051);
    expect(Math.abs(rule['confidence, %'] - (100 * both) / a)).toBeLessThan(0.051);
    expect(Math.abs(rule.lift - (both * baskets.length) / (a * b))).toBeLessThan(0.051);
  }
}

async function generated(settings) {
  await book.generate(settings);
  return recordsOf(await book.sql('SELECT * FROM user_visit_action'));
}

function expectCustomers({ members, segments }, expected) {
  const byId = (a, b) => a.customer_id.localeCompare(b.customer_id);
  expect(members.toSorted(byId)).toMatchObject(expected.toSorted(byId));
  expect(sum(segments.map((row) => row.customers))).toBe(expected.length);
  const champions = expected.filter(({ r, f, m }) => Math.min(r, f, m) >= 4);
  expect(segments.find((row) => row.segment === 'Champions').customers).toBe(champions.length);
}

test('with prices and names, it scores by revenue and pairs products by name', async () => {
  const log = await generated({ actions: 6000, weeks: 8 });
  const results = await run();
  expectCustomers(results, scoredCustomers(log, 365));
  const orders = groupBy(
    log.filter((row) => row.event === 'purchase'),
    (row) => row.session_id,
  );
  expectRules(
    results.rules,
    [...orders.values()].map((rows) => rows.map((row) => row.product_name)),
    50,
  );
});

test("in the course's layout it scores by items, and leaves out large baskets", async () => {
  const log = await generated({ actions: 12_000 });
  const results = await run({
    days: 6,
    level: 'categories',
    basket: "all of a customer's orders",
    largest: 2,
  });
  expect(results.payments[0]).toMatchObject({
    revenue: null,
    'spending is measured in': expect.stringMatching(/^items/),
  });
  expectCustomers(results, scoredCustomers(log, 6));
  const payments = log.filter((row) => row.pay_category_ids && row.date > '2025-06-02');
  const baskets = [...groupBy(payments, (row) => row.user_id).values()].map((rows) =>
    rows.flatMap((row) => row.pay_category_ids.split(',').map((id) => `category ${id}`)),
  );
  expectRules(results.rules, baskets, 2);
  const tooLarge = baskets.filter((items) => new Set(items).size > 2).length;
  expect([results.baskets[0]['too large'], tooLarge > 0]).toEqual([tooLarge, true]);
});

test('a log without payments gives no rows, and says why', async () => {
  await book.generate({ actions: 1 });
  const { payments, members, rules } = await run({ names: 'product_info' });
  expect([payments[0]['spending is measured in'], members, rules]).toEqual([
    expect.stringContaining('no payments'),
    [],
    [],
  ]);
});
