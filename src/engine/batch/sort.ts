// Sorts a whole partition by integer keys, for a table's stored order.
import type { Column } from './batch';
import { tally } from './counting';
import { getBit, layoutOf, SIGN_BIT, wordsOf } from './layout';
import { mergeSort } from './merge-sort';
import { orderByCode } from './moves';
import type { DataType } from '../core/types';

/** Up to this many rows, insertion sort is the fastest. */
const INSERTION_SORT_ROWS = 12;
const FIRST_SLOTS = 2 ** 8;
/** The multiplier of Fibonacci hashing. */
const GOLDEN_RATIO = 0x9e3779b9 | 0;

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

  // Rows that share the leading key's high word, such as a session's actions, form a group, and the groups are sorted
  // natively by that word. If the key is a hash, this leaves only short groups to the slow comparisons.
  const keys = columns.slice(lead).map(keyOf);
  const groups = new Int32Array(length);
  const highs = numberGroups(keys[0], groups);
  const sizes = tally(groups, new Int32Array(highs.length));
  const starts = startsOf(highs, sizes);
  orderByCode(length, groups, starts, order);
  unsortedGroups(keys, groups, highs.length).forEach((unsorted, group) => {
    if (unsorted) sortBy(keys, 0, order, starts[group], starts[group] + sizes[group]);
  });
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

/** Numbers the distinct high words as they turn up. Fills `groups` with each row's number, and gives the words. */
function numberGroups(key: Key, groups: Int32Array): Int32Array {
  const highs = new Int32Array(groups.length);
  let slots = new Int32Array(FIRST_SLOTS);
  let count = 0;
  for (let row = 0; row < groups.length; row++) {
    const high = highWord(key, row);
    const slot = slotOf(high, slots, highs);
    if (slots[slot] === 0) {
      highs[count] = high;
      slots[slot] = ++count;
    }
    groups[row] = slots[slot] - 1;
    if (2 * count < slots.length) continue;
    slots = new Int32Array(4 * slots.length);
    for (let group = 0; group < count; group++) slots[slotOf(highs[group], slots, highs)] = group + 1;
  }
  return highs.subarray(0, count);
}

/** Linear probing. A slot holds its group's number plus one, or 0 if it is free. */
function slotOf(high: number, slots: Int32Array, highs: Int32Array): number {
  const mask = slots.length - 1;
  let slot = Math.imul(high, GOLDEN_RATIO) >>> Math.clz32(mask);
  while (slots[slot] !== 0 && highs[slots[slot] - 1] !== high) slot = (slot + 1) & mask;
  return slot;
}

function highWord({ words, wide, validity }: Key, row: number): number {
  return validity && !getBit(validity, row) ? SIGN_BIT : words[(row << wide) + wide];
}

/** Where each group starts, when they lie in the order of their high words. */
function startsOf(highs: Int32Array, sizes: Int32Array): Int32Array {
  const sortable = new Int32Array(2 * highs.length);
  for (let group = 0; group < highs.length; group++) {
    sortable[2 * group] = group;
    sortable[2 * group + 1] = highs[group];
  }
  new BigInt64Array(sortable.buffer).sort();
  const starts = new Int32Array(highs.length);
  for (let i = 0, at = 0; i < sortable.length; i += 2) {
    starts[sortable[i]] = at;
    at += sizes[sortable[i]];
  }
  return starts;
}

/** 1 for each group whose rows are out of order. It goes through the rows as they lie, which the processor's cache favours. */
function unsortedGroups(keys: readonly Key[], groups: Int32Array, count: number): Uint8Array {
  const [unsorted, latest] = [new Uint8Array(count), new Int32Array(count).fill(-1)];
  for (let row = 0; row < groups.length; row++) {
    const group = groups[row];
    if (latest[group] >= 0 && compareRows(keys, 0, latest[group], row) > 0) unsorted[group] = 1;
    latest[group] = row;
  }
  return unsorted;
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
