import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { importFiles, tableSummaries } from '../../../ingest';
import { dropAllTables, fileOf, query, startImportingEngine } from '../../../ingest/testing';
import { lastResult, moduleSql, runAnalysis } from '../..';

let engine;
beforeAll(async () => (engine = await startImportingEngine()));
afterAll(() => engine.close());

const ODD = "it's \\ ${x}; --";
const at = (clock, day = 17) => `2019-07-${day} ${clock}`;
const ACTIONS = [
  { session_id: 'hotpot', user_id: 0, action_time: at('9:00:02'), search_keyword: '火锅' },
  { session_id: 'hotpot', user_id: 0, action_time: at('9:00:00.5'), search_keyword: '新辣道鱼火锅' },
  {
    session_id: 'fish',
    user_id: 1,
    action_time: at('09:30:00'),
    search_keyword: '新辣道鱼火锅',
    click_category_id: -1,
  },
  {
    session_id: 'night',
    user_id: 99,
    action_time: at('23:59:00'),
    click_category_id: 0,
    search_keyword: ODD,
  },
  {
    session_id: 'night',
    user_id: 0,
    action_time: at('00:01:00', 18),
    click_category_id: 5,
    pay_category_ids: '0,7,7',
  },
];
const USERS = [
  { user_id: 0, age: 20, sex: 'female' },
  { user_id: 1, age: 40, sex: 'male' },
];

beforeEach(async () => {
  await dropAllTables(engine);
  await importFiles(engine, [fileOf('user_visit_action', ACTIONS), fileOf('user_info', USERS)]);
});

const run = (param = {}, options = {}) => runAnalysis(engine, 'sessions', param, options);
const sessionsOf = async (param) =>
  (await run(param)).tables.session_random_extract.map((row) => row.session_id);

test("the course's bugs are not ours", async () => {
  const { tables } = await run();
  expect(tables.session_aggr_stat).toMatchObject([
    { session_count: 3, '0s': 1 / 3, '1s_3s': 1 / 3, '1m_3m': 1 / 3, '1_3': 1 },
  ]);
  expect(tables.session_random_extract).toMatchObject([
    { session_id: 'hotpot', search_keywords: '新辣道鱼火锅,火锅', click_category_ids: null },
    { session_id: 'fish', click_category_ids: null },
    { session_id: 'night', end_time: at('00:01:00', 18), click_category_ids: '0,5' },
  ]);
  expect(tables.top10_category).toMatchObject([
    { rank: 1, category_id: 0, click_count: 1, order_count: 0, pay_count: 1 },
    { rank: 2, category_id: 5, click_count: 1, order_count: 0, pay_count: 0 },
    { rank: 3, category_id: 7, click_count: 0, order_count: 0, pay_count: 2 },
  ]);
});

test('filters match exactly, and go by the user of the first action in the range', async () => {
  expect(await sessionsOf({ keywords: '火锅' })).toEqual(['hotpot']);
  expect(await sessionsOf({ keywords: ODD })).toEqual(['night']);
  expect(await sessionsOf({ categoryIds: 0 })).toEqual(['night']);
  expect(await sessionsOf({ sex: 'female' })).toEqual(['hotpot']);
  expect(await sessionsOf({ sex: 'female', startDate: '2019-07-18' })).toEqual(['night']);
});

test('no matching session is an empty result', async () => {
  const { tables, warnings } = await run({ categoryIds: 'shoes' });
  expect(tables).toMatchObject({
    session_aggr_stat: [{ session_count: 0, '0s': null, 60: null }],
    session_random_extract: [],
    top10_category: [],
    top10_category_session: [],
    session_detail: [],
  });
  expect(warnings).toEqual([expect.stringContaining('"shoes"')]);
});

