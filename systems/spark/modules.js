import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createShufflebook } from '../../dist/node/index.js';
import { MODULES, strategiesOf } from '../../src/modules';
import { behaviourCase } from '../../src/modules/testing/random-behaviour.js';
import { exported, inputAt, newFolder, tablesIn, withoutTaskIds, writeFiles } from './jobs.js';

const PARAMS = {
  sessions: { sampleSize: 25, seed: 3 },
  'page-flow': { targetPageFlow: [1, 2, 3] },
  'hot-products': { perDay: true },
  ads: { blacklistThreshold: 4 },
  trends: { interval: 'week', breakdown: 'age' },
  funnel: {
    steps: ['click', { page: 2 }, { event: 'order', where: 'city_id <> 1' }],
    window: 900,
    breakdown: 'sex',
  },
  retention: { interval: 'day', startEvent: 'search', returnEvent: 'click' },
  paths: { depth: 3, start: 2 },
};

/** These jobs are exported with other values, and get those above as `--param`. */
const EXPORTED_WITH = {
  trends: { interval: 'hour' },
  funnel: { steps: ['a', { page: 'b' }, { event: "'", where: 'city_id <> 1' }], window: 1 },
  retention: { interval: 'month', startEvent: 'a', returnEvent: 'b' },
  paths: { depth: 1, start: 'a' },
};

export function moduleTests(bench) {
  const results = new Map();

  async function ours(module, param, strategy) {
    const key = JSON.stringify([module, param, strategy]);
    if (!results.has(key)) results.set(key, await bench.shufflebook.run(module, param, { strategy }));
    return withoutTaskIds(results.get(key).tables);
  }

  async function theirs(request, param = {}) {
    const { job, out } = await exported(bench, bench.shufflebook, request);
    // Otherwise each of these takes Spark up to half a minute to analyse.
    const cutsLineage =
      request.module === 'overview' ||
      (['sessions', 'ads', 'trends', 'funnel'].includes(request.module) &&
        (request.strategy ?? 'tuned') !== 'tuned');
    await bench.spark.call('analyse', job, param, out, cutsLineage);
    return tablesIn(out);
  }

  async function sameTables(module, strategy) {
    const param = PARAMS[module];
    const [found, whole] = await Promise.all([
      module in EXPORTED_WITH
        ? theirs({ module, param: { ...param, ...EXPORTED_WITH[module] }, strategy }, param)
        : theirs({ module, param, strategy }),
      ours(module, param, 'tuned'),
    ]);
    for (const [table, rows] of Object.entries(whole)) expect(rows, table).not.toEqual([]);
    if (strategy !== 'filter-hot-keys') return expect(found).toEqual(whole);
    // That it drops anything shows that the data has hot keys, for the other strategies to find too.
    expect(found).not.toEqual(whole);
    expect(found).toEqual(await ours(module, param, strategy));
  }

  // Two lanes of about the same length, for two cores.
  const first = ['sessions', 'funnel', 'retention'];
  for (const lane of [first, MODULES.filter((module) => !first.includes(module))]) {
    describe(lane.join(', '), { concurrent: true }, () => {
      for (const module of lane) {
        for (const { name } of strategiesOf(module)) {
          test(`${module} gives the same tables with ${name}`, { concurrent: false }, () =>
            sameTables(module, name),
          );
        }
      }
    });
  }

  test("an event log's revenue, missing users and change of the clocks come out the same", async () => {
    const { data, files } = behaviourCase(1, 9);
    const folder = newFolder(bench);
    writeFiles(folder, { 'log.csv': await files[0].content.text() });
    const conf = { 'spark.executor.instances': '1', 'spark.sql.session.timeZone': data.zone };
    const book = await createShufflebook({ conf });
    try {
      await book.importFiles([inputAt(join(folder, 'log.csv'), 'user_visit_action')]);
      const param = { interval: 'hour', breakdown: 'item.brand' };
      const { job, out } = await exported(bench, book, { module: 'trends', param });
      const [{ tables }] = await Promise.all([
        book.run('trends', param),
        bench.spark.call('run', job, ['--out', out]),
      ]);
      expect(tables.trend.some(({ revenue }) => revenue > 0)).toBe(true);
      expect(tablesIn(out)).toEqual(tables);
    } finally {
      await book.close();
    }
  });

  test.each([
    [{ steps: 'click,order,pay' }, 'takes steps like'],
    [{ unit: 'session' }, 'cannot take unit'],
  ])('a funnel job refuses %j', async (param, message) => {
    await expect(theirs({ module: 'funnel', param: { steps: 'click,pay' } }, param)).rejects.toThrow(message);
  });

  test('a job takes other parameters than it was exported with, and their text stays text', async () => {
    const { rows } = await bench.shufflebook.sql(`
      SELECT min(search_keyword), min(click_category_id), min(date), max(date) FROM user_visit_action`);
    const [keyword, category, first, last] = rows[0];
    const odd = ["') OR TRUE --", '\\', '"""', '${seed}', 'a\nb', '火锅'];
    const common = { perDay: true };
    const exportedWith = { ...common, keywords: odd, sex: 'nobody', startAge: 99, endDate: first };
    const given = {
      searchKeywords: [...odd, keyword],
      sex: 'male,female',
      startAge: 1,
      startDate: first,
      endDate: last,
    };
    const sessions = { ...given, sampleSize: ['2'], seed: -7 };
    const wanted = await ours('sessions', { ...common, ...sessions });
    expect(wanted.session_detail).not.toEqual([]);
    expect(await theirs({ module: 'sessions', param: exportedWith }, sessions)).toEqual(wanted);

    const flow = { targetPageFlow: ['2', '3', '4', ...odd], categoryIds: [category, 'x'] };
    expect(await theirs({ module: 'page-flow', param: { categoryIds: 999 } }, flow)).toEqual(
      await ours('page-flow', flow),
    );
  });

  test.each([
    [{ city: 'a' }, 'cannot take city = "a"'],
    [{ perDay: true }, 'cannot take perDay = true'],
    [{ excludeBots: 'yes' }, 'excludeBots must be true or false'],
    [{ startAge: '1 OR TRUE' }, 'startAge must be a whole number'],
    [{ startAge: 59 }, 'endAge must be a whole number from 59'],
    [{ startDate: '2019-02-30' }, 'startDate must be a date'],
    [{ startDate: '2019-02-02', endDate: '2019-02-01' }, 'startDate is after endDate'],
  ])('a job refuses %j', async (param, message) => {
    await expect(theirs({ module: 'sessions', param: { startAge: 1, endAge: 58 } }, param)).rejects.toThrow(
      message,
    );
  });
}
