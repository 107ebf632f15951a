import { afterAll, expect, test } from 'vitest';
import { importFiles } from '../../ingest';
import { fileOf, startImportingEngine } from '../../ingest/testing';
import { runAnalysis } from '..';

const engine = await startImportingEngine();
afterAll(() => engine.close());
engine.session.settings.set('spark.sql.shuffle.partitions', '2');

// `slot`, `salt` and `clicked` are also names in the strategies' SQL.
const HEADER =
  'event_time,event_type,user_id,user_session,product_id,category_id,device.kind,slot,salt,clicked,User-Agent';
const EVENTS = ['view', 'view', 'cart', 'view', 'purchase'];
const ROWS = Array.from({ length: 180 }, (_, i) => ({
  time: new Date(Date.UTC(2024, 0, 1 + (i % 9), 10, i)).toISOString(),
  event: EVENTS[i % 5],
  user: i % 6 === 5 ? '' : i % 6,
  session: `s${i % 18}`,
  product: i % 4,
  category: i % 7,
  device: ['phone', 'desktop', '', 'tablet', 'phone', 'phone', 'desktop'][i % 7],
  ...{ slot: i, salt: i, clicked: i },
  agent: i % 18 === 2 ? 'Googlebot/2.1' : 'Mozilla/5.0 (X11; Linux x86_64) Firefox/125.0',
}));
const FILTERS = { where: "`device.kind` IN ('phone', 'desktop')", excludeUsers: '1,99', excludeBots: true };
const isKept = ({ device, user, agent }) =>
  ['phone', 'desktop'].includes(device) && user !== 1 && !/bot/.test(agent);

const RUNS = [
  ['trends', { breakdown: 'device.kind' }, 'tuned'],
  ['trends', { breakdown: 'device.kind', categoryIds: '1' }, 'baseline'],
  ['funnel', { steps: ['view', { where: "event = 'cart' AND slot > 9" }], window: 864_000 }, 'tuned'],
  ['retention', { interval: 'day' }, 'tuned'],
  ['paths', { categoryIds: '1' }, 'tuned'],
  ['hot-products', { categoryIds: '1' }, 'custom-partitioner'],
];

async function results(rows, filters) {
  const lines = [HEADER, ...rows.map((row) => Object.values(row).join())];
  await importFiles(engine, [{ name: 'events.csv', content: new Blob([lines.join('\n')]) }]);
  const all = [];
  for (const [module, param, strategy] of RUNS) {
    const { tables } = await runAnalysis(engine, module, { ...param, ...filters }, { strategy });
    all.push(Object.values(tables).map((table) => table.map((row) => ({ ...row, task_id: 0 }))));
  }
  return all;
}

test('an analysis with filters on rows gives what it does on a log of only those rows', async () => {
  const filtered = await results(ROWS, FILTERS);
  expect(filtered.map(([first]) => first.length)).not.toContain(0);
  expect(filtered).toEqual(await results(ROWS.filter(isKept), {}));
});

test('conditions know the event of a log that has no column for it', async () => {
  const action = { session_id: 's', user_id: 1, action_time: '2019-07-17 10:00:00' };
  await importFiles(engine, [
    fileOf('user_visit_action', [
      { ...action, search_keyword: 'tea' },
      { ...action, click_product_id: 1 },
      { ...action, pay_product_ids: '1' },
    ]),
  ]);
  const steps = ["event <> 'pay'", "event = 'pay'"].map((where) => ({ where }));
  const unitsWith = async (where) =>
    (await runAnalysis(engine, 'funnel', { steps, where })).tables.funnel.map(({ units }) => units);
  expect(await unitsWith("event <> 'click'")).toEqual([1, 1]);
  expect(await unitsWith("event <> 'pay'")).toEqual([1, 0]);
});
