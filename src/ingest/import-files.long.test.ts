import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { dropTable, importFiles, previewFiles, renameTable, storeTables, tableSummaries } from './index';
import { dropAllTables, fileOf, query, startImportingEngine } from './testing';
import { surveyPiece } from './reading/piece-sources';
import { readTables } from './reading/read-tables';

let engine;
beforeAll(async () => (engine = await startImportingEngine()));
beforeEach(() => dropAllTables(engine));
afterAll(() => engine.close());

const action = { user_id: 7, session_id: 's', action_time: '2019-07-17 08:00:00' };
const actions = (...rows) =>
  fileOf(
    'user_visit_action',
    rows.map((row) => ({ ...action, ...row })),
  );
const users = (...ids) =>
  fileOf(
    'user_info',
    ids.map((user_id) => ({ user_id, age: 30 })),
  );
const names = () =>
  tableSummaries(engine)
    .map(({ name }) => name)
    .sort();
const typeOf = (table, column) =>
  tableSummaries(engine)
    .find(({ name }) => name === table)
    .columns.find(({ name }) => name === column).type;
const userIdTypes = () =>
  ['user_visit_action', 'user_visit_action_by_session', 'user_info'].map((t) => typeOf(t, 'user_id'));

async function storeAsDemo(...files) {
  const surveyor = (pieces) => Promise.all(pieces.map(surveyPiece));
  const { tables } = await readTables(files, { timeZone: 'UTC', pieceBytes: () => 1000, surveyor });
  await storeTables(engine, tables, 'generated');
}

test('two session ids with the same hash get different keys', async () => {
  const ids = ['session-00000001', '000805531JBEezAN'];
  const { logs } = await importFiles(engine, [actions(...ids.map((session_id) => ({ session_id })))]);
  const counts = 'count(DISTINCT xxhash64(session_id)), count(DISTINCT session_key)';
  expect(await query(engine, `SELECT ${counts} FROM user_visit_action_by_session`)).toEqual([[1, 2]]);
  expect(logs[0].sessions).toBe(2);
});

test('a log of several pieces keeps its order and its line numbers, and is laid out by session', async () => {
  const rows = Array.from({ length: 60_000 }, (_, i) => ({
    session_id: `session-${i % 97}`,
    page_id: i + 1,
  }));
  const report = await importFiles(engine, [actions(...rows, { action_time: '2019-07-17 25:00:00' })]);
  expect(report).toMatchObject({
    tables: [{ name: 'user_visit_action', files: ['user_visit_action.txt'], rows: 60_000 }],
    warnings: expect.arrayContaining([expect.stringContaining('Line 60001: action_time')]),
  });
  expect(engine.catalog.table('user_visit_action').files.length).toBeGreaterThan(1);
  expect(await query(engine, 'SELECT count_if(seq = page_id) FROM user_visit_action_by_session')).toEqual([
    [60_000],
  ]);
  const [[plan]] = await query(
    engine,
    'EXPLAIN SELECT session_key, count(*) FROM user_visit_action_by_session GROUP BY session_key',
  );
  expect(plan).toContain('Aggregate');
  expect(plan).not.toContain('Exchange');
});

test('a kind of id has one type in all tables, as tables come and are replaced', async () => {
  await importFiles(engine, [actions({}), users(7)]);
  expect(userIdTypes()).toEqual(['bigint', 'bigint', 'bigint']);
  await importFiles(engine, [users(7, '007')]);
  expect(userIdTypes()).toEqual(['string', 'string', 'string']);
  expect(await query(engine, 'SELECT user_id FROM user_visit_action JOIN user_info USING (user_id)')).toEqual(
    [['7']],
  );
  await importFiles(engine, [actions({ user_id: 8 })]);
  expect(userIdTypes()).toEqual(['string', 'string', 'string']);
  await importFiles(engine, [users(8)]);
  expect(userIdTypes()).toEqual(['bigint', 'bigint', 'bigint']);
});

test('an id in a stored list keeps its kind as text', async () => {
  await importFiles(engine, [actions({ click_product_id: 1, pay_product_ids: '1,A2' })]);
  await importFiles(engine, [fileOf('product_info', [{ product_id: 1, product_name: 'Tea' }])]);
  expect(typeOf('product_info', 'product_id')).toBe('string');
});

test('times are read in the session time zone', async () => {
  await query(engine, 'SET spark.sql.session.timeZone = Asia/Shanghai');
  await importFiles(engine, [actions({})]);
  await query(engine, 'SET spark.sql.session.timeZone = UTC');
  expect(await query(engine, 'SELECT action_time FROM user_visit_action')).toEqual([['2019-07-17 00:00:00']]);
});

test("a plain table's names and values stay text in SQL", async () => {
  const content = new Blob(["a`; b,c\n'); --,1.5\n"]);
  await importFiles(engine, [{ name: 'x.csv', table: 'Notes', content }]);
  expect(await query(engine, 'SELECT `a``; b`, c * 2 FROM notes')).toEqual([["'); --", 3]]);
  expect(tableSummaries(engine)).toMatchObject([
    { name: 'notes', rows: 1, origin: 'imported', files: ['x.csv'] },
  ]);
});

test("a user's log never meets demo tables unawares", async () => {
  await storeAsDemo(actions({}), users(7), fileOf('city_info', [{ city_id: 1, city_name: 'Oslo' }]));
  const side = await importFiles(engine, [users(8)]);
  expect(side.warnings).toEqual([expect.stringContaining('user_visit_action still holds demo data')]);
  const log = await importFiles(engine, [actions({ user_id: 8 })]);
  expect(log.warnings).toEqual([expect.stringContaining('Dropped the demo data in city_info,')]);
  expect(names()).toEqual([
    'user_info',
    'user_visit_action',
    'user_visit_action_by_session',
    'user_visit_session_category',
    'user_visit_session_day',
  ]);
});

