// The advisor's fixes and the modules' strategies, compared on a real engine.
import { describe, expect, test } from 'vitest';
import { testSeed } from '../../engine/testing/seed';
import { MODULES } from '../../modules';
import {
  adviceOn,
  AGGREGATES,
  expectSkewMended,
  JOIN_TYPES,
  openBook,
  sampleChoices,
  SETTINGS,
  skewedAggregate,
  skewedJoin,
  tryFix,
} from './testing/skewed-queries';

const SEED = testSeed(1);
const book = await openBook();
await book.sql(`
  CREATE TABLE log AS SELECT id, if(id % 4 = 0, id % 499, 7) AS who, id % 2 AS odd FROM range(0, 24000, 1, 4);
  CREATE TABLE people AS SELECT id AS person, id % 2 AS parity, id % 9 AS town FROM range(500);
  CREATE TABLE towns AS SELECT id AS town_id FROM range(9)`);

describe('on seeded data', () => {
  const joins = JOIN_TYPES.flatMap((type) =>
    ['left', 'right'].flatMap((hotSide) =>
      Object.keys(SETTINGS).map((settings) => ({ type, hotSide, settings })),
    ),
  );
  const choices = sampleChoices(SEED, joins.length);

  test.each(joins.map((join, i) => ({ ...choices[i], ...join })))(
    'a $type join, hot on its $hotSide with a $key key, under $settings settings',
    async (join) => {
      const fixes = await expectSkewMended(book, skewedJoin(join));
      // Only a broadcast, or a filter of NULL keys, spares a join the skew.
      if (join.type === 'FULL' || (join.settings !== 'default' && join.key !== 'null'))
        expect(fixes).toBeDefined();
      if (fixes) expect(fixes).not.toEqual([]);
    },
  );

  const aggregates = Object.keys(AGGREGATES).flatMap((name) =>
    ['default', 'no AQE'].map((settings) => ({ name, settings })),
  );
  test.each(aggregates.map((one, i) => ({ ...choices[i], ...one })))(
    '$name, with a $key key, under $settings settings',
    async (one) =>
      expect(await expectSkewMended(book, skewedAggregate(one, AGGREGATES[one.name]))).toEqual([
        'Two phases',
      ]),
  );
});

const ALL = ['AQE skew join', 'Broadcast', 'Salt the key'];

test.each([
  ['a join by commas', 'SELECT sum(id * town) FROM log, people WHERE who = person AND id > town', ALL],
  [
    'computed keys',
    'SELECT sum(id * town) FROM log l JOIN people p ON l.who + 1 = p.person + 1',
    ALL,
    '= 8 (',
  ],
  [
    'a subquery without a name',
    'SELECT sum(id) FROM log JOIN (SELECT person FROM people) ON who = person',
    ALL,
  ],
  [
    'two keys',
    'SELECT sum(id * town) FROM log JOIN people ON odd = parity AND person = who',
    ALL,
    '= 1, 7 (',
  ],
  [
    'the second join of three tables',
    'SELECT sum(hash(*)) FROM (SELECT p.*, l.* FROM towns JOIN people p ON town_id = town JOIN log l ON person = who)',
    ['AQE skew join', 'Salt the key'],
  ],
  [
    'a join in a view of the cell',
    'CREATE TEMP VIEW v AS SELECT * FROM log FULL JOIN people ON who = person; -- 火锅 🍲\n SELECT sum(hash(*)) FROM v',
    ['Salt the key'],
  ],
  [
    'a join whose other side is an aggregate',
    'SELECT sum(id * n) FROM log JOIN (SELECT person, count(*) n FROM people GROUP BY 1) ON who = person',
    ['Salt the key'],
  ],
  [
    'a FULL join with more than its keys',
    'SELECT count(*) FROM log FULL JOIN people ON who = person AND id > town',
    [],
  ],
  ['a star inside a function', 'SELECT sum(hash(*)) FROM log FULL JOIN people ON who = person', []],
  [
    'two joins on one key',
    'SELECT sum(id * a.town * b.parity) FROM log JOIN people a ON who = a.person JOIN people b ON who = b.person',
    [],
  ],
  ['a rank', 'SELECT sum(n) FROM (SELECT rank() OVER (PARTITION BY who ORDER BY id) AS n FROM log)', []],
  ['a repartition alone', 'SELECT * FROM log DISTRIBUTE BY who', []],
])('the fixes for %s', async (_, query, fixes, named = '= 7 (') => {
  expect(await expectSkewMended(book, { source: `${SETTINGS['no AQE']}\n${query}`, named })).toEqual(fixes);
});

test('a join that became a broadcast only after its shuffle is advised as a join', async () => {
  const source = `
    SELECT a.k, count(*) FROM (SELECT if(id % 5 < 4, 'bot', string(id)) AS k FROM range(0, 60000, 1, 4)) a
    JOIN (SELECT if(id = 0, 'bot', string(id)) AS k FROM range(2000000) WHERE id % 1000 = 0) b ON a.k = b.k
    GROUP BY a.k`;
  const settings = `SET spark.sql.autoBroadcastJoinThreshold = 100k; SET spark.sql.shuffle.partitions = 8;`;
  const fixes = await expectSkewMended(book, { source: settings + source, named: 'k = "bot"' });
  expect(fixes).toEqual(['Broadcast', 'Salt the key']);
});

test('caching a view ends the repetition', async () => {
  const { variants } = await tryFix(
    book,
    'repeated',
    `CREATE TEMP VIEW sums AS SELECT who, sum(id) AS s FROM log GROUP BY who;
     SELECT max(s) FROM sums;
     SELECT min(s) FROM sums`,
  );
  expect(variants.map(({ events }) => adviceOn(events).map(({ kind }) => kind))).toEqual([['repeated'], []]);
});

test('all strategies but one agree on skewed data', async () => {
  const { variants } = await book.compare(
    '--- runs repeats=1 warmups=0\n--- data actions=3000 skew=0.5\n--- strategies module=hot-products',
  );
  expect(variants.filter(({ sameResult }) => !sameResult).map(({ name }) => name)).toEqual([
    'filter-hot-keys',
  ]);
}, 240_000);

test.each([...MODULES.map((module) => [module, {}]), ['page-flow', { targetPageFlow: '1,2,3' }]])(
  'the advisor is quiet about the default strategy of %s, given %j',
  async (module, param) => {
    if (!(await book.tables()).some(({ name }) => name === 'ad_log'))
      await book.generate({ actions: 200_000 });
    expect(adviceOn((await book.run(module, param, { group: 'one for all runs' })).events)).toEqual([]);
  },
  120_000,
);
