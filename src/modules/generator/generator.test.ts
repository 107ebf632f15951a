import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { rowsOf, toJson } from '../../engine';
import { planTables } from './plan';
import { generatorSources } from './sources';

function generate(settings, timeZone = 'UTC') {
  const tables = planTables(settings, timeZone).map(({ name, source: { source, schema, partitions } }) => {
    const batches = partitions.flatMap((part) => generatorSources[source](part));
    for (const { columns } of batches) expect(columns.map((c) => c.type)).toEqual(schema.map((f) => f.type));
    const record = (row) =>
      Object.fromEntries(schema.map((f, i) => [f.name, toJson(row[i], f.type, timeZone)]));
    return [name, batches.flatMap(rowsOf).map(record)];
  });
  return Object.fromEntries(tables);
}

function groupBy(rows, key) {
  const groups = new Map();
  for (const row of rows) {
    const value = typeof key === 'string' ? row[key] : key(row);
    if (value !== null) (groups.get(value) ?? groups.set(value, []).get(value)).push(row);
  }
  return groups;
}

/** The share of the rows with a value that the most frequent values have. */
function topShare(rows, column, count) {
  const sizes = [...groupBy(rows, column).values()].map((group) => group.length).sort((a, b) => b - a);
  const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
  return sum(sizes.slice(0, count)) / sum(sizes);
}

const seconds = (row) => Date.parse(`${row.action_time}Z`) / 1000;
const ids = (list) => list?.split(',').map(Number) ?? [];
const descends = (numbers) => numbers.every((n, i) => n > 0 && (i === 0 || n < numbers[i - 1]));

describe('a shop without skew', () => {
  const shop = generate({ actions: 50_000, seed: 1 });
  const actions = shop.user_visit_action;
  const sessions = [...groupBy(actions, 'session_id').values()];

  test('has a week of days, with quiet nights and busy evenings', () => {
    expect(groupBy(actions, 'date').size).toBe(7);
    const hours = groupBy(actions, (row) => row.action_time.slice(11, 13));
    expect(hours.size).toBe(24);
    expect(hours.get('21').length).toBeGreaterThan(5 * hours.get('04').length);
  });

  test('has sessions of one user and city each, with ids like the course', () => {
    for (const rows of sessions) {
      expect(rows[0].session_id).toMatch(/^[0-9a-f]{32}$/);
      expect(groupBy(rows, (row) => `${row.user_id} ${row.city_id}`).size).toBe(1);
    }
  });

  test.each([
    [
      'visit',
      [0, 3, 6, 9, 30, 60, 180, 600, 1800, Infinity],
      (rows) => seconds(rows.at(-1)) - seconds(rows[0]),
    ],
    ['step', [3, 6, 9, 30, 60, Infinity], (rows) => rows.length],
  ])('fills every %s length bucket', (_, limits, length) => {
    const buckets = groupBy(sessions, (rows) => limits.find((limit) => length(rows) <= limit));
    for (const limit of limits) expect(buckets.get(limit).length / sessions.length).toBeGreaterThan(0.005);
  });

  test('has popular products and categories, and no hot key', () => {
    expect(topShare(actions, 'click_product_id', shop.product_info.length / 10)).toBeGreaterThan(0.4);
    expect(topShare(actions, 'click_category_id', 4)).toBeGreaterThan(0.35);
    expect(groupBy(actions, 'search_keyword').size).toBeGreaterThan(50);
    expect(topShare(actions, 'click_product_id', 1)).toBeLessThan(0.08);
    expect(topShare(actions, 'user_id', 1)).toBeLessThan(0.02);
    expect(topShare(actions, 'session_id', 1)).toBeLessThan(0.01);
  });

  test('has a funnel that narrows, by sessions and by page splits', () => {
    const flow = [1, 2, 3, 4, 5, 6, 7];
    const depths = sessions.map((rows) => rows.reduce((n, row) => n + (row.page_id === flow[n]), 0));
    expect(flow.map((step) => depths.filter((depth) => depth >= step).length)).toSatisfy(descends);
    const splits = sessions.flatMap((rows) =>
      rows.slice(1).map((row, i) => `${rows[i].page_id}>${row.page_id}`),
    );
    const counts = groupBy(splits, (split) => split);
    expect(flow.slice(1).map((page) => counts.get(`${page - 1}>${page}`).length)).toSatisfy(descends);
  });

  test('orders what was clicked, and pays for what was ordered', () => {
    for (const rows of sessions) {
      const categories = new Map(rows.map((row) => [row.click_product_id, row.click_category_id]));
      rows.forEach((row, i) => {
        if (row.order_product_ids) {
          const expected = ids(row.order_product_ids).map((product) => categories.get(product));
          expect(ids(row.order_category_ids)).toEqual([...new Set(expected)]);
        }
        if (row.pay_product_ids) {
          const order = rows[i - 1];
          expect([row.pay_product_ids, row.pay_category_ids]).toEqual([
            order.order_product_ids,
            order.order_category_ids,
          ]);
        }
      });
    }
    expect(actions.filter((row) => ids(row.pay_category_ids).length > 1).length).toBeGreaterThan(10);
  });

  test('finds every id in its side table', () => {
    const users = groupBy(shop.user_info, 'user_id');
    const cities = groupBy(shop.city_info, 'city_id');
    const products = groupBy(shop.product_info, 'product_id');
    expect(
      actions.filter((row) => users.get(row.user_id)[0].city !== cities.get(row.city_id)[0].city_name),
    ).toEqual([]);
    expect([...groupBy(actions, 'click_product_id').keys()].filter((id) => !products.has(id))).toEqual([]);
    expect(shop.ad_log.filter((row) => users.get(row.user_id)[0].city !== row.city)).toEqual([]);
    expect(groupBy(shop.city_info, 'area').size).toBe(7);
    const statuses = groupBy(shop.product_info, (row) => JSON.parse(row.extend_info).product_status);
    expect([...statuses.keys()].sort()).toEqual([0, 1]);
  });

  test('logs ad impressions and fewer clicks, in time order', () => {
    const events = groupBy(shop.ad_log, 'event');
    expect([events.get('impression').length / 4, events.get('click').length]).toSatisfy(descends);
    const times = shop.ad_log.map((row) => row.time);
    expect(times).toEqual(times.toSorted());
  });
});