test('a failed or stopped import leaves the stored tables as they were', async () => {
  await importFiles(engine, [actions({}), users(7)]);
  const before = tableSummaries(engine);
  const bad = { name: 'letter.txt', content: new Blob(['Dear reader']) };
  await expect(importFiles(engine, [users(1, 2), bad])).rejects.toMatchObject({ kind: 'input' });

  const stop = new AbortController();
  const unsubscribe = engine.log.subscribe(({ kind, record }) => {
    if (kind === 'job' && record.description.startsWith('Lay out')) queueMicrotask(() => stop.abort());
  });
  const stopped = importFiles(engine, [actions({}, {}), users(1, 2)], { signal: stop.signal });
  await expect(stopped).rejects.toMatchObject({ kind: 'cancelled' });
  unsubscribe();

  expect(tableSummaries(engine)).toEqual(before);
  expect(await query(engine, 'SELECT user_id FROM user_info')).toEqual([[7]]);
});

test('imports take effect in the order in which they were asked for', async () => {
  const slow = [users(...Array.from({ length: 1000 }, (_, id) => id)), actions({})];
  await Promise.all([importFiles(engine, slow), importFiles(engine, [users(5)])]);
  expect(await query(engine, 'SELECT user_id FROM user_info')).toEqual([[5]]);
});

const csv = (name, ...lines) => ({ name, content: new Blob([lines.join('\n')]) });
const MIDNIGHT = 1511654400;
const views = (...seconds) => csv('views.csv', ...seconds.map((second) => `7,20,30,pv,${MIDNIGHT + second}`));
const sessionIds = async () =>
  (await query(engine, 'SELECT session_id FROM user_visit_action ORDER BY seq')).flat();

test('sessions are split where a gap exceeds the setting, and again after an append', async () => {
  const report = await importFiles(engine, [views(2701, -900, 900, 900)]);
  expect(await sessionIds()).toEqual(['7-2', '7-1', '7-1', '7-1']);
  expect(report).toMatchObject({
    logs: [{ firstTime: '2017-11-25 23:45:00', lastTime: '2017-11-26 00:45:01', sessions: 2, duplicates: 1 }],
  });

  const named = csv('more.csv', 'user,session,time,page', `x,mine,${MIDNIGHT},a`);
  const appended = await importFiles(engine, [views(2000, -9000, 900), named], { mode: 'append' });
  expect(await sessionIds()).toEqual(['7-2', '7-2', '7-2', '7-2', 'mine', '7-2', '7-1', '7-2']);
  expect(appended.warnings).toContainEqual(expect.stringContaining('already held 1 of the new rows'));

  await query(engine, 'SET shufflebook.import.sessionGap = 10s');
  await importFiles(engine, [views(0, 10, 21)]);
  await query(engine, 'RESET shufflebook.import.sessionGap');
  expect(await sessionIds()).toEqual(['7-1', '7-1', '7-2']);
  await dropTable(engine, 'user_visit_action');
  expect(names()).toEqual([]);
});

test('a plain table is appended to by column name, and renamed', async () => {
  await importFiles(engine, [csv('t.csv', 'n,code', '1,A1')]);
  await importFiles(engine, [csv('t.csv', 'code,n', '1.50,2.5')], { mode: 'append' });
  await expect(importFiles(engine, [csv('t.csv', 'n,other', '1,2')], { mode: 'append' })).rejects.toThrow(
    '"other"',
  );
  await expect(renameTable(engine, 't', 'ad_log')).rejects.toMatchObject({ kind: 'parameter' });
  await renameTable(engine, 't', 'Prices');
  expect(names()).toEqual(['prices']);
  expect(await query(engine, 'SELECT * FROM prices ORDER BY n')).toEqual([
    [1, 'A1'],
    [2.5, '1.50'],
  ]);
});

test('corrections are remembered for files of the same shape', async () => {
  const corrections = { dateOrder: 'day-first' };
  await importFiles(engine, [{ ...csv('a.csv', 'day,n', '01/02/2024,1'), corrections }], { remember: true });
  const later = csv('b.csv', 'Day,N', '03/04/2024,1');
  expect(await previewFiles(engine, [later, csv('c.csv', 'day,m', '03/04/2024,1')])).toMatchObject([
    { remembered: corrections, questions: [] },
    { questions: [{ about: 'dateOrder' }] },
  ]);
  await engine.catalog.commit({ documents: { 'import/corrections': { version: 2 } } });
  await expect(previewFiles(engine, [later])).rejects.toThrow('newer');
  await engine.catalog.commit({ documents: { 'import/corrections': undefined } });
});

test('a piece is written by the executor that checked it', async () => {
  await engine.session.sql('SET spark.locality.wait = 60s');
  // One slow piece makes the places uneven, which taking turns would not repeat.
  const files = [3000, 1, 1, 1, 1, 1].map((count, i) => ({
    ...fileOf('ad_log', Array(count).fill({ time: 1709283600000, ad_id: i })),
    name: `ads-${i}.txt`,
  }));
  await importFiles(engine, files).finally(() => engine.session.sql('RESET spark.locality.wait'));
  const places = (description) =>
    query(
      engine,
      `SELECT executor_id FROM system.tasks
       WHERE job_id = (SELECT max(job_id) FROM system.jobs WHERE description = '${description}')
       ORDER BY partition_id`,
    );
  const checked = await places('Check the files');
  expect(checked).toHaveLength(files.length);
  expect(await places('Import ad_log')).toEqual(checked);
});
