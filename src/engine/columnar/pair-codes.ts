// Codes, from 1, for pairs of 32-bit words. Pairs that ascend, as a sorted table's keys do, need no hash table.
import { ints } from './work-arrays';
import { slotsFor, type Coded } from './codes';

/** Two words and their code, which is 0 in a free slot. */
const STRIDE = 3;
const SIGN = -(2 ** 31);

export function codePairs(high: Int32Array, low: Int32Array): Coded<[high: Int32Array, low: Int32Array]> {
  const codes = ints(high.length);
  const sorted = ascends(high, low);
  let table: Int32Array | undefined;
  function hashTable(): [Int32Array, number] {
    table = ints(STRIDE * slotsFor(high.length)).fill(0);
    // Either way the codes count the pairs as they first appear.
    return [table, lookUp(table, high, low, sorted ? ints(high.length) : codes, true)];
  }
  return {
    codes,
    count: 1 + (sorted ? numberInOrder(high, low, codes) : hashTable()[1]),
    find(otherHigh, otherLow) {
      const found = ints(otherHigh.length);
      if (sorted && ascends(otherHigh, otherLow)) merge(high, low, codes, otherHigh, otherLow, found);
      else lookUp(table ?? hashTable()[0], otherHigh, otherLow, found, false);
      return found;
    },
  };
}

function ascends(high: Int32Array, low: Int32Array): boolean {
  for (let i = 1; i < high.length; i++) {
    if (high[i] < high[i - 1] || (high[i] === high[i - 1] && (low[i] ^ SIGN) < (low[i - 1] ^ SIGN)))
      return false;
  }
  return true;
}

function numberInOrder(high: Int32Array, low: Int32Array, codes: Int32Array): number {
  let code = 0;
  for (let i = 0; i < high.length; i++) {
    if (i === 0 || high[i] !== high[i - 1] || low[i] !== low[i - 1]) code++;
    codes[i] = code;
  }
  return code;
}

function merge(
  high: Int32Array,
  low: Int32Array,
  codes: Int32Array,
  otherHigh: Int32Array,
  otherLow: Int32Array,
  found: Int32Array,
): void {
  for (let i = 0, at = 0; i < found.length; i++) {
    const a = otherHigh[i];
    const b = otherLow[i];
    while (at < high.length && (high[at] < a || (high[at] === a && (low[at] ^ SIGN) < (b ^ SIGN)))) at++;
    found[i] = at < high.length && high[at] === a && low[at] === b ? codes[at] : -1;
  }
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
