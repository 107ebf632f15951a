// Previews and imports that meet tables which are stored already.
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { fixture, zipOf } from './formats/testing';
import { fileSources, importFiles, previewFiles, renameTable, tableSummaries } from './index';
import { dropAllTables, fileOf, query, startImportingEngine } from './testing';

let engine;
beforeAll(async () => (engine = await startImportingEngine()));
beforeEach(() => dropAllTables(engine));
afterAll(() => engine.close());

const csv = (name, ...lines) => ({ name, content: new Blob([lines.join('\n')]) });
const log = (name, ...lines) => csv(name, 'user_id,time,event,item_id', ...lines);
const users = (name, ...rows) => ({
  ...fileOf(
    'user_info',
    rows.map(([user_id, age]) => ({ user_id, age })),
  ),
  name,
});
const VIEW = '1,2024-03-01 20:00:00,view,7';
const ALL_ROWS = { allRows: true };

test('a side table keeps the last row of each id, and each table has its own mode', async () => {
  await importFiles(engine, [log('a.csv', VIEW), users('u1', [1, 20], [2, 30]), users('u2', [2, 31])]);
  const second = [log('b.csv', VIEW), users('u3', [3, 40], [1, 21], [3, 41])];
  expect(await previewFiles(engine, second, ALL_ROWS)).toMatchObject([{ overlap: 1 }, { overlap: 1 }]);
  const report = await importFiles(engine, second, { mode: { user_info: 'append' } });
  expect(report.tables).toEqual([
    { name: 'user_visit_action', files: ['b.csv'], rows: 1 },
    { name: 'user_info', files: ['u3'], rows: 3, added: 1 },
  ]);
  expect(report.warnings).toContainEqual(expect.stringContaining('in place of 2 earlier rows'));
  expect(await query(engine, 'SELECT user_id, age FROM user_info ORDER BY 1')).toEqual([
    [1, 21],
    [2, 31],
    [3, 41],
  ]);
  await expect(importFiles(engine, second, { mode: { user_info: 'add' } })).rejects.toThrow('`mode`');

  const replaced = await importFiles(engine, [log('c.csv', VIEW)]);
  expect(replaced.warnings).toContainEqual(expect.stringContaining('user_info from an earlier import'));
});

test('a preview counts the rows that a table has already, as the import does', async () => {
  await importFiles(engine, [log('a.csv', VIEW), csv('t.csv', 'n,code', '1,A', '2,')]);
  const files = [
    log('b.csv', VIEW, VIEW, 'x,2024-03-01 20:00:00,view,7'),
    csv('t.csv', 'code,n', ',2', 'B,2.5'),
  ];
  expect(await previewFiles(engine, files, ALL_ROWS)).toMatchObject([
    { rowCount: 3, overlap: 2 },
    { rowCount: 2, overlap: 1 },
  ]);
  const report = await importFiles(engine, files, { mode: 'append' });
  expect(report.tables).toMatchObject([
    { rows: 4, added: 3 },
    { rows: 4, added: 2 },
  ]);
  expect(report.warnings.join()).toMatch(/user_visit_action: it already held 2 .*t: it already held 1 /);
});

test('a preview of all rows finds late events and dates, and one of the first rows a lone header', async () => {
  const early = Array(12_000).fill('1,01/02/2024 09:00,view,7');
  const files = [
    log('a.csv', ...early, '1,13/02/2024 09:00,wish,7'),
    log('b.csv'),
    { ...csv('c.csv', 'time,user_id,ad_id,city,clk', '1709283600000,1,2,Oslo,0'), table: 'ad_log' },
  ];
  expect(await previewFiles(engine, files)).toMatchObject([
    { questions: [{ about: 'dateOrder' }] },
    { rowCount: 0, warnings: expect.arrayContaining(['b.csv: it has a header, but no rows.']) },
    { choices: { events: { 0: 'step' } } },
  ]);
  expect(await previewFiles(engine, files, ALL_ROWS)).toMatchObject([
    { questions: [], choices: { dateOrder: 'day-first', events: { view: 'click', wish: 'step' } } },
    { rowCount: 0 },
    { questions: [{ message: expect.stringContaining('not click or impression') }] },
  ]);
});

test('the files in an archive are left out and corrected one by one', async () => {
  const zip = zipOf({
    'a.csv': 'n\n1',
    'b.csv': 'm;k\n2;3',
    'notes.txt': 'Dear reader',
    'c.zip': 'PK\x03\x04',
  });
  const file = { name: 'z', content: new Blob([zip]) };
  const names = (await previewFiles(engine, [file])).map(({ name }) => name);
  expect(names.sort()).toEqual(['z/a.csv', 'z/b.csv', 'z/c.zip', 'z/notes.txt']);
  const members = { 'z/notes.txt': null, 'z/c.zip': null, 'z/a.csv': { table: 'mine' } };
  const { tables } = await importFiles(engine, [{ ...file, members }]);
  expect(tables.map(({ name }) => name)).toEqual(['mine', 'b']);
});

test.each([
  ['an event log', log('a.csv', VIEW), log('b.csv', '1,2024-03-02 05:00:00,view,7')],
  [
    'a log with dates of its own',
    ...['2024-03-01 20:00:00', '2024-03-02 05:00:00'].map((action_time) =>
      fileOf('user_visit_action', [{ session_id: 's', action_time }]),
    ),
  ],
])('%s that is appended to in another zone has all its days in that', async (_, first, second) => {
  await importFiles(engine, [first]);
  await query(engine, "SET TIME ZONE 'Asia/Shanghai'");
  await importFiles(engine, [second], { mode: 'append' });
  await query(engine, "SET TIME ZONE 'UTC'");
  const days = 'SELECT DISTINCT date FROM user_visit_session_day';
  expect(await query(engine, days)).toEqual([['2024-03-02']]);
  await importFiles(engine, [fileOf('ad_log', [{ time: 1709283600000, ad_id: 1 }])]);
  expect(await query(engine, days)).toEqual([['2024-03-01']]);
});

test('a renamed log can be renamed back, and takes the id types that the others have by then', async () => {
  await importFiles(engine, [log('a.csv', VIEW)]);
  await renameTable(engine, 'user_visit_action', 'march');
  await importFiles(engine, [users('u', ['x', 20], [1, 30])]);
  await renameTable(engine, 'march', 'user_visit_action');
  const joined = 'SELECT user_id, age FROM user_visit_action_by_session JOIN user_info USING (user_id)';
  expect(await query(engine, joined)).toEqual([['1', 30]]);
  expect(tableSummaries(engine).map(({ name }) => name)).not.toContain('march');
  expect(fileSources(engine.catalog.table('user_visit_action')).sources[0].paths).toEqual(['a.csv']);
});

test('Parquet maps can be queried, and appended', async () => {
  const file = { name: 'm.parquet', content: new Blob([fixture('maps.parquet')]) };
  await importFiles(engine, [file]);
  await importFiles(engine, [file], { mode: 'append' });
  const picked =
    "map_keys(by_number), by_name[0]['__proto__'], by_price[2.50], year(far), to_json(by_name[0])";
  expect(await query(engine, `SELECT ${picked} FROM m WHERE far IS NOT NULL`)).toEqual(
    Array(2).fill([[9, 2, 5], 1, 1, 290000, '{"__proto__":1,"b":3}']),
  );
});
