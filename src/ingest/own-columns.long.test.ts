import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { importFiles, previewFiles } from './import-files';
import { ALL_COLUMNS } from './tables/all-columns';
import { renameTable } from './tables/manage';
import { tableSummaries } from './tables/table-list';
import { dropAllTables, fileOf, query, startImportingEngine } from './testing';

let engine;
beforeAll(async () => void (engine = await startImportingEngine()));
beforeEach(() => dropAllTables(engine));
afterAll(() => engine.close());

const csv = (name, ...rows) => ({ name, content: new Blob([`${rows.join('\n')}\n`]) });
const append = (file) => importFiles(engine, [file], { mode: 'append' });
const log = () => tableSummaries(engine).find(({ name }) => name === 'user_visit_action');
const extraNames = () =>
  log()
    .columns.slice(14)
    .map(({ name }) => name);

test('odd names pass through session splitting, an append, new id types and a rename', async () => {
  const header =
    'user_id,action_time,event,"a `b` ""c"" \'d\' ${e}",x.y,starts_session,session_key,Ä,ä,n,long';
  await append(csv('1.csv', header, '1,1511658000,view,a,1,2,3,4,5,6,9007199254740993'));
  const { warnings } = await append(
    csv('2.csv', 'user_id,action_time,event,N,long,price', 'u,1511658001,buy,0.5,0.5,2'),
  );
  await renameTable(engine, 'user_visit_action', 'aside');
  await renameTable(engine, 'aside', 'user_visit_action');
  expect(extraNames()).toEqual([
    'event',
    'price',
    'is_payment',
    'a `b` "c" \'d\' ${e}',
    'x.y',
    'starts_session',
    'session_key_2',
    'Ä',
    'ä_2',
    'n',
    'long',
  ]);
  const rows = await query(engine, 'SELECT * FROM user_visit_action_by_session ORDER BY seq');
  expect(rows.map((row) => [row[2], ...row.slice(14, -1)])).toEqual([
    ['1-1', 'view', null, false, 'a', 1, 2, 3, 4, 5, 6, '9007199254740993'],
    ['u-1', 'buy', 2, true, null, null, null, null, null, null, 0.5, '0.5'],
  ]);
  expect(warnings.filter((warning) => warning.includes('changes from'))).toHaveLength(2);
});

test('an anonymous visitor is the first user who signs in, even in a later import', async () => {
  const header = 'user_id,device_id,time,page';
  await append(
    csv(
      '1.csv',
      header,
      ',a,1511658000,/',
      '1,a,1511658001,/',
      '2,a,1511658002,/',
      'NA,b,1511658003,/',
      ',1,1511658004,/',
    ),
  );
  await append(csv('2.csv', header, '3,b,1511658005,/'));
  expect((await query(engine, 'SELECT session_id FROM user_visit_action ORDER BY seq')).flat()).toEqual([
    '1-1',
    '1-1',
    '2-1',
    '3-1',
    'anonymous-1-1',
    '3-1',
  ]);
});

test('a log from before own columns says so until it is replaced', async () => {
  const forget = (...keys) => {
    const table = engine.catalog.table('user_visit_action');
    const properties = Object.fromEntries(
      Object.entries(table.properties).filter(([key]) => !keys.includes(key)),
    );
    return engine.catalog.commit({ put: [{ ...table, properties }] });
  };
  await importFiles(engine, [
    fileOf('user_visit_action', [{ session_id: 's', action_time: '2019-07-17 08:00:00' }]),
  ]);
  await forget(ALL_COLUMNS);
  expect(log().mayLackColumns).toBeUndefined();
  await forget('shufflebook.sources');
  const file = csv('z.csv', 'session_id,action_time,page_id,brand', 't,1511658000,1,b');
  await append(file);
  expect([log().mayLackColumns, extraNames()]).toEqual([true, ['brand']]);
  await importFiles(engine, [file]);
  expect(log().mayLackColumns).toBeUndefined();
});

test('a preview names the own columns and their types', async () => {
  const file = csv('a.csv', 'session_id,action_time,page_id,seq,a,a', 's,1511658000,1,1.5,x,y');
  const [{ ownColumns }] = await previewFiles(engine, [{ ...file, corrections: { leaveOut: ['6'] } }]);
  expect(ownColumns).toEqual([
    { column: 'seq', name: 'seq_2', type: 'double', leftOut: false },
    { column: 'a', name: 'a', type: 'string', leftOut: false },
    { column: '6', name: 'a_2', leftOut: true },
  ]);
});
