// Integer keys that ascend, as a sorted table's do. They need no hash table.
import type { Column } from '../../batch/batch';
import { SIGN_BIT } from '../../batch/layout';
import { ints } from './work-arrays';
import { directoryFor, slotOf } from './key-directory';
import { isText } from '../../functions/columnar/types';
import { readsMuch, vectorOf, type Vector } from './vector';
import { wordsIn, type Words } from './words';

/** Whether no key is null or below the one before, and whether some are equal to it. */
type Order = 'rising' | 'repeating' | 'none';

/** For as long as the executor keeps the column. */
const ofColumns = new WeakMap<Column, Order>();

/** Whether no key is null, and each is above the one before or, unless `strictly`, equal to it. */
export function ascends(key: Vector, strictly: boolean): boolean {
  if (isText(key.type)) return false;
  const suits = (order: Order): boolean => order === 'rising' || (order === 'repeating' && !strictly);
  if ('column' in key && (!key.rows || (key.ascending && readsMuch(key)))) {
    const order = ofColumns.get(key.column) ?? orderOf(wordsIn(vectorOf(key.column)));
    ofColumns.set(key.column, order);
    if (suits(order) || !key.rows) return suits(order);
  }
  return suits(orderOf(wordsIn(key)));
}

function orderOf({ words, wide, rows }: Words): Order {
  let repeats = false;
  for (let i = 0, high = 0, low = 0; i < rows.length; i++) {
    if (rows[i] < 0) return 'none';
    const at = rows[i] << wide;
    const a = words[at + wide];
    const b = words[at] ^ SIGN_BIT;
    if (a <= high && i > 0) {
      if (a < high || b < low) return 'none';
      repeats ||= b === low;
    }
    high = a;
    low = b;
  }
  return repeats ? 'repeating' : 'rising';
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
    else if ((words[at] ^ SIGN_BIT) < (otherWords[other] ^ SIGN_BIT)) i++;
    else j++;
  }
}

/** The positions of the keys that are among the others, which may come in any order. The keys must strictly ascend. */
export function search(keys: Vector, others: Vector): Int32Array {
  const [own, wanted, directory] = [wordsIn(keys), wordsIn(others), directoryFor(keys)];
  const found = wanted.rows.map((row) => (row < 0 ? -1 : placeOf(own, wanted.words, row, directory))).sort();
  return found.filter((place, i) => place >= 0 && place !== found[i - 1]);
}

function placeOf(
  { words, wide, rows }: Words,
  otherWords: Int32Array,
  otherRow: number,
  directory?: Int32Array,
): number {
  const high = otherWords[(otherRow << wide) + wide];
  const low = otherWords[otherRow << wide] ^ SIGN_BIT;
  const slot = directory ? slotOf(directory, high) : 0;
  for (let from = directory?.[slot] ?? 0, to = directory?.[slot + 1] ?? rows.length; from < to;) {
    const middle = (from + to) >>> 1;
    const at = rows[middle] << wide;
    const order = words[at + wide] - high || (words[at] ^ SIGN_BIT) - low;
    if (order === 0) return middle;
    if (order < 0) from = middle + 1;
    else to = middle;
  }
  return -1;
}
