import type { Column } from './batch';
import { getBit, layoutOf, wordsOf } from './layout';

interface Key {
  readonly words: Int32Array;
  readonly wide: boolean;
  readonly validity: Uint8Array | undefined;
}

/** Of neighbouring rows that share the leading key's high word, such as a session's actions. */
interface Runs {
  readonly starts: Int32Array;
  /** Each run's number and then that word, which make one 64-bit integer. */
  readonly sortable: Int32Array;
  /** 1 for a run whose own rows are out of order. */
  readonly unsorted: Uint8Array;
}

/** The row numbers in ascending order of 32- and 64-bit integer columns, nulls first. It is stable. */
export function sortedRows(columns: readonly Column[], length: number): Int32Array {
  const lead = columns.findIndex((column) => !isConstant(column));
  const order = new Int32Array(length);
  if (lead < 0) return order.map((_, row) => row);

  // A native sort by the leading key's high word leaves only short groups to the slow comparisons, if that key is a hash.
  const keys = columns.slice(lead).map(keyOf);
  const { starts, sortable, unsorted } = runsOf(keys, length);
  new BigInt64Array(sortable.buffer).sort();
  for (let next = 0, at = 0; next < sortable.length;) {
    const start = at;
    let sorted = true;
    for (const high = sortable[next + 1]; next < sortable.length && sortable[next + 1] === high; next += 2) {
      const run = sortable[next];
      sorted &&= unsorted[run] === 0 && (at === start || compareRows(keys, order[at - 1], starts[run]) <= 0);
      for (let row = starts[run], end = starts[run + 1]; row < end; row++) order[at++] = row;
    }
    if (!sorted) sortGroup(keys, order.subarray(start, at));
  }
  return order;
}

/** For a 32- or 64-bit integer column. */
export function isConstant(column: Column): boolean {
  const key = keyOf(column);
  for (let row = 1; row < column.length; row++) if (compare(key, 0, row) !== 0) return false;
  return true;
}

function keyOf(column: Column): Key {
  const layout = layoutOf(column.type);
  return {
    words: wordsOf(column),
    wide: layout.kind === 'fixed' && layout.width === 8,
    validity: column.validity,
  };
}

function runsOf(keys: readonly Key[], length: number): Runs {
  const count = countRuns(keys[0], length);
  const starts = new Int32Array(count + 1).fill(length, count);
  const sortable = new Int32Array(2 * count);
  const unsorted = new Uint8Array(count);
  for (let row = 0, run = -1; row < length; row++) {
    const high = highWord(keys[0], row);
    if (run < 0 || sortable[2 * run + 1] !== high) {
      starts[++run] = row;
      sortable[2 * run] = run;
      sortable[2 * run + 1] = high;
    } else if (compareRows(keys, row - 1, row) > 0) unsorted[run] = 1;
  }
  return { starts, sortable, unsorted };
}

function countRuns(key: Key, length: number): number {
  let count = 1;
  for (let row = 1; row < length; row++) if (highWord(key, row) !== highWord(key, row - 1)) count++;
  return count;
}

function highWord({ words, wide, validity }: Key, row: number): number {
  return validity && !getBit(validity, row) ? 1 << 31 : words[wide ? 2 * row + 1 : row];
}

function sortGroup(keys: readonly Key[], rows: Int32Array): void {
  rows.sort((a, b) => compareRows(keys, a, b));
}

function compareRows(keys: readonly Key[], a: number, b: number): number {
  let sign = 0;
  for (let i = 0; sign === 0 && i < keys.length; i++) sign = compare(keys[i], a, b);
  return sign;
}

/** A sign rather than a difference, which might not be a small integer. */
function compare({ words, wide, validity }: Key, a: number, b: number): number {
  if (validity && !(getBit(validity, a) && getBit(validity, b)))
    return Number(getBit(validity, a)) - Number(getBit(validity, b));
  if (!wide) return signOf(words[a], words[b]);
  // Flipping the top bit orders the low words as unsigned.
  return (
    signOf(words[2 * a + 1], words[2 * b + 1]) || signOf(words[2 * a] ^ (1 << 31), words[2 * b] ^ (1 << 31))
  );
}

function signOf(a: number, b: number): number {
  return a === b ? 0 : a < b ? -1 : 1;
}
