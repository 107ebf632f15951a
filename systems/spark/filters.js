import { expect, test } from 'vitest';
import { isCrawler } from '../../src/modules/filters/crawlers';
import { exported, tablesIn, withoutTaskIds } from './jobs.js';

const EXPORTED_WITH = { where: 'true', excludeUsers: 'nobody', excludeBots: true };

export function filterTests(bench) {
  let job;

  async function theirs(param) {
    job ??= await exported(bench, bench.shufflebook, { module: 'hot-products', param: EXPORTED_WITH });
    await bench.spark.call('analyse', job.job, param, job.out, false);
    return tablesIn(job.out);
  }

  test('a job leaves out the same rows, users and bots', async () => {
    const param = {
      where: "event = 'click' AND city_id IN (0, 1, 2, 5) OR search_keyword = '); --'",
      excludeUsers: '2,x',
    };
    const ours = async (given) => withoutTaskIds((await bench.shufflebook.run('hot-products', given)).tables);
    const wanted = await ours({ ...param, excludeBots: true });
    expect(wanted).not.toEqual(await ours(param));
    expect(await theirs(param)).toEqual(wanted);
  });

  test.each([
    ['tuned', {}, { sex: 'female', endAge: 50, clickCategoryIds: ['1,2,3,4,5,6'], excludeUsers: 2 }],
    [
      'baseline',
      { cities: 'x', keywords: 'x', excludeBots: true },
      { cities: null, keywords: '', excludeBots: 'false', where: 'city_id < 5' },
    ],
  ])('a %s job exported with %j adds and removes filters', async (strategy, exportedWith, param) => {
    const { job, out } = await exported(bench, bench.shufflebook, {
      module: 'paths',
      param: exportedWith,
      strategy,
    });
    const [{ tables }, unfiltered] = await Promise.all([
      bench.shufflebook.run('paths', param),
      bench.shufflebook.run('paths'),
      bench.spark.call('analyse', job, param, out, true),
    ]);
    expect(Object.values(tables)).not.toContainEqual([]);
    expect(withoutTaskIds(tables)).not.toEqual(withoutTaskIds(unfiltered.tables));
    expect(tablesIn(out)).toEqual(withoutTaskIds(tables));
  });

  test.each([
    ['true -- all', 'a comment'],
    ['true; SELECT 1', 'a semicolon'],
    ['true) OR (true', 'unbalanced brackets'],
    [String.raw`search_keyword = r'\') OR (true`, 'unbalanced brackets'],
    ["search_keyword = '${seed}'", 'a variable'],
    ['user_id IN (SELECT 1)', 'a subquery'],
    ['hash(*) > 0', 'may not have *'],
    ['true ORDER BY 1', 'PARSE_SYNTAX_ERROR'],
    ['max(page_id) > 1', 'UNSUPPORTED_EXPR_FOR_OPERATOR'],
    ['rank() OVER (ORDER BY seq) = 1', 'UNSUPPORTED_EXPR_FOR_OPERATOR'],
    ['rand() < 0.5', 'NON_DETERMINISTIC'],
    ['page_id + 1', 'BOOLEAN'],
    ['pageid = 1', 'Did you mean'],
  ])('a job refuses the condition %s', async (where, cause) => {
    const refusal = theirs({ where });
    await expect(refusal).rejects.toThrow('The parameter where is not a valid condition');
    await expect(refusal).rejects.toThrow(cause);
  });

  test('Spark knows the same crawlers', async () => {
    const agents = [
      'Googlebot/2.1',
      'curl/8.5',
      'Mozilla/5.0 (X11; Linux) Firefox/125.0',
      'okhttp/4.12',
      'A CUBOT X19',
    ];
    const rows = agents.map((agent) => `('${agent}')`).join();
    const query = `SELECT agent FROM VALUES ${rows} AS t(agent) WHERE ${isCrawler('agent')} ORDER BY agent`;
    expect(await bench.spark.call('sql', [query])).toEqual([[['Googlebot/2.1'], ['curl/8.5']]]);
  });
}
