// The advisor's fixes and the modules' strategies, compared on a real engine.
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { advise, createEngine } from '../../engine';
import { testPlatform } from '../../engine/testing';
import { NODE_STREAM_HOST } from '../../host/stream/node-stream-host';
import { shufflebookOver } from '../../host/driver/shufflebook';
import { RunLog } from '../state/run-log';
import { fixSource } from './fix-source';

const ONCE = '--- runs repeats=1 warmups=0\n';
const adviceOn = (events) => advise(new RunLog().add(events).records());
let book;

beforeAll(async () => {
  const platform = await testPlatform(
    fileURLToPath(new URL('../../host/executor/node-executor.ts', import.meta.url)),
  );
  book = shufflebookOver(await createEngine(platform, { 'spark.executor.instances': '2' }), NODE_STREAM_HOST);
  await book.sql(
    `CREATE TABLE log AS SELECT id, if(id % 4 = 0, string(id % 99), "o'bot\\n$") AS who FROM range(40000)`,
  );
});
afterAll(() => book.close());

async function tryFix(kind, source) {
  await book.sql(source, { group: kind });
  const advice = adviceOn(await book.events(kind)).find((one) => one.kind === kind);
  const { variants } = await book.compare(ONCE + fixSource(advice, { kind: 'sql', source }));
  await book.sql('RESET');
  expect(variants.map(({ error }) => error)).toEqual([undefined, undefined]);
  expect(variants.map(({ events }) => adviceOn(events).map((one) => one.kind))).toEqual([[kind], []]);
  return variants[1];
}

test('dropping a hot key ends the skew, and changes the result', async () => {
  const fixed = await tryFix(
    'skew',
    `SET spark.sql.adaptive.enabled = false;
     SET spark.sql.shuffle.partitions = 6;
     SELECT max(n) FROM (SELECT rank() OVER (PARTITION BY who ORDER BY id) AS n FROM log)`,
  );
  expect(fixed.sameResult).toBe(false);
});

test('caching a view ends the repetition, and keeps the result', async () => {
  const fixed = await tryFix(
    'repeated',
    `CREATE TEMP VIEW sums AS SELECT who, sum(id) AS s FROM log GROUP BY who;
     SELECT max(s) FROM sums;
     SELECT min(s) FROM sums`,
  );
  expect(fixed.sameResult).toBe(true);
});

test('all strategies but one agree on skewed data', async () => {
  const { variants } = await book.compare(
    `${ONCE}--- data actions=3000 skew=0.5\n--- strategies module=hot-products`,
  );
  expect(variants.filter(({ sameResult }) => !sameResult).map(({ name }) => name)).toEqual([
    'filter-hot-keys',
  ]);
}, 240_000);

test.each(['sessions', 'page-flow', 'hot-products', 'ads'])(
  'the advisor is quiet about the tuned %s',
  async (module) => {
    if (!(await book.tables()).some(({ name }) => name === 'ad_log'))
      await book.generate({ actions: 100_000 });
    const param = module === 'page-flow' ? { targetPageFlow: '1,2,3' } : {};
    expect(adviceOn((await book.run(module, param)).events)).toEqual([]);
  },
  120_000,
);
