import { expect, test } from 'vitest';
import { encodeBatch } from '../../batch/arrow';
import { recycleColumns } from '../../batch/column-pool';
import { batchFromRows, rowsOf } from '../../batch/values';
import { fileKey } from '../../contract/executor-protocol';
import { INT } from '../../core/types';
import { nodePlatform } from '../../platform/node';
import { packFile } from '../../storage/packed-file';
import { Database } from '../duckdb/database';
import { FileCache, tableKey } from './file-cache';
import { Relations } from './relations';

const ROWS = 40_000;
const COLUMN_BYTES = 4 * ROWS;
const types = [INT, INT, INT];
const database = await Database.open(await nodePlatform().compileDuckdb());
const relations = new Relations({ now: database });

const valuesOf = (fileId, column) =>
  Int32Array.from({ length: ROWS }, (_, row) => row * (column + 1) + +fileId);
const store = {
  async open(fileId) {
    const columns = types.map((type, i) => ({ type, length: ROWS, values: valuesOf(fileId, i) }));
    return packFile({ length: ROWS, columns });
  },
};
const input = (file, columns) => ({ kind: 'file', relation: 't', types, fileId: String(file), columns });
const query = async (sql) => rowsOf((await database.query(sql, [INT], async () => undefined).next()).value);

/** A task for each file. Gives how many went to disk. */
async function scan(cache, files, columns) {
  const loads = { partitionLoads: 0 };
  for (const file of files) {
    recycleColumns();
    const batch = await cache.columns(input(file, columns), loads);
    for (const i of columns) expect(batch.columns[i].values.join()).toBe(valuesOf(file, i).join());
    cache.endTask();
  }
  return loads.partitionLoads;
}

test('only the columns that are read are held, and each stays the same object', async () => {
  const [cache, loads] = [new FileCache(store, relations, Infinity), { partitionLoads: 0 }];
  const first = await cache.columns(input(1, [2]), loads);
  expect([...cache.endTask()]).toEqual([[fileKey('1'), { rows: ROWS, bytes: COLUMN_BYTES }]]);
  const second = await cache.columns(input(1, [2, 0]), loads);
  expect(second.columns[2] === first.columns[2]).toBe(true);
  expect(cache.endTask().get(fileKey('1')).bytes).toBe(2 * COLUMN_BYTES);
  cache.drop(fileKey('1'));
  expect([...cache.endTask()]).toEqual([[fileKey('1'), undefined]]);
});

test('a repeated scan of more than fits finds what fits', async () => {
  const [cache, files] = [new FileCache(store, relations, 4 * COLUMN_BYTES), [1, 2, 3, 4, 5, 6]];
  expect([
    await scan(cache, files, [0]),
    await scan(cache, files, [0]),
    await scan(cache, files, [0]),
  ]).toEqual([6, 2, 2]);
});

test('columns that are read again displace others, and one wide scan does not displace them', async () => {
  const [cache, files] = [new FileCache(store, relations, 3 * COLUMN_BYTES), [4, 5, 6]];
  await scan(cache, [1], [0, 1, 2]);
  expect([
    await scan(cache, files, [1]),
    await scan(cache, files, [1]),
    await scan(cache, files, [1]),
  ]).toEqual([3, 3, 0]);
  await scan(cache, [7, 8, 9], [0, 1, 2]);
  expect(await scan(cache, files, [1])).toBe(0);
});

test('DuckDB gets the columns that statements have read, and loses them when they are evicted', async () => {
  const [cache, loads] = [new FileCache(store, relations, 2 * COLUMN_BYTES), { partitionLoads: 0 }];
  const widths = [];
  for (const columns of [[2], [0], [2], [1]]) {
    await cache.copyToDuckdb(input(5, columns), loads);
    relations.bindStored('t', tableKey(input(5)));
    expect(await query(`SELECT max(c${columns[0]}) FROM t`)).toEqual([[valuesOf(5, columns[0]).at(-1)]]);
    relations.unbind();
    cache.endTask();
    widths.push((await query('SELECT coalesce(sum(column_count), 0)::INT FROM duckdb_tables()'))[0][0]);
  }
  expect([widths, loads.partitionLoads]).toEqual([[1, 2, 2, 0], 3]);
});

test('a file that was kept only for the next statement goes once that has it', async () => {
  const [cache, loads] = [new FileCache(store, relations, Infinity), { partitionLoads: 0 }];
  const stream = encodeBatch(batchFromRows(types, [[7, 8, 9]]));
  for (const file of ['1', '2']) cache.keepWritten(file, types, { stream });
  await cache.columns(input(2), loads);
  cache.endTask();
  for (const file of [1, 2]) expect(rowsOf(await cache.readOnce(input(file), loads))).toEqual([[7, 8, 9]]);
  expect([...cache.endTask()].filter(([, size]) => !size)).toEqual([[fileKey('1'), undefined]]);
  expect(loads.partitionLoads).toBe(0);
});
