// Sorts a whole partition by integer keys, for a table's stored order.
import type { Column } from './batch';
import { getBit, layoutOf, SIGN_BIT, wordsOf } from './layout';
import { mergeSort } from './merge-sort';
import type { DataType } from '../core/types';

/** Up to this many rows, insertion sort is the fastest. */
const INSERTION_SORT_ROWS = 12;

/**
 * `wide` is 1 for 64-bit keys and 0 for 32-bit ones. A row's low word is at `row << wide`, and its high word at that
 * plus `wide`.
 */
interface Key {
  readonly words: Int32Array;
  readonly wide: number;
  readonly validity: Uint8Array | undefined;
}

/** Whether it is a 32- or 64-bit integer that orders as its words do. */
export function sortsAsWords({ kind }: DataType): boolean {
  return ['int', 'date', 'bigint', 'timestamp', 'timestamp_ntz'].includes(kind);
}

/** The row numbers in ascending order of 32- and 64-bit integer columns, nulls first. It is stable. */
export function sortedRows(columns: readonly Column[], length: number): Int32Array {
  const lead = columns.findIndex((column) => !isConstant(column));
  const order = new Int32Array(length);
  if (lead < 0) return order.map((_, row) => row);

  // Runs of neighbours that share the leading key's high word, such as a session's actions, are sorted natively by
  // that word. If the key is a hash, this leaves only short groups to the slow comparisons.
  const keys = columns.slice(lead).map(keyOf);
  const [sortable, starts] = runsOf(keys[0], length);
  const descents = new Uint8Array(length);
  for (const key of keys) markDescents(key, descents);
  const unsorted = unsortedRuns(keys, starts, descents);
  new BigInt64Array(sortable.buffer).sort();
  listRuns(keys, sortable, starts, unsorted, order);
  return order;
}

/** For a 32- or 64-bit integer column. One with nulls counts as varying. */
export function isConstant(column: Column): boolean {
  const { words, wide, validity } = keyOf(column);
  return !validity && repeatsFirst(words.subarray(0, column.length << wide), wide);
}

function repeatsFirst(words: Int32Array, wide: number): boolean {
  for (let at = 0; at < words.length; at++) if (words[at] !== words[at & wide]) return false;
  return true;
}

function keyOf(column: Column): Key {
  const layout = layoutOf(column.type);
  const wide = Number(layout.kind === 'fixed' && layout.width === 8);
  return { words: wordsOf(column), wide, validity: column.validity };
}

/** `sortable` packs each run's high word above its index, as one 64-bit integer. `starts` has the runs' boundaries. */
function runsOf(key: Key, length: number): [sortable: Int32Array, starts: Int32Array] {
  const starts = new Int32Array(length + 1);
  const count = listStarts(key, starts);
  starts[count] = length;
  const sortable = new Int32Array(2 * count);
  for (let run = 0; run < count; run++) {
    sortable[2 * run] = run;
    sortable[2 * run + 1] = highWord(key, starts[run]);
  }
  return [sortable, starts.subarray(0, count + 1)];
}

function listStarts(key: Key, starts: Int32Array): number {
  let count = 1;
  for (let row = 1, before = highWord(key, 0); row < starts.length - 1; row++) {
    const high = highWord(key, row);
    starts[count] = row;
    count += +(high !== before);
    before = high;
  }
  return count;
}

function highWord({ words, wide, validity }: Key, row: number): number {
  return validity && !getBit(validity, row) ? SIGN_BIT : words[(row << wide) + wide];
}

/** Marks each row whose key may be less than the previous row's. Only marked rows can be out of order. */
function markDescents({ words, wide, validity }: Key, descents: Uint8Array): void {
  if (validity) return void descents.fill(1);
  const flip = SIGN_BIT & -wide;
  for (let row = 1, high = words[wide], low = words[0] ^ flip; row < descents.length; row++) {
    const nextHigh = words[(row << wide) + wide];
    const nextLow = words[row << wide] ^ flip;
    descents[row] |= +(nextHigh < high) | (+(nextHigh === high) & +(nextLow < low));
    high = nextHigh;
    low = nextLow;
  }
}