describe('a shop of eight weeks', () => {
  const shop = generate({ actions: 50_000, weeks: 8 });
  const actions = shop.user_visit_action;
  const people = actions.filter((row) => row.user_id > 6);
  const sessions = [...groupBy(people, 'session_id').values()];
  const has = (event) => (rows) => rows.some((row) => row.event === event);
  const dayOf = (row) => (Date.parse(row.date) - Date.parse('2025-06-02')) / 86_400_000;
  const weekOf = (row) => Math.floor(dayOf(row) / 7);

  test('grows over whole weeks, with busy weekends and one sale', () => {
    const days = groupBy(people, dayOf);
    const weeks = groupBy(people, weekOf);
    expect([days.size, weeks.size]).toEqual([56, 8]);
    expect(weeks.get(7).length).toBeGreaterThan(1.25 * weeks.get(0).length);
    expect(days.get(12).length).toBeGreaterThan(1.2 * days.get(8).length);
    expect(days.get(30).length).toBeGreaterThan(1.5 * days.get(37).length);
    expect([...groupBy(people, (row) => row.campaign && weekOf(row)).keys()].sort()[0]).toBe(4);
    expect(actions.filter((row) => !row.action_time.startsWith(row.date))).toEqual([]);
  });

  test('has bounces, and a funnel that narrows', () => {
    const reached = ['view', 'cart', 'checkout', 'purchase'].map((step) => sessions.filter(has(step)).length);
    expect(reached).toSatisfy(descends);
    expect(sessions.filter((rows) => rows.length === 1).length / sessions.length).toBeCloseTo(0.3, 1);
  });

  test.each([
    ['device', 'desktop', 'mobile'],
    ['channel', 'email', 'social'],
  ])('converts differently by %s', (column, better, worse) => {
    const segments = groupBy(sessions, (rows) => rows[0][column]);
    const rate = (name) => segments.get(name).filter(has('purchase')).length / segments.get(name).length;
    expect(rate(better)).toBeGreaterThan(1.4 * rate(worse));
  });

  test('keeps fewer of its users as the weeks pass', () => {
    const cohorts = [...groupBy(people, 'user_id').values()].filter(([first]) => weekOf(first) < 3);
    const back = (later) =>
      cohorts.filter((rows) => rows.some((row) => weekOf(row) === weekOf(rows[0]) + later));
    expect([0, 1, 2, 5].map((later) => back(later).length)).toSatisfy(descends);
  });

  test('has a row for each item bought, which was in the cart, under the name in product_info', () => {
    const names = new Map(shop.product_info.map((row) => [String(row.product_id), row.product_name]));
    const baskets = sessions.filter(has('purchase')).map((rows) => {
      const bought = rows.filter((row) => row.event === 'purchase');
      for (const { pay_product_ids: id, product_name, price, quantity } of bought) {
        expect(rows.map((row) => row.order_product_ids)).toContain(id);
        expect([product_name, price * quantity > 0]).toEqual([names.get(id), true]);
      }
      return bought.map((row) => row.product_name);
    });
    const share = (among) =>
      among.filter((items) => items.includes('Dewbell conditioner')).length / among.length;
    expect(share(baskets.filter((items) => items.includes('Dewbell shampoo')))).toBeGreaterThan(
      5 * share(baskets),
    );
  });

  test('has a crawler and a scraper, with a few percent of the rows', () => {
    const crawled = actions.filter((row) => row.user_agent.includes('Googlebot'));
    expect([...groupBy(crawled, 'user_id').keys()]).toEqual([5]);
    const minutes = groupBy(actions, (row) => `${row.user_id} ${row.action_time.slice(0, 16)}`);
    expect(
      new Set([...minutes.values()].filter((rows) => rows.length >= 60).map(([row]) => row.user_id)),
    ).toEqual(new Set([6]));
    expect(1 - people.length / actions.length).toBeCloseTo(0.04, 1);
  });

  test('has an ad log with a busy last hour, and one user to ban', () => {
    const times = shop.ad_log.map((row) => row.time);
    expect(times).toEqual(times.toSorted());
    expect(times.filter((time) => time.startsWith('2025-07-27 21:')).length / times.length).toBeCloseTo(
      0.5,
      2,
    );
    const clicks = groupBy(shop.ad_log, (row) =>
      row.event === 'click' ? `${row.user_id} ${row.ad_id}` : null,
    );
    expect([...clicks].filter(([, rows]) => rows.length >= 100).map(([key]) => key)).toEqual(['7 9']);
  });

  test('finds every user in user_info', () => {
    const users = groupBy(shop.user_info, 'user_id');
    expect([...actions, ...shop.ad_log].filter((row) => !users.has(row.user_id))).toEqual([]);
  });

  test('takes the shares for hot keys, the bot and guests', () => {
    const rows = generate({ actions: 5000, weeks: 2, skew: 0.4, bot: 0.1, guests: 0.2 }).user_visit_action;
    expect(topShare(rows, 'session_id', 1)).toBeCloseTo(0.3, 1);
    expect(rows.filter((row) => [2, 3, 4].includes(row.user_id)).length / 5000).toBeCloseTo(0.2, 1);
    expect(groupBy(rows, 'user_id').get(0).length / 5000).toBeCloseTo(0.2, 1);
  });
});

