// Random logs around a change of the clocks, with tied times, missing users, and sessions that are named like users.
import fc from 'fast-check';
import { expect } from 'vitest';
import { importFiles } from '../../ingest';
import { dropAllTables, fileOf } from '../../ingest/testing';
import { runAnalysis } from '../index';
import { BEHAVIOUR, behaviourTables, localTime } from './behaviour-reference';

const CLOCK_CHANGES = [
  ['Europe/Berlin', '2021-10-31T01:00Z'], // an hour twice, before a new week and month
  ['America/Sao_Paulo', '2018-11-04T03:00Z'], // a day without its midnight
  ['Australia/Lord_Howe', '2023-09-30T15:30Z'], // half an hour skipped
  ['Asia/Kolkata', '2024-03-31T18:30Z'], // no change, but hours that begin at half past
  ['America/Sao_Paulo', '2018-02-18T02:00Z'], // back over midnight
  ['America/New_York', '2024-03-10T07:00Z'], // an hour skipped
  ['Australia/Lord_Howe', '2024-04-06T15:00Z'], // half an hour twice
  ['Pacific/Apia', '2011-12-30T10:00Z'], // a day skipped
  ['Antarctica/Troll', '2023-10-29T01:00Z'], // back into an earlier hour
];

const INTERVALS = ['hour', 'day', 'week', 'month'];
const USERS = [0, 1, 2, 3, 4, 5].map((id) => ({ user_id: id, age: 8 + (id % 3), sex: id % 3 ? 'f' : 'm' }));

/** It is given to a run as its text. */
const condition = (text, test) => ({ toJSON: () => text, test });
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 3 });
const rarely = (arbitrary) =>
  fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary });

const LAYOUTS = {
  course: {
    events: ['view', 'click', 'order', 'pay', 'search'],
    breakdowns: ['city_id', 'event', 'age', 'sex'],
    conditions: [condition('city_id IN (1, 2)', ({ city_id }) => [1, 2].includes(city_id))],
    columns: ({ event }) => ({
      paid: event === 'pay',
      search_keyword: ['search', 'click'].includes(event) ? 'tea' : null,
      click_category_id: ['click', 'order'].includes(event) ? 0 : null,
      order_product_ids: ['order', 'pay'].includes(event) ? '1,2' : null,
      pay_category_ids: event === 'pay' ? '3' : null,
    }),
    file: (actions) => fileOf('user_visit_action', actions),
  },
  events: {
    hasPrice: true,
    events: ['view', 'fav', 'cart', 'purchase', 'buy'],
    breakdowns: ['item.brand', 'price', 'event', 'age'],
    conditions: [
      condition('price > 0.15', ({ price }) => price > 0.15),
      condition("`item.brand` <> 'b'", (action) => action['item.brand'] === 'a'),
    ],
    columns: ({ event, city_id }) => ({
      paid: ['purchase', 'buy'].includes(event),
      'item.brand': ['a', 'a', 'b'][city_id] ?? null,
    }),
    file(actions) {
      const names = 'action_time user_id session_id event page_id price quantity item.brand'.split(' ');
      const lines = [names, ...actions.map((action) => names.map((name) => action[name]))];
      return { name: 'log.csv', table: 'user_visit_action', content: new Blob([lines.join('\n')]) };
    },
  },
};

function anySession(events) {
  const action = fc.record({
    event: fc.constantFrom(...events),
    seconds: fc.constantFrom(0, 0, 0.5, 60, 60, 600, 1800, 3600, 4000),
    isGuest: fc.nat(7).map((n) => n === 0),
    page_id: fc.option(fc.nat(2)),
    city_id: fc.option(fc.nat(3)),
    price: fc.option(fc.constantFrom(0.1, 0.2, 19.99, 1_000_000.07)),
    quantity: fc.option(fc.integer({ min: 1, max: 3 })),
    place: fc.nat(1000),
  });
  return fc.record({
    user: fc.option(fc.nat(7), { freq: 4 }),
    halfHours: fc.integer({ min: -5, max: 4 }),
    days: fc.constantFrom(0, 0, 0, 0, 1, -2, 9),
    actions: fc.array(action, { minLength: 1, maxLength: 9 }),
  });
}

