// A function that has no kernel, which DuckDB computes for the distinct values of its one column.
import type { Batch, Column } from '../../batch/batch';
import { batchBytes } from '../../batch/layout';
import type { DataType } from '../../core/types';
import type { ColumnarExpr } from '../../functions/columnar/expression';
import { columnOf } from './materialise';
import { concatColumns, constant, lengthOf, vectorOf, type Vector } from './vector';
import { spend } from './work-arrays';

/** Runs a query of one column over `rows`, which it reads as `table`. It throws `Declined` if that fails. */
export type RunQuery = (
  table: string,
  rows: Batch,
  sql: string,
  type: DataType,
  why: string,
) => Iterable<Batch>;

const TABLE = '__arguments';

let runQuery: RunQuery;

/** For the running task. */
export function setQueryRunner(run: RunQuery): void {
  runQuery = run;
}

export function callInDuckdb(
  { name, sql, type, why }: ColumnarExpr & { kind: 'duckdb' },
  values: Vector,
): Vector {
  const length = lengthOf(values);
  if (length === 0) return constant(type, null, 0);
  const query = `SELECT ${sql} AS c0 FROM (SELECT c0 AS ${name} FROM ${TABLE})`;
  const results: Column[] = [];
  for (const batch of runQuery(TABLE, { length, columns: [columnOf(values)] }, query, type, why)) {
    spend(batchBytes(batch));
    results.push(batch.columns[0]);
  }
  return vectorOf(concatColumns(type, results));
}
