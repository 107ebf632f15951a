// Functions on plain values. DuckDB would call the same code for each row, across a bridge.
import type { DataType, Value } from '../../core/types';
import { columnFromValues, columnReader } from '../../batch/values';
import { findKernel, type RowKernelName } from '../../functions/kernels';
import { Declined } from './declined';
import { columnOf } from './materialise';
import { vectorOf, type Vector } from './vector';

/** This holds a JavaScript value for each row, so larger inputs are left to DuckDB, which streams them. */
const MOST_ROWS = 100_000;
/** Of all the arrays that it gives. */
const MOST_ELEMENTS = 1_000_000;

/** For a function that is null if any argument is, and keeps no state. On an error it declines, so that DuckDB reports it. */
export function callForEachRow(
  kernel: RowKernelName,
  type: DataType,
  args: readonly Vector[],
  length: number,
): Vector {
  if (length > MOST_ROWS) throw new Declined('A function that runs row by row has too many rows.');
  const { run } = findKernel(kernel, new Map());
  const readers = args.map((arg) => columnReader(columnOf(arg)));
  function result(row: number): Value {
    const values = readers.map((read) => read(row));
    try {
      return values.includes(null) ? null : (run(...values) ?? null);
    } catch {
      throw new Declined('A function fails on a row.');
    }
  }
  let elements = 0;
  const results = Array.from({ length }, (_, row) => {
    const value = result(row);
    if (Array.isArray(value)) elements += value.length;
    if (elements > MOST_ELEMENTS)
      throw new Declined('A function that runs row by row gives too many elements.');
    return value;
  });
  return vectorOf(columnFromValues(type, results));
}
