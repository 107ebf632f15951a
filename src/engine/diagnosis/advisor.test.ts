import { expect, test } from 'vitest';
import { openSparkContext } from '../driver/session/open-context';
import { startTestEngine } from '../testing/engine';
import { advise } from './advisor';

const { engine, run } = await startTestEngine();
await run(
  'CREATE TABLE facts AS SELECT id, id % 500 AS even, if(id % 5 < 3, 7, id % 500) AS hot FROM range(0, 40000, 1, 4)',
);
await run('CREATE TABLE names AS SELECT id AS k, id * 2 AS v FROM range(500)');

const PLAIN = { 'spark.sql.adaptive.enabled': false, 'spark.sql.shuffle.partitions': 6 };
const SHUFFLED = {
  ...PLAIN,
  'spark.sql.autoBroadcastJoinThreshold': -1,
  'spark.sql.files.minPartitionNum': 4,
  'spark.sql.files.openCostInBytes': '1k',
};
const windowBy = (key) =>
  `SELECT max(n) FROM (SELECT rank() OVER (PARTITION BY ${key} ORDER BY id) AS n FROM facts)`;
const joinOn = (key) => `SELECT sum(id + v) FROM facts JOIN names ON ${key} = k`;
const kinds = ({ advice }) => advice.map(({ kind }) => kind);

async function advised(work, conf = {}) {
  const [fork, group] = [engine.fork(), crypto.randomUUID()];
  for (const [key, value] of Object.entries(conf)) fork.session.settings.set(key, String(value));
  if (typeof work === 'string') for (const sql of work.split(';')) await fork.session.sql(sql, { group });
  else await work(await openSparkContext(fork.session.openRddContext({ group })));
  await fork.close();
  const of = (wanted) =>
    engine.log.events(group).flatMap(({ kind, record }) => (kind === wanted ? [record] : []));
  const records = { queries: of('query'), jobs: of('job'), stages: of('stage'), tasks: of('task') };
  return { ...records, advice: advise(records) };
}

async function expectCured(kind, sql, conf) {
  const found = (await advised(sql, conf)).advice.find((advice) => advice.kind === kind);
  expect(found).toBeDefined();
  expect(
    kinds(await advised(sql, { ...conf, ...found.fixes.find(({ rewrite }) => !rewrite).settings })),
  ).not.toContain(kind);
  return found;
}

test.each([
  [joinOn('even'), {}],
  [joinOn('hot'), {}],
  [windowBy('even'), PLAIN],
  [windowBy('id % 3'), PLAIN],
  ['SELECT hot, count(*) FROM facts GROUP BY hot ORDER BY 2', {}],
  ['SELECT even, sum(id) FROM facts GROUP BY even; SELECT even, max(id) FROM facts GROUP BY even', {}],
])('is quiet about %s', async (sql, conf) => {
  expect((await advised(sql, conf)).advice).toEqual([]);
});

test('names the skewed stage and its hot key, and logs the blocks', async () => {
  const { advice, stages, tasks } = await advised(windowBy('hot'), PLAIN);
  expect(advice).toMatchObject([
    { kind: 'skew', stageId: stages[1].stageId, fixes: [{ rewrite: { kind: 'window' } }] },
  ]);
  expect(advice[0].evidence).toContain('hot = 7 (about');
  const { hotKeys, blockBytes } = stages[0].shuffle;
  expect(Math.abs(hotKeys[0].rows / 24_000 - 1)).toBeLessThan(0.2);
  const written = tasks
    .filter(({ stageId }) => stageId === stages[0].stageId)
    .map(({ metrics }) => metrics.shuffleWriteBytes);
  expect(blockBytes.map((row) => row.reduce((a, b) => a + b))).toEqual(written);
});

test('the advice does not depend on the names of stages and operators, or on the text of plans', async () => {
  const { advice, ...records } = await advised(joinOn('hot'), SHUFFLED);
  const nameless = JSON.parse(JSON.stringify(records), (key, value) =>
    ['name', 'plan', 'detail'].includes(key) ? '' : value,
  );
  const gist = (all) => all.map(({ kind, remedy, fixes }) => [kind, remedy, fixes.map(({ name }) => name)]);
  expect(kinds({ advice })).toEqual(['skew', 'broadcast']);
  expect(gist(advise(nameless))).toEqual(gist(advice));
});

test('names the hot key of an RDD, and its uncached steps', async () => {
  const { advice, stages } = await advised(async (sc) => {
    const pairs = sc
      .parallelize([0, 1], 2)
      .flatMap(() => Array.from({ length: 9000 }, (_, i) => [i % 4 ? 'bot' : i, 1]));
    await pairs.groupByKey(4).count();
    await pairs.cache().count();
    await sc.stop();
  });
  expect(advice.map(({ evidence }) => evidence)).toEqual([expect.stringContaining('"bot" (about')]);
  expect(stages.map(({ uncachedRdds }) => uncachedRdds.length)).toEqual([1, 1, 0]);
});

test('its fix splits a skewed join', () => expectCured('skew', joinOn('hot'), SHUFFLED));

test('its fix broadcasts a small side, but never one that a join must keep', async () => {
  const { evidence } = await expectCured('broadcast', joinOn('even'), SHUFFLED);
  expect(evidence).toMatch(/40,000 rows .* only 500 /);
  expect(kinds(await advised('SELECT sum(id + v) FROM names LEFT JOIN facts ON even = k', SHUFFLED))).toEqual(
    [],
  );
});

test('its fix ends a spill', () =>
  expectCured('spill', windowBy('even'), { ...PLAIN, 'spark.executor.memory': '256k' }));

test('its fixes bring the number of tasks near that of the cores', async () => {
  await expectCured('many-tasks', 'SELECT v, count(*) FROM names GROUP BY v', {
    ...PLAIN,
    'spark.sql.shuffle.partitions': 100,
  });
  const wide =
    "SELECT max(n) FROM (SELECT rank() OVER (PARTITION BY even ORDER BY s) AS n FROM (SELECT even, lpad(id, 120, 'x') AS s FROM facts))";
  await expectCured('few-tasks', wide, { ...PLAIN, 'spark.sql.shuffle.partitions': 1 });
});

test('finds a view that is computed twice, unless it is cached', async () => {
  const view = 'CREATE TEMP VIEW sums AS SELECT even, sum(id) AS s FROM facts GROUP BY even';
  const reads = 'SELECT max(s) FROM sums; SELECT min(s) FROM sums';
  expect((await advised(`${view}; ${reads}`)).advice).toMatchObject([
    { kind: 'repeated', fixes: [{ rewrite: { kind: 'cache' } }] },
  ]);
  expect(kinds(await advised(`${view}; CACHE TABLE sums; ${reads}`, PLAIN))).toEqual([]);
});
