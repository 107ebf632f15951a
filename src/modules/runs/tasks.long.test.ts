import { afterAll, afterEach, beforeAll, beforeEach, expect, test, vi } from 'vitest';
import { importFiles } from '../../ingest';
import { dropAllTables, fileOf, query, startImportingEngine } from '../../ingest/testing';
import * as tasks from '..';
import { changeHistory, withQueued } from './history';
import { fireSchedules } from './schedules';
import { withDates, yesterday } from '../parameters/yesterday';

let engine;
beforeAll(async () => (engine = await startImportingEngine()));
afterAll(() => engine.close());

const load = (pages, user_id = 1) =>
  importFiles(engine, [
    fileOf(
      'user_visit_action',
      pages.map((page_id, i) => ({
        session_id: 's',
        user_id,
        page_id,
        date: '2019-07-17',
        action_time: `2019-07-17 10:00:0${i}`,
      })),
    ),
  ]);
const run = (options) => tasks.runAnalysis(engine, 'page-flow', {}, options);
const statuses = async () => (await tasks.listRuns(engine)).map(({ status }) => status);
const splits = ({ tables }) => tables.page_transition.map((row) => `${row.from_page}>${row.to_page}`);

beforeEach(async () => {
  await dropAllTables(engine);
  const keys = await engine.catalog.documentKeys('tasks/');
  await engine.catalog.commit({ documents: Object.fromEntries(keys.map((key) => [key, undefined])) });
  await load([1, 2]);
});
afterEach(() => {
  vi.restoreAllMocks();
  engine.session.settings.set('spark.sql.session.timeZone', 'UTC');
});

/** Holds the next task before its first statement, until it is released or stopped. */
function holdNextTask() {
  let release;
  const session = engine.session.newSession();
  const sql = session.sql.bind(session);
  const released = new Promise((resolve) => (release = resolve));
  session.sql = async (text, options) => {
    options.signal.onabort = release;
    await released;
    return sql(text, options);
  };
  vi.spyOn(engine.session, 'newSession').mockReturnValueOnce(session);
  return release;
}

test('a short task and an import pass a long task, which keeps its inputs and loses nobody’s rows', async () => {
  const release = holdNextTask();
  const long = [run({ queue: 'long' }), run({ queue: 'long' })];
  await load([3, 4]);
  const short = await run();
  expect(await statuses()).toEqual(['running', 'queued', 'finished']);
  release();
  const results = [...(await Promise.all(long)), short];
  expect(results.map(splits)).toEqual([['1>2'], ['1>2'], ['3>4']]);
  expect(results.map(({ events }) => events.findLast(({ kind }) => kind === 'job').record.pool)).toEqual([
    'long',
    'long',
    'short',
  ]);
  expect(
    await query(
      engine,
      'SELECT task_id, task_status, to_page FROM task JOIN page_transition USING (task_id) ORDER BY 1',
    ),
  ).toEqual([
    [1, 'finished', 2],
    [2, 'finished', 2],
    [3, 'finished', 4],
  ]);
});

test('cancelling stops a running and a queued task, and the queue goes on', async () => {
  holdNextTask();
  const ends = Promise.allSettled([run(), run(), run()]);
  await expect.poll(statuses, { timeout: 20_000 }).toEqual(['running', 'queued', 'queued']);
  await tasks.cancelTask(engine, 2);
  await tasks.cancelTask(engine, 1);
  expect((await ends).map(({ reason }) => reason?.kind)).toEqual(['cancelled', 'cancelled', undefined]);
  await tasks.cancelTask(engine, 3);
  expect(await statuses()).toEqual(['cancelled', 'cancelled', 'finished']);
  expect(await query(engine, 'SELECT task_id FROM page_transition')).toEqual([[3]]);
});

test('a failure keeps its cause', async () => {
  await tasks.submitTask(engine, 'sessions', { sex: 'male' });
  await expect.poll(statuses, { timeout: 20_000 }).toEqual(['failed']);
  expect((await tasks.listRuns(engine))[0].error).toContain('user_info');
});

