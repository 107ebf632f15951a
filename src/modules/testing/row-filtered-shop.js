// A random shop with `where`, `excludeUsers` and `excludeBots`, and what they keep in plain JavaScript.
import fc from 'fast-check';
import { anyShop } from './random-shop';

const eventOf = (a) =>
  a.pays.length > 0
    ? 'pay'
    : a.orders.length > 0
      ? 'order'
      : (a.click_category_id ?? a.click_product_id) !== null
        ? 'click'
        : 'other';

// Each is null for some rows, or cuts sessions apart.
const CONDITIONS = [
  ['page_id IN (0, 1, 3)', (a) => [0, 1, 3].includes(a.page_id)],
  ['NOT (city_id = 1) OR page_id = 2', (a) => (a.city_id !== null && a.city_id !== 1) || a.page_id === 2],
  ["event IN ('order', 'click')", (a) => ['order', 'click'].includes(eventOf(a))],
  ['seq % 3 <> 0', (a) => a.seq % 3 !== 0],
];

const BOTS = [
  { user_id: 1000, session_id: 'bot' },
  { user_id: null, session_id: 'guestbot' },
];

/** Two actions a second for a minute, on the day that every date range has. */
function scraping(bot, like) {
  return like.slice(0, 120).map((action, i) => {
    const ms = Date.UTC(2019, 6, 18, 5, 0, Math.floor(i / 2));
    const action_time = new Date(ms).toISOString().slice(0, 19).replace('T', ' ');
    return { ...action, ...bot, ms, action_time, date: '2019-07-18' };
  });
}

export const rowFilteredShop = fc
  .record({
    shop: anyShop,
    condition: fc.constantFrom(...CONDITIONS),
    excludeUsers: fc.uniqueArray(fc.nat(6), { minLength: 1, maxLength: 2 }),
  })
  .map(({ shop: { data, param }, condition: [where, holds], excludeUsers }) => {
    const added = BOTS.flatMap((bot) => scraping(bot, data.actions));
    const actions = [...data.actions, ...added].map((action, i) => ({ ...action, seq: i + 1 }));
    return {
      data: { ...data, actions },
      param: { ...param, where, excludeUsers, excludeBots: true },
      kept: (a) => holds(a) && !excludeUsers.includes(a.user_id) && a.seq <= data.actions.length,
    };
  });
