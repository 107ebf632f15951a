// Codes, from 1, for pairs of 32-bit words.
import { ints } from './work-arrays';
import { slotsFor, type Coded } from './codes';

/** Two words and their code, which is 0 in a free slot. */
const STRIDE = 3;

export function codePairs(high: Int32Array, low: Int32Array): Coded<[high: Int32Array, low: Int32Array]> {
  const codes = ints(high.length);
  const table = ints(STRIDE * slotsFor(high.length)).fill(0);
  return {
    codes,
    count: 1 + lookUp(table, high, low, codes, true),
    find(otherHigh, otherLow) {
      const found = ints(otherHigh.length);
      lookUp(table, otherHigh, otherLow, found, false);
      return found;
    },
  };
}

/** Gives how many pairs it added. */
function lookUp(
  table: Int32Array,
  high: Int32Array,
  low: Int32Array,
  codes: Int32Array,
  adds: boolean,
): number {
  const mask = table.length / STRIDE - 1;
  let added = 0;
  for (let i = 0; i < codes.length; i++) {
    const a = high[i];
    const b = low[i];
    const mixed = Math.imul(b ^ Math.imul(a, 0x85ebca6b), 0x9e3779b1);
    let slot = (Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35) >>> 5) & mask;
    let code = table[STRIDE * slot + 2];
    while (code !== 0 && (table[STRIDE * slot] !== a || table[STRIDE * slot + 1] !== b)) {
      slot = (slot + 1) & mask;
      code = table[STRIDE * slot + 2];
    }
    if (code === 0 && adds) {
      table[STRIDE * slot] = a;
      table[STRIDE * slot + 1] = b;
      table[STRIDE * slot + 2] = code = ++added;
    }
    codes[i] = code === 0 ? -1 : code;
  }
  return added;
}