/** 1 for each run whose own rows are out of order. */
function unsortedRuns(keys: readonly Key[], starts: Int32Array, descents: Uint8Array): Uint8Array {
  const unsorted = new Uint8Array(starts.length - 1);
  for (let run = 0; run < unsorted.length; run++) {
    for (let row = starts[run] + 1; row < starts[run + 1] && unsorted[run] === 0; row++)
      if (descents[row] !== 0 && compareRows(keys, 0, row - 1, row) > 0) unsorted[run] = 1;
  }
  return unsorted;
}

/** Writes the runs' rows to `order`, and sorts each group with the same high word unless it is in order already. */
function listRuns(
  keys: readonly Key[],
  sortable: Int32Array,
  starts: Int32Array,
  unsorted: Uint8Array,
  order: Int32Array,
): void {
  for (let next = 0, at = 0; next < sortable.length;) {
    const start = at;
    let sorted = true;
    for (const high = sortable[next + 1]; next < sortable.length && sortable[next + 1] === high; next += 2) {
      const run = sortable[next];
      sorted &&=
        unsorted[run] === 0 && (at === start || compareRows(keys, 0, order[at - 1], starts[run]) <= 0);
      for (let row = starts[run], end = starts[run + 1]; row < end; row++) order[at++] = row;
    }
    if (!sorted) sortBy(keys, 0, order, start, at);
  }
}

/** Sorts a part of `rows`, whose keys before `first` are equal. */
function sortBy(keys: readonly Key[], first: number, rows: Int32Array, start: number, end: number): void {
  if (first === keys.length) return;
  if (end - start <= INSERTION_SORT_ROWS) return insertionSort(keys, first, rows, start, end);
  const [key, part] = [keys[first], rows.subarray(start, end)];
  if (allEqual(key, part)) return sortBy(keys, first + 1, rows, start, end);
  const values = valuesOf(key, part);
  mergeSort(values, part);
  for (let from = 0, to = 1; from < part.length; from = to++) {
    while (to < part.length && values[to] === values[from]) to++;
    if (to - from === part.length) part.sort((a, b) => compareRows(keys, first, a, b) || a - b);
    else if (to - from > 1) sortBy(keys, first, rows, start + from, start + to);
  }
}

function insertionSort(
  keys: readonly Key[],
  first: number,
  rows: Int32Array,
  start: number,
  end: number,
): void {
  for (let next = start + 1; next < end; next++) {
    const row = rows[next];
    let at = next;
    for (; at > start && compareRows(keys, first, rows[at - 1], row) > 0; at--) rows[at] = rows[at - 1];
    rows[at] = row;
  }
}

function allEqual(key: Key, rows: Int32Array): boolean {
  for (let i = 1; i < rows.length; i++) if (compare(key, rows[0], rows[i]) !== 0) return false;
  return true;
}

/** The keys as doubles. Rounding may make distinct keys equal, but never reverses their order. */
function valuesOf({ words, wide, validity }: Key, rows: Int32Array): Float64Array {
  const values = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const at = rows[i] << wide;
    if (validity && !getBit(validity, rows[i])) values[i] = -Infinity;
    else values[i] = wide === 0 ? words[at] : words[at + 1] * 2 ** 32 + (words[at] >>> 0);
  }
  return values;
}

function compareRows(keys: readonly Key[], first: number, a: number, b: number): number {
  let sign = 0;
  for (let i = first; sign === 0 && i < keys.length; i++) sign = compare(keys[i], a, b);
  return sign;
}

/** Gives -1, 0 or 1, since a difference might overflow V8's small integers. */
function compare({ words, wide, validity }: Key, a: number, b: number): number {
  if (validity && !(getBit(validity, a) && getBit(validity, b)))
    return Number(getBit(validity, a)) - Number(getBit(validity, b));
  return (
    signOf(words[(a << wide) + wide], words[(b << wide) + wide]) ||
    signOf(words[a << wide] ^ SIGN_BIT, words[b << wide] ^ SIGN_BIT)
  );
}

function signOf(a: number, b: number): number {
  return a === b ? 0 : a < b ? -1 : 1;
}