test.each([0.2, 0.6, 1])('a skew of %s goes to hot users, products and cities and a bot session', (skew) => {
  const { user_visit_action: actions, ad_log: ads } = generate({ actions: 25_000, skew });
  expect(topShare(actions, 'user_id', 4)).toBeCloseTo(skew, 1);
  expect(topShare(actions, 'session_id', 1)).toBeCloseTo(skew / 2, 1);
  expect(topShare(actions, 'click_product_id', 3)).toBeGreaterThanOrEqual(skew);
  expect(topShare(actions, 'city_id', 2)).toBeGreaterThanOrEqual(skew + (1 - skew) / 3);
  expect(topShare(ads, 'user_id', 4)).toBeCloseTo(skew, 1);
});

test.each([0.3, 0.9, 1])('a share of %s goes to the guests, or to the bot', (share) => {
  const shop = generate({ actions: 12_000, guests: share });
  for (const rows of [shop.user_visit_action, shop.ad_log])
    expect(groupBy(rows, 'user_id').get(0).length / rows.length).toBeCloseTo(share, 1);
  expect(topShare(shop.user_visit_action, 'session_id', 1)).toBeLessThan(0.02);
  expect(topShare(shop.user_visit_action, 'click_product_id', 1)).toBeLessThan(0.1);
  const crawled = generate({ actions: 12_000, bot: share }).user_visit_action;
  expect(topShare(crawled, 'session_id', 1)).toBeCloseTo(share, 1);
});

