import { afterAll, describe, expect, test } from 'vitest';
import { importFiles } from '../../ingest';
import { dropAllTables, fileOf, query, startImportingEngine } from '../../ingest/testing';
import { checkRun, runAnalysis, taskResult } from '../index';

const engine = await startImportingEngine();
afterAll(() => engine.close());
engine.session.settings.set('spark.sql.shuffle.partitions', '2');

const run = (module, param = {}, strategy = 'tuned') => runAnalysis(engine, module, param, { strategy });
const at = (seconds) => new Date(Date.UTC(2024, 1, 5) + seconds * 1000).toISOString();

async function importLog(header, rows, ...others) {
  await dropAllTables(engine);
  const content = new Blob([[header, ...rows].join('\n')]);
  await importFiles(engine, [{ name: 'log.csv', table: 'user_visit_action', content }, ...others]);
}

/** Each text is the session of another user, with a value of `column` for each action. */
const importSessions = (column, sessions) =>
  importLog(
    `time,user_id,session_id,product_id,${column}`,
    sessions.flatMap((text, user) =>
      text.split(' ').map((value, i) => [at(i * 60), user, `s${user}`, column === 'event' ? 1 : '', value]),
    ),
  );

describe('parameters', () => {
  test('each analysis has its own default interval', () => {
    const intervals = ['trends', 'retention'].map((module) => checkRun(module).parameters.interval);
    expect(intervals).toEqual(['day', 'week']);
  });

  test.each([['a, b'], [['a,b']], [['a', { event: 'b', page: null }]]])('%j is two steps', (steps) => {
    expect(checkRun('funnel', { steps }).parameters.steps).toEqual([{ event: 'a' }, { event: 'b' }]);
  });

  test.each([
    [{ interval: 'year' }, '`interval` must be hour, day, week or month'],
    [{ unit: 'visit' }, '`unit` must be user or session'],
    [{ depth: 0 }, '`depth` must be a whole number from 1'],
    [{ breakdown: ['a', 'b'] }, '`breakdown` must be one name'],
    [{ steps: ['a', {}] }, 'no event, page or where in step 2'],
    [{ steps: [{ name: 'a' }] }, 'has `name` in step 1'],
    [{ steps: [{ event: ['a'] }] }, 'must be text'],
    [{ steps: Array(21).fill('a') }, 'at most 20 steps'],
    [{ steps: ['a', { where: 'true) OR (true' }] }, '`where` of step 2 in `steps` is not a valid condition'],
  ])('%j is refused', (param, message) => {
    expect(() => checkRun('funnel', param)).toThrow(message);
  });
});

test.each([
  ['event', ['pv fav cart buy', 'pv fav', 'pv fav share', 'pv fav share', 'pv'], ['pv', 'cart', 'buy']],
  ['event', ['pv buy', 'cart pv', 'pv cart', 'pv'], ['pv', 'buy']],
  ['page', ['/ /docs /faq', '/ /docs /faq', '/faq /', '/ /blog /docs'], ['/', '/docs', '/faq']],
])('the default funnel of the %ss %j is %j', async (column, sessions, names) => {
  await importSessions(column, sessions);
  const { funnel } = (await run('funnel', { unit: 'session', window: 600 })).tables;
  expect(funnel.map(({ name }) => name)).toEqual(names);
  expect(funnel.at(-1).units).toBeGreaterThan(0);
});

describe('on a small shop', () => {
  test('a name that never occurs gives zeros and the nearest that does', async () => {
    const rows = [
      [at(0), 1, 'a', 'view', '/a', 'x', true],
      [at(90), 1, 'a', 'buy', '/b', '', false],
      ['1970-01-02T00:00:00Z', 2, 'b', 'view', '/a', 'y', true],
    ];
    await importLog(
      'time,user_id,session_id,event,page,a`b,new',
      rows,
      fileOf('user_info', [{ user_id: 1, age: 9 }]),
    );
    const { tables, warnings } = await run('funnel', { steps: ['view', 'Buy', { page: '/bb' }] });
    expect(tables.funnel.map(({ name, units }) => `${name} ${units}`)).toEqual(['view 2', 'Buy 0', '/bb 0']);
    expect(warnings).toEqual([
      expect.stringMatching(/event "Buy" never occurs.*Did you mean "buy"\?$/),
      expect.stringMatching(/page "\/bb" never occurs.*Did you mean "\/b"\?$/),
    ]);
    await expect(run('trends', { breakdown: 'agee' })).rejects.toThrow('Did you mean `age`?');
  });

  test('too many periods are an error that says what to do', async () => {
    await expect(run('trends', { interval: 'hour' })).rejects.toThrow(
      /more than 250,000 rows.*longer interval/,
    );
  });

  test.each(['trends', 'funnel', 'retention', 'paths'])('%s runs when no action passes', async (module) => {
    const { tables } = await run(module, { startDate: '2030-01-01' });
    expect(Object.values(tables)[0]).toEqual([]);
  });

  test('runs with segments of any type, or none, share their stored table', async () => {
    const segments = [];
    for (const breakdown of ['AGE', undefined, 'a`b', 'new']) {
      const { taskId, warnings } = await run('trends', {
        startDate: '2024-01-01',
        breakdown: breakdown ?? null,
      });
      expect(warnings).toEqual([]);
      segments.push((await taskResult(engine, taskId)).tables.trend.map(({ segment }) => segment));
    }
    expect(segments).toEqual([[9], [undefined], [null, 'x'], [false, true]]);
    const stored = await query(engine, 'SELECT segment FROM trend ORDER BY task_id, segment');
    expect(stored.flat()).toEqual(['9', null, null, 'x', 'false', 'true']);
  });
});

/** The most rows that any operator of the run gave. A join of attempts with later actions would give n² / 2. */
function mostRows({ events }) {
  const rowsIn = ({ rows = 0, children }) => Math.max(rows, ...children.map(rowsIn));
  return Math.max(...events.map(({ record }) => (record.planTree ? rowsIn(record.planTree.root) : 0)));
}

test("no operator multiplies a bot's actions, though each matches every step", async () => {
  const actions = 3000;
  const rows = Array.from({ length: actions }, (_, i) => [at(i), 1, 'bot', 'buy', i % 2]);
  await importLog('time,user_id,session_id,event,page', rows);
  for (const module of ['trends', 'funnel', 'retention', 'paths']) {
    for (const strategy of ['tuned', 'baseline']) {
      const most = mostRows(await run(module, { steps: 'buy,buy,buy', depth: 10 }, strategy));
      expect(most, `${module} by ${strategy}`).toBeGreaterThanOrEqual(actions);
      // Two DISTINCT aggregates and the others each take a copy of a row.
      expect(most, `${module} by ${strategy}`).toBeLessThanOrEqual(3 * actions);
    }
  }
});
