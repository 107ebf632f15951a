// Integer keys that ascend, as a sorted table's do. They need no hash table.
import { ints } from './work-arrays';
import { isText } from './text';
import type { Vector } from './vector';
import { wordsIn, type Words } from './words';

/** Flipping it orders a low word as unsigned. */
const SIGN = -(2 ** 31);

/** Whether no key is null, and each is above the one before or, unless `strictly`, equal to it. */
export function ascends(key: Vector, strictly: boolean): boolean {
  return !isText(key.type) && wordsAscend(wordsIn(key), strictly);
}

function wordsAscend({ words, wide, rows }: Words, strictly: boolean): boolean {
  for (let i = 0, high = 0, low = 0; i < rows.length; i++) {
    if (rows[i] < 0) return false;
    const at = rows[i] << wide;
    const a = words[at + wide];
    const b = words[at] ^ SIGN;
    if (i > 0 && (a < high || (a === high && (b < low || (strictly && b === low))))) return false;
    high = a;
    low = b;
  }
  return true;
}

/** For each key, the first position of an equal one among the others, or -1. Both must ascend. */
export function merge(keys: Vector, others: Vector): Int32Array {
  const own = wordsIn(keys);
  const found = ints(own.rows.length).fill(-1);
  mergeWords(own, wordsIn(others), found);
  return found;
}

function mergeWords({ words, wide, rows }: Words, others: Words, found: Int32Array): void {
  const { words: otherWords, rows: otherRows } = others;
  for (let i = 0, j = 0; i < rows.length && j < otherRows.length;) {
    const at = rows[i] << wide;
    const other = otherRows[j] << wide;
    const high = words[at + wide];
    const otherHigh = otherWords[other + wide];
    if (high < otherHigh) i++;
    else if (high > otherHigh) j++;
    else if (words[at] === otherWords[other]) found[i++] = j;
    else if ((words[at] ^ SIGN) < (otherWords[other] ^ SIGN)) i++;
    else j++;
  }
}
