// Codes, from 1, for pairs of 32-bit words.
import { ints } from './work-arrays';
import { slotsFor, type Coded } from './codes';
import * as loops from './loops';

/** Two words and their code, which is 0 in a free slot. */
const STRIDE = 3;

export function codePairs(high: Int32Array, low: Int32Array): Coded<[high: Int32Array, low: Int32Array]> {
  const codes = ints(high.length);
  const slots = slotsFor(high.length);
  const table = ints(STRIDE * slots).fill(0);
  return {
    codes,
    count: 1 + loops.lookUpPairs(high.length, slots - 1, 1, high, low, table, codes),
    find(otherHigh, otherLow) {
      const found = ints(otherHigh.length);
      loops.lookUpPairs(found.length, slots - 1, 0, otherHigh, otherLow, table, found);
      return found;
    },
  };
}
