import type { DataType } from '../../core/types';
import { Declined, OVERFLOW } from './declined';
import { numbersOf } from './numbers';
import { presentRows, type Vector } from './vector';
import { doubles } from './work-arrays';

/** A sum of this many INTs is always exact in a double. */
const MOST_INTS = 2 ** 21;

/** The sum of each group. One without values has `none`. */
export function sums(
  value: Vector,
  ids: Int32Array,
  count: number,
  type: DataType,
  none: number,
): Float64Array {
  const totals = doubles(count);
  if ('column' in value && value.column.values instanceof Int32Array && ids.length <= MOST_INTS) {
    // -0 marks a group without values, since adding any integer changes it.
    addInts(value.column.values, presentRows(value), ids, totals.fill(-0));
    for (let id = 0; id < count; id++) if (Object.is(totals[id], -0)) totals[id] = none;
  } else {
    const greatest = type.kind === 'double' ? Number.MAX_VALUE : Number.MAX_SAFE_INTEGER;
    addNumbers(numbersOf(value), ids, totals.fill(none), greatest);
  }
  return totals;
}

function addInts(values: Int32Array, rows: Int32Array, ids: Int32Array, totals: Float64Array): void {
  for (let i = 0; i < ids.length; i++) if (rows[i] >= 0) totals[ids[i]] += values[rows[i]];
}

function addNumbers(numbers: Float64Array, ids: Int32Array, totals: Float64Array, greatest: number): void {
  for (let i = 0; i < ids.length; i++) {
    if (Number.isNaN(numbers[i])) continue;
    const before = totals[ids[i]];
    const total = (Number.isNaN(before) ? 0 : before) + numbers[i];
    if (Math.abs(total) > greatest) throw new Declined(OVERFLOW);
    totals[ids[i]] = total;
  }
}
