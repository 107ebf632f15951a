// Where to start looking in a sorted column of hashes. A merge mispredicts a branch at every other key.
import type { Column } from '../../batch/batch';
import { SIGN_BIT, wordsOf } from '../../batch/layout';
import type { Vector } from './vector';
import { wordsIn } from './words';
import { ints } from './work-arrays';

const LEAST_ROWS = 4096;

/** For each prefix of a key's high bits, the first row whose prefix is at least that. Cached for as long as the column lives. */
const directories = new WeakMap<Column, Int32Array>();

/** For keys that ascend. Undefined unless they are a whole, long BIGINT column. */
export function directoryFor(keys: Vector): Int32Array | undefined {
  if ('numbers' in keys || keys.rows || keys.type.kind === 'decimal') return undefined;
  const { column } = keys;
  if (column.length < LEAST_ROWS || !(column.values instanceof BigInt64Array)) return undefined;
  const directory = directories.get(column) ?? directoryOf(wordsOf(column).subarray(0, 2 * column.length));
  directories.set(column, directory);
  return directory;
}

/** Where a key with this high word is looked up. */
export function slotOf(directory: Int32Array, high: number): number {
  return (high ^ SIGN_BIT) >>> (Math.clz32(directory.length) + 1);
}

/** The positions of the keys that are among the others. Both must ascend. Undefined if the keys have no directory. */
export function whereListed(keys: Vector, others: Vector): Int32Array | undefined {
  const directory = directoryFor(keys);
  if (!directory) return undefined;
  const [{ words, rows }, wanted] = [wordsIn(keys), wordsIn(others)];
  const [own, found] = [words.subarray(0, 2 * rows.length), ints(rows.length)];
  return found.subarray(0, lookUp(own, directory, wanted.words, wanted.rows, found));
}

function directoryOf(words: Int32Array): Int32Array {
  const rows = words.length / 2;
  const shift = Math.clz32(rows);
  const directory = new Int32Array(2 ** (32 - shift)).fill(rows);
  for (let row = rows - 1; row >= 0; row--) directory[(words[2 * row + 1] ^ SIGN_BIT) >>> shift] = row;
  for (let slot = directory.length - 2; slot >= 0; slot--)
    directory[slot] = Math.min(directory[slot], directory[slot + 1]);
  return directory;
}

/** The search only moves forward, so at worst it is a merge. Gives the number of matches. */
function lookUp(
  words: Int32Array,
  directory: Int32Array,
  otherWords: Int32Array,
  otherRows: Int32Array,
  found: Int32Array,
): number {
  const rows = words.length >>> 1;
  let count = 0;
  for (let i = 0, row = 0; i < otherRows.length; i++) {
    const high = otherWords[2 * otherRows[i] + 1];
    const low = otherWords[2 * otherRows[i]];
    row = Math.max(row, directory[slotOf(directory, high)]);
    if (row < rows) row += +(words[2 * row + 1] < high);
    while (row < rows && words[2 * row + 1] < high) row++;
    while (row < rows && words[2 * row + 1] === high && (words[2 * row] ^ SIGN_BIT) < (low ^ SIGN_BIT)) row++;
    while (row < rows && words[2 * row + 1] === high && words[2 * row] === low) found[count++] = row++;
  }
  return count;
}