test('results outlast a change of id types, and go with their task', async () => {
  const first = await tasks.runAnalysis(engine, 'sessions');
  await load([1, 2, 3], 'ann');
  const second = await tasks.runAnalysis(engine, 'sessions', {}, { detail: false });
  expect(second.tables).not.toHaveProperty('session_detail');
  expect(second.warnings.join()).toContain('session_detail_until_task_1');
  expect(await tasks.taskResult(engine, 1)).toEqual(first);
  expect((await tasks.taskResult(engine, 2)).tables.session_detail).toHaveLength(3);

  await tasks.deleteTask(engine, 2);
  expect(await tasks.lastResult(engine, 'sessions')).toEqual(first);
  expect(
    await query(engine, 'SELECT task_id FROM session_aggr_stat UNION ALL SELECT task_id FROM task'),
  ).toEqual([[1], [1]]);
  await tasks.deleteTask(engine, 1);
  expect(engine.catalog.table('session_detail_until_task_1')).toBeUndefined();
  expect(await engine.catalog.documentKeys('tasks/result/')).toEqual([]);
  expect((await run()).taskId).toBe(3);
});

test('only the tasks of a tab that has gone are interrupted', async () => {
  const task = { name: 'x', module: 'sessions', param: {}, strategy: 'tuned', queue: 'short' };
  await changeHistory(engine, (history) => withQueued(withQueued(history, task, 'closed'), task, 'open'));
  vi.spyOn(engine.catalog, 'departed').mockResolvedValue(['closed']);
  expect(await tasks.listRuns(engine)).toMatchObject([
    { status: 'interrupted', elsewhere: false },
    { status: 'queued', elsewhere: true },
  ]);
});

test('tasks stored by a newer version are refused, and left as they are', async () => {
  const newer = { format: 2, content: 'unknown' };
  await engine.catalog.commit({ documents: { 'tasks/history': newer } });
  await expect(run()).rejects.toThrow('newer version of Shufflebook (format 2)');
  expect(await engine.catalog.document('tasks/history')).toEqual(newer);
  await engine.catalog.commit({ documents: { 'tasks/history': undefined } });
});

test('a schedule catches up once, however many ask, for yesterday in its zone', async () => {
  engine.session.settings.set('spark.sql.session.timeZone', 'Asia/Shanghai');
  vi.spyOn(Date, 'now').mockReturnValue(Date.parse('2019-07-10T00:00Z'));
  const id = await tasks.addSchedule(engine, '0 6 * * *', 'page-flow', { startDate: '2001-01-01' });
  vi.restoreAllMocks();
  await fireSchedules(engine, Date.parse('2019-07-10T21:59Z'));
  expect(await statuses()).toEqual([]);

  const reopened = Date.parse('2019-07-17T17:00Z');
  await Promise.all([fireSchedules(engine, reopened), fireSchedules(engine, reopened)]);
  await fireSchedules(engine, reopened + 60_000);
  expect(await tasks.listRuns(engine)).toMatchObject([
    {
      status: 'finished',
      queue: 'long',
      scheduleId: id,
      param: { startDate: '2019-07-17', endDate: '2019-07-17' },
    },
  ]);
  expect(splits(await tasks.taskResult(engine, 1))).toEqual(['1>2']);
  expect(await tasks.listSchedules(engine)).toMatchObject([{ nextTime: Date.parse('2019-07-17T22:00Z') }]);

  await tasks.removeSchedule(engine, id);
  await fireSchedules(engine, Date.now());
  expect(await statuses()).toHaveLength(1);
});

test.each(['daily', '61 * * * *', '* * * * * *', '0 0 30 2 *', '2030-01-01T00:00:00'])(
  'the schedule %s is refused',
  (cron) => expect(tasks.addSchedule(engine, cron, 'sessions')).rejects.toThrow('is not a cron schedule'),
);

test('yesterday follows the calendar of the zone', () => {
  expect(yesterday('America/New_York', Date.parse('2024-03-11T04:30Z'))).toBe('2024-03-10');
  expect(
    withDates({ startDate: ['yesterday'], sex: 'yesterday' }, 'UTC', Date.parse('2024-03-01T00:00Z')),
  ).toEqual({
    startDate: '2024-02-29',
    sex: 'yesterday',
  });
});
