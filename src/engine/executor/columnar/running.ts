// Aggregates over a window's rows up to the current one.
import type { Accumulator } from '../../contract/steps';
import type { Compare } from './compare';
import { filteredWithPositions } from './conditions';
import { evaluate } from './evaluate';
import { trueAt, wherePresent } from './logic';
import { numbersOf } from './numbers';
import { Declined, OVERFLOW } from './declined';
import { greatestOf } from '../../functions/columnar/types';
import type { Computed, Frame } from './vector';
import { doubles } from './work-arrays';

/** `sorted` lists each partition's rows in order. Rows that `peers` finds equal all get the result of the last. */
export function running(
  accumulator: Accumulator,
  frame: Frame,
  sorted: Int32Array,
  starts: Int32Array,
  peers: Compare | undefined,
): Computed {
  const { name, type } = accumulator;
  const sign = name === 'min' ? 1 : name === 'max' ? -1 : 0;
  const numbers = doubles(frame.length);
  const values = valuesOf(accumulator, frame);
  accumulate(values, sorted, starts, sign, name === 'count' ? 0 : NaN, greatestOf(type), numbers);
  if (peers) shareAmongPeers(sorted, starts, peers, numbers);
  return { type, numbers };
}

/** What each row adds. It is null for one that is skipped. */
function valuesOf({ name, value: expr, filters }: Accumulator, whole: Frame): Float64Array {
  const [frame, positions] = filteredWithPositions(filters, whole);
  const value = expr && evaluate(expr, frame);
  const own = !value
    ? doubles(frame.length).fill(1)
    : name === 'count'
      ? trueAt(wherePresent(value), frame.length)
      : numbersOf(value);
  if (frame === whole) return own;
  const values = doubles(whole.length).fill(NaN);
  for (let i = 0; i < positions.length; i++) values[positions[i]] = own[i];
  return values;
}

/** The `sign` is 0 for a sum, 1 for the least and -1 for the greatest. */
function accumulate(
  values: Float64Array,
  sorted: Int32Array,
  starts: Int32Array,
  sign: number,
  none: number,
  most: number,
  results: Float64Array,
): void {
  for (let group = 1; group < starts.length; group++) {
    for (let at = starts[group - 1], state = none; at < starts[group]; at++) {
      const value = values[sorted[at]];
      if (Number.isNaN(state) || sign * value < sign * state) state = value;
      else if (sign === 0 && !Number.isNaN(value)) state += value;
      if (Math.abs(state) > most) throw new Declined(OVERFLOW);
      results[sorted[at]] = state;
    }
  }
}

function shareAmongPeers(
  sorted: Int32Array,
  starts: Int32Array,
  compare: Compare,
  results: Float64Array,
): void {
  for (let group = 1; group < starts.length; group++) {
    for (let at = starts[group] - 1; at > starts[group - 1]; at--)
      if (compare(sorted[at - 1], sorted[at]) === 0) results[sorted[at - 1]] = results[sorted[at]];
  }
}
