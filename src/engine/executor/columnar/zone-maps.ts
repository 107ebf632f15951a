// The least and the greatest value of a column, by which a filter on a range skips it.
import type { Column } from '../../batch/batch';
import { exactNumbers, summaryOf } from './numbers';
import { vectorOf } from './vector';

const LEAST_ROWS = 4096;

/** For as long as the executor keeps the column. They are found when it is first tested again, so one that is read once costs nothing. */
const ofColumns = new WeakMap<Column, ReturnType<typeof summaryOf> | undefined>();

export function isOutside(column: Column, low: number, high: number): boolean {
  if (column.length < LEAST_ROWS) return false;
  if (!ofColumns.has(column)) {
    ofColumns.set(column, undefined);
    return false;
  }
  const bounds =
    ofColumns.get(column) ??
    summaryOf(exactNumbers(vectorOf(column)) ?? Float64Array.of(-Infinity, Infinity));
  ofColumns.set(column, bounds);
  return bounds.least > high || bounds.greatest < low;
}