function anyParameters({ events, breakdowns, conditions }) {
  const [event, where] = [fc.constantFrom(...events), fc.constantFrom(...conditions)];
  const step = fc.oneof(event, fc.record({ page: fc.nat(2) }), fc.record({ event: maybe(event), where }));
  return fc.record({
    where: rarely(where),
    excludeUsers: rarely(fc.constant([1, 7])),
    sex: rarely(fc.constant('f')),
    breakdown: maybe(fc.constantFrom(...breakdowns)),
    steps: fc.array(step, { minLength: 2, maxLength: 4 }),
    unit: fc.constantFrom('user', 'session'),
    window: fc.constantFrom(0, 60, 1800, 3600, 86_400, 1_000_000),
    startEvent: maybe(event),
    returnEvent: maybe(event),
    depth: fc.integer({ min: 1, max: 5 }),
    start: maybe(fc.nat(2)),
  });
}

/** The nth case, for a seed. The layout, the clock change and the interval go in turn, so a few cases cover them. */
export function behaviourCase(seed, n) {
  const layout = Object.values(LAYOUTS)[n % 2];
  const [zone, change] = CLOCK_CHANGES[n % CLOCK_CHANGES.length];
  const anySessions = fc.array(anySession(layout.events), { minLength: 30, maxLength: 30 });
  const [[sessions, param]] = fc.sample(fc.noBias(fc.tuple(anySessions, anyParameters(layout))), {
    seed: seed + n,
    numRuns: 1,
  });
  const rows = sessions.flatMap(({ user, halfHours, days, actions }, i) =>
    actions.map(({ seconds, isGuest, ...action }) => {
      const ms = Date.parse(change) + (days * 86_400 + halfHours * 1800 + seconds) * 1000;
      const times = { ms, action_time: new Date(ms).toISOString(), date: localTime(ms, zone).slice(0, 10) };
      const who = { user_id: isGuest ? null : user, session_id: String(i) };
      return { ...action, ...times, ...who, ...layout.columns(action) };
    }),
  );
  const actions = rows.sort((a, b) => a.place - b.place).map((row, seq) => ({ ...row, seq }));
  const startDate = n % 5 === 4 ? localTime(Date.parse(change), zone).slice(0, 10) : undefined;
  return {
    data: { actions, users: USERS, zone, hasPrice: layout.hasPrice },
    files: [layout.file(actions), fileOf('user_info', USERS)],
    param: { ...param, startDate, interval: n % 2 === 0 ? 'hour' : INTERVALS[1 + (((n - 1) / 2) % 3)] },
  };
}

/** Imports the case, and expects each strategy of each analysis to give the reference's rows. */
export async function checkBehaviour(engine, { data, files, param }) {
  await dropAllTables(engine);
  engine.session.settings.set('spark.sql.session.timeZone', data.zone);
  await importFiles(engine, files);
  const given = JSON.parse(JSON.stringify(param));
  for (const module of Object.keys(BEHAVIOUR)) {
    const expected = behaviourTables(module, data, param);
    for (const strategy of ['tuned', 'baseline']) {
      const { tables } = await runAnalysis(engine, module, given, { strategy });
      for (const [name, rows] of Object.entries(expected)) {
        const columns = Object.keys(rows[0] ?? {});
        const lines = (some) => some.map((row) => JSON.stringify(row, columns)).sort();
        const about = `${name} by ${strategy} in ${data.zone} with ${JSON.stringify(param)}`;
        expect(lines(tables[name]), about).toEqual(lines(rows));
      }
    }
  }
}
