import { expect, test } from 'vitest';
import { encodeBatch } from '../../batch/arrow';
import { INT } from '../../core/types';
import { batchFromRows, rowsOf } from '../../batch/values';
import { nodePlatform } from '../../platform/node';
import { Database } from '../duckdb/database';
import { Relations } from './relations';

const module = await nodePlatform().compileDuckdb();
const types = [INT];
const gone = (relations) =>
  [...relations.endTask()].filter(([, size]) => size === undefined).map(([key]) => key);

test('the least recently used files are evicted, and blocks never', async () => {
  const database = await Database.open(module);
  const stream = encodeBatch(batchFromRows(types, [[7]]));
  const relations = new Relations({ now: database }, 3 * stream.length);
  for (const key of ['cache', 'a', 'b', 'c'])
    relations.keep(key, { types, stream }, key === 'cache' ? 'block' : 'file');
  expect(gone(relations)).toEqual([]);
  // A file that DuckDB has too takes twice the room.
  relations.bindStored('t', 'a');
  relations.unbind();
  expect(gone(relations)).toEqual(['b']);
  const tables = database.query('SELECT count(*)::INT FROM duckdb_tables()', types, async () => undefined);
  expect(rowsOf((await tables.next()).value)).toEqual([[1]]);
});

test('large rows move into DuckDB, and come back when columns are wanted', async () => {
  const relations = new Relations({ now: await Database.open(module) }, Infinity);
  const values = Int32Array.from({ length: 3_000_000 }, (_, i) => i);
  const batches = [{ length: values.length, columns: [{ type: INT, length: values.length, values }] }];
  relations.keep('cache', { types, batches }, 'block');
  relations.bindStored('t', 'cache');
  relations.unbind();
  const [column] = (await relations.columns('cache')).columns;
  expect(column.values.buffer === values.buffer).toBe(false);
  expect(Buffer.compare(Buffer.from(column.values.buffer), Buffer.from(values.buffer))).toBe(0);
});

test('a file that was kept only for the next statement goes once that has it', async () => {
  const relations = new Relations({ now: await Database.open(module) }, Infinity);
  const stream = encodeBatch(batchFromRows(types, [[7]]));
  for (const key of ['once', 'scanned']) relations.keep(key, { types, stream }, 'written file');
  relations.markRead('scanned', undefined);
  expect(['once', 'scanned', 'other'].map((key) => relations.takeColumns(key)?.flatMap(rowsOf))).toEqual([
    [[7]],
    [[7]],
    undefined,
  ]);
  expect(gone(relations)).toEqual(['once']);
});
