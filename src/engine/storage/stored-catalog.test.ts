import { existsSync, readdirSync } from 'node:fs';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { folderFiles, openFolderStore } from './folder-store';
import { StorageFull } from './store';
import { StoredCatalog } from './stored-catalog';

let store, listeners;

beforeEach(async () => {
  store = await openFolderStore();
  listeners = new Map();
});
afterEach(async () => {
  await store.close();
  expect(existsSync(store.address)).toBe(false);
});

/** A catalog that shares the store with others, as tabs share IndexedDB. */
function openTab(owner) {
  listeners.set(owner, () => undefined);
  return StoredCatalog.open({
    ...store,
    owner,
    transact: (mode, work) => store.transact(mode, work),
    departed: async (owners) => owners.filter((other) => !listeners.has(other)),
    announce: () => listeners.forEach((listener, other) => other !== owner && listener()),
    onAnnounce: (listener) => listeners.set(owner, listener),
    close: async () => void listeners.delete(owner),
  });
}

async function table(name, ...fileIds) {
  for (const fileId of fileIds) await folderFiles(store.address).write(fileId, new Uint8Array(1));
  const files = fileIds.map((fileId) => ({ fileId, rows: 1, columnBytes: [1], partitionValues: [1n] }));
  return { name, schema: [], partitionBy: [], files, properties: {} };
}

/** A read takes its turn after all the tidying that came before it. */
async function filesAfter(...catalogs) {
  for (const catalog of catalogs) await catalog.document('any');
  return readdirSync(store.address).sort();
}

test('tables and documents change together, and are there for the next engine', async () => {
  const a = await openTab('a');
  const logs = await table('logs', 'a_1');
  await a.commit({ put: [logs], documents: { 'task/1': { n: 1 }, 'task/2': null, other: 3 } });
  await a.commit({ documents: { 'task/2': undefined } });
  await a.close();
  const b = await openTab('b');
  expect(b.table('LOGS')).toEqual(logs);
  expect([await b.documentKeys('task/'), await b.document('task/1')]).toEqual([['task/1'], { n: 1 }]);
  expect(await filesAfter(b)).toEqual(['a_1']);
});

test('a commit that fails changes nothing', async () => {
  const a = await openTab('a');
  const logs = await table('logs', 'a_1');
  await a.commit({ put: [logs] });
  const dangling = { ...logs, files: [{ ...logs.files[0], fileId: 'a_9' }] };
  await expect(a.commit({ put: [dangling] })).rejects.toMatchObject({ kind: 'storage' });
  await expect(a.commit({ drop: ['logs'], documents: { bad: () => 1 } })).rejects.toThrow();
  await a.commit({});
  expect([a.tables(), await filesAfter(a)]).toEqual([[logs], ['a_1']]);
});

test('a replaced file lasts until its last holder lets go', async () => {
  const a = await openTab('a');
  await a.commit({ put: [await table('logs', 'a_1', 'a_2')] });
  const [first, second] = [a.hold(['a_1']), a.hold(['a_1'])];
  await a.commit({ put: [await table('logs', 'a_3')] });
  first();
  first();
  expect(await filesAfter(a)).toEqual(['a_1', 'a_3']);
  second();
  expect(await filesAfter(a)).toEqual(['a_3']);
});

test("a tab's commit keeps the tables of another, and the files that its queries are reading", async () => {
  const [a, b] = [await openTab('a'), await openTab('b')];
  const tables = [await table('one', 'a_1'), await table('two', 'b_1')];
  await Promise.all([a.commit({ put: [tables[0]] }), b.commit({ put: [tables[1]] })]);
  await filesAfter(a, b);
  expect([a.tables(), b.tables()]).toEqual([tables, tables]);

  const letGo = a.hold(['a_1']);
  await b.commit({ drop: ['one', 'two'] });
  expect(await filesAfter(a, b)).toEqual(['a_1']);
  expect(a.tables()).toEqual([]);
  letGo();
  expect(await filesAfter(a)).toEqual([]);
});

test('a start sweeps up after tabs that have gone, and leaves the drafts of open ones', async () => {
  const [a, b] = [await openTab('a'), await openTab('b')];
  await a.commit({ put: [await table('kept', 'a_1'), await table('dropped', 'a_2')] });
  await table('drafts', 'a_3', 'b_1');
  await filesAfter(a, b);
  await a.close();
  await b.commit({ drop: ['dropped'] });
  expect(await filesAfter(await openTab('c'))).toEqual(['a_1', 'b_1']);
});

test('a full store still opens, sweeps and drops, and keeps what another tab has pinned', async () => {
  const a = await openTab('a');
  await a.commit({ put: [await table('logs', 'a_1'), await table('read', 'a_2')] });
  await table('draft', 'gone_1');
  a.hold(['a_2']);
  const { transact } = store;
  const refuse = () => Promise.reject(new StorageFull());
  store.transact = (mode, work) => transact(mode, (records) => work({ ...records, put: refuse }));
  await a.commit({ drop: ['logs'] });
  const b = await openTab('b');
  expect(b.tables().map(({ name }) => name)).toEqual(['read']);
  await expect(b.commit({ drop: ['read'], documents: { note: 1 } })).rejects.toThrow('quota');
  await b.commit({ drop: ['read'] });
  expect([b.tables(), await filesAfter(a, b)]).toEqual([[], ['a_2']]);
});