test('the shares add up, and each guest id has a row in user_info', () => {
  const shop = generate({ actions: 12_000, skew: 0.1, bot: 0.2, guests: 0.7, guestIds: 2 });
  const byUser = groupBy(shop.user_visit_action, 'user_id');
  for (const [id, share] of [
    [0, 0.35],
    [-1, 0.35],
    [1, 0.25],
  ])
    expect(byUser.get(id).length / 12_000).toBeCloseTo(share, 1);
  expect(shop.user_info.filter(({ name }) => name === 'guest').map((row) => row.user_id)).toEqual([0, -1]);
});

// Users' notebooks and tests depend on these rows.
test.each([
  [{ actions: 3000 }, '935006ddf261daae3bd3b4673577d486'],
  [{ actions: 12_000, seed: 3, skew: 0.6 }, '6281e0db3dadf5c194038dd1088f4b29'],
])('%j gives the rows that it always has', (settings, digest) => {
  expect(
    createHash('md5')
      .update(JSON.stringify(generate(settings)))
      .digest('hex'),
  ).toBe(digest);
});

test.each([1, 2, 7, 10_001])('gives exactly %i actions, numbered from 1', (actions) => {
  for (const weeks of [undefined, 13]) {
    const rows = generate({ actions, weeks, skew: 0.3 }).user_visit_action;
    expect(rows.map((row) => row.seq)).toEqual(Array.from({ length: actions }, (_, i) => i + 1));
  }
});

test('the seed alone decides the rows', () => {
  const rows = generate({ actions: 500, seed: 5 });
  expect(generate({ actions: 500, seed: 5 })).toEqual(rows);
  for (const seed of [6, -5, 5 + 2 ** 32]) {
    expect(generate({ actions: 500, seed }).user_visit_action).not.toEqual(rows.user_visit_action);
  }
});

test.each([undefined, 13])('with weeks=%s, days and hours are those of the session time zone', (weeks) => {
  const shop = generate({ actions: 2000, weeks }, 'America/Los_Angeles');
  expect(shop).toEqual(generate({ actions: 2000, weeks }));
  expect(shop.user_visit_action.filter((row) => !row.action_time.startsWith(row.date))).toEqual([]);
});

test.each([
  [{}, '`actions` must be a whole number from 1 to 100,000,000, but got undefined.'],
  [{ actions: 0 }, '`actions` must be'],
  [{ actions: '5' }, "but got '5'"],
  [{ actions: 5, seed: 0.5 }, '`seed` must be'],
  [{ actions: 5, weeks: 14 }, '`weeks` must be a whole number from 1 to 13'],
  [{ actions: 5, skew: 1.5 }, '`skew` must be a share from 0 to 1'],
  [{ actions: 5, skew: NaN }, '`skew` must be'],
  [{ actions: 5, guests: -0.1 }, '`guests` must be a share from 0 to 1'],
  [{ actions: 5, skew: 0.5, guests: 0.6 }, 'add up to at most 1, but got 0.6'],
  [{ actions: 5, guestIds: 0 }, '`guestIds` must be a whole number from 1 to 100'],
  [{ actions: 5, sead: 1 }, 'Did you mean `seed`?'],
])('refuses %j', (settings, message) => {
  expect(() => planTables(settings, 'UTC')).toThrow(message);
});