test('a result is stored under its task, for SQL and for a reload', async () => {
  const whole = await run({}, { group: 'whole' });
  const daily = await run({ perDay: true });
  expect(await lastResult(engine, 'sessions')).toEqual(daily);
  expect(whole.columns.top10_category.slice(0, 2)).toEqual(['task_id', 'rank']);
  expect(daily.columns.top10_category.slice(0, 2)).toEqual(['task_id', 'date']);
  expect(
    await query(engine, 'SELECT task_id, date, category_id FROM top10_category WHERE rank = 1 ORDER BY 1, 2'),
  ).toEqual([
    [whole.taskId, null, 0],
    [daily.taskId, '2019-07-17', 0],
    [daily.taskId, '2019-07-18', 5],
  ]);
  expect(
    await query(
      engine,
      `SELECT task_type, task_status, task_param FROM task WHERE task_id = ${daily.taskId}`,
    ),
  ).toEqual([['sessions', 'finished', '{"perDay":true}']]);
  const { version } = tableSummaries(engine).find(({ name }) => name === 'user_visit_action');
  expect(whole.inputVersions).toEqual({ user_visit_action: version });
  const jobs = whole.events.filter(({ kind }) => kind === 'job');
  expect(new Set(jobs.map(({ record }) => `${record.group} ${record.status}`))).toEqual(
    new Set(['whole success']),
  );
});

test('failed and stopped tasks are recorded, and leave the last result', async () => {
  const good = await run();
  await query(engine, 'DROP TABLE user_info');
  await expect(run({ endAge: 0 })).rejects.toThrow('The parameter `endAge` needs the table user_info');
  const stop = new AbortController();
  const unsubscribe = engine.log.subscribe(({ kind, record }) => {
    if (kind === 'job' && record.description === 'Store top10_category') queueMicrotask(() => stop.abort());
  });
  await expect(run({}, { signal: stop.signal })).rejects.toMatchObject({ kind: 'cancelled' });
  unsubscribe();
  expect(await lastResult(engine, 'sessions')).toEqual(good);
  expect(await query(engine, 'SELECT task_id FROM session_aggr_stat')).toEqual([[good.taskId]]);
  await run();
  const statuses = await query(
    engine,
    `SELECT task_status FROM task WHERE task_id > ${good.taskId} ORDER BY task_id`,
  );
  expect(statuses.flat()).toEqual(['failed', 'cancelled', 'finished']);
});

test('the layout is rebuilt when it is missing or behind the log', async () => {
  await query(engine, 'DROP TABLE user_visit_action_by_session');
  expect(await sessionsOf({})).toHaveLength(3);
  const log = engine.catalog.table('user_visit_action');
  await engine.catalog.commit({ put: [{ ...log, files: [] }] });
  expect(await sessionsOf({})).toEqual([]);
});

test("a user's table is not overwritten by a result of the same name", async () => {
  await importFiles(engine, [{ name: 'task.csv', content: new Blob(['what,when\nshop,today\n']) }]);
  await expect(run()).rejects.toThrow('needs the name `task`');
  expect(await query(engine, 'SELECT what FROM task')).toEqual([['shop']]);
});

test("the SQL that is shown gives the task's result", async () => {
  const param = { endAge: 30, keywords: '火锅' };
  const session = engine.session.newSession();
  let last;
  for (const statement of moduleSql(engine, 'sessions', param).split(';\n').slice(0, -1))
    last = await session.sql(statement);
  session.close();
  const { session_detail } = (await run(param)).tables;
  expect(session_detail.map(({ seq }) => seq)).toEqual([2, 1]);
  expect(last.rows.map((row) => row.at(-1))).toEqual([2n, 1n]);
});

test('tasks stored by a newer version are refused, not overwritten', async () => {
  const history = await engine.catalog.document('tasks/history');
  await engine.catalog.commit({ documents: { 'tasks/history': { format: 99 } } });
  await expect(run()).rejects.toThrow('newer version');
  expect(await engine.catalog.document('tasks/history')).toEqual({ format: 99 });
  await engine.catalog.commit({ documents: { 'tasks/history': history } });
});
