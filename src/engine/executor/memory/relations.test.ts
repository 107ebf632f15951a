import { expect, test } from 'vitest';
import { INT } from '../../core/types';
import { nodePlatform } from '../../platform/node';
import { Database } from '../duckdb/database';
import { Relations } from './relations';

const module = await nodePlatform().compileDuckdb();
const types = [INT];

test('large rows move into DuckDB, and come back when columns are wanted', async () => {
  const relations = new Relations({ now: await Database.open(module) });
  const values = Int32Array.from({ length: 3_000_000 }, (_, i) => i);
  const batches = [{ length: values.length, columns: [{ type: INT, length: values.length, values }] }];
  relations.keep('cache', { types, batches });
  relations.bindStored('t', 'cache');
  relations.unbind();
  const [column] = (await relations.columns('cache')).columns;
  expect(column.values.buffer === values.buffer).toBe(false);
  expect(Buffer.compare(Buffer.from(column.values.buffer), Buffer.from(values.buffer))).toBe(0);
});
