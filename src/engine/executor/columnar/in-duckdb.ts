// A function that has no kernel, which DuckDB computes for the distinct values of its one column.
import type { Batch, Column } from '../../batch/batch';
import { batchBytes } from '../../batch/layout';
import type { DataType } from '../../core/types';
import type { ColumnarExpr } from '../../functions/columnar/expression';
import { columnFromValues } from '../../batch/values';
import { canBeKey } from '../../functions/columnar/types';
import { groupsOf } from './groups';
import { columnOf } from './materialise';
import { concatColumns, constant, lengthOf, pick, vectorOf, type Vector } from './vector';
import { spend } from './work-arrays';

/** Runs a query of one column over `rows`, which it reads as `table`. It throws `Declined` if that fails. */
export type RunQuery = (
  table: string,
  rows: Batch,
  sql: string,
  type: DataType,
  why: string,
) => Iterable<Batch>;

type Call = ColumnarExpr & { kind: 'duckdb' };

const TABLE = '__arguments';
const MOST_REMEMBERED = 4096;

/** A statement takes milliseconds however few its rows, so a task's later pieces ask only for values that are new. */
const remembered = new WeakMap<Call, { readonly args: Column; readonly results: Column }>();

let runQuery: RunQuery;

/** For the running task. */
export function setQueryRunner(run: RunQuery): void {
  runQuery = run;
}

export function callInDuckdb(call: Call, values: Vector): Vector {
  const length = lengthOf(values);
  if (length === 0) return constant(call.type, null, 0);
  if (length > MOST_REMEMBERED || !canBeKey(values.type)) return vectorOf(query(call, columnOf(values)));
  const before = remembered.get(call) ?? {
    args: columnFromValues(values.type, []),
    results: columnFromValues(call.type, []),
  };
  const { ids, count, firstRows } = groupsOf(
    [vectorOf(concatColumns(values.type, [before.args, columnOf(values)]))],
    before.args.length + length,
  );
  let { args, results } = before;
  if (count > args.length) {
    const added = columnOf(
      pick(
        values,
        firstRows.subarray(args.length).map((row) => row - before.args.length),
      ),
    );
    [args, results] = [
      concatColumns(values.type, [args, added]),
      concatColumns(call.type, [results, query(call, added)]),
    ];
  }
  if (count <= MOST_REMEMBERED) remembered.set(call, { args, results });
  return pick(vectorOf(results), ids.subarray(before.args.length));
}

function query({ name, sql, type, why }: Call, args: Column): Column {
  const text = `SELECT ${sql} AS c0 FROM (SELECT c0 AS ${name} FROM ${TABLE})`;
  const results: Column[] = [];
  for (const batch of runQuery(TABLE, { length: args.length, columns: [args] }, text, type, why)) {
    spend(batchBytes(batch));
    results.push(batch.columns[0]);
  }
  return concatColumns(type, results);
}
