// One DuckDB in this thread, for tests of rendered SQL.
import type { DataType, Value } from '../core/types';
import { rowsOf } from '../batch/values';
import { Database } from '../executor/duckdb/database';
import { nodePlatform } from '../platform/node';

export interface TestDatabase {
  readonly database: Database;
  rows(sql: string, types: readonly DataType[]): Promise<Value[][]>;
}

export async function openTestDatabase(): Promise<TestDatabase> {
  const platform = nodePlatform(() => {
    throw new Error('This database has no executors.');
  });
  const database = await Database.open(await platform.compileDuckdb());
  return {
    database,
    async rows(sql, types) {
      database.functions.beginTask();
      const pieces: Value[][][] = [];
      for await (const batch of database.query(sql, types, () => Promise.resolve()))
        pieces.push(rowsOf(batch));
      return pieces.flat();
    },
  };
}
