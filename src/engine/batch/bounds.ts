// The least and the greatest value of a column of dates or timestamps, by which a filter can rule a file out.
import type { Column } from './batch';
import { getBit, SIGN_BIT, wordsOf } from './layout';
import { columnReader } from './values';
import type { Value } from '../core/types';

export interface Bounds {
  readonly column: number;
  readonly min: Value;
  readonly max: Value;
}

const BOUNDED = ['date', 'timestamp', 'timestamp_ntz'];

/** Undefined for a column of another type, or without a value. */
export function boundsOf(column: Column, place: number): Bounds | undefined {
  if (!BOUNDED.includes(column.type.kind)) return undefined;
  const [words, wide] = [wordsOf(column), +(column.type.kind !== 'date')];
  const [least, greatest] = [0, -1].map((flip) =>
    leastRow(words, wide, column.length, column.validity, flip),
  );
  const read = columnReader(column);
  return least < 0 ? undefined : { column: place, min: read(least), max: read(greatest) };
}

/** Inverting the bits of two words reverses their order. */
function leastRow(
  words: Int32Array,
  wide: number,
  length: number,
  validity: Uint8Array | undefined,
  flip: number,
): number {
  let found = -1;
  for (let row = 0, leastHigh = 0, leastLow = 0; row < length; row++) {
    const high = words[(row << wide) + wide] ^ flip;
    const low = words[row << wide] ^ SIGN_BIT ^ flip;
    if (found >= 0 && (high > leastHigh || (high === leastHigh && low >= leastLow))) continue;
    if (validity && !getBit(validity, row)) continue;
    found = row;
    leastHigh = high;
    leastLow = low;
  }
  return found;
}
