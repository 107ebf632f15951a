import type { Column } from './batch';
import { getBit, layoutOf, wordsOf } from './layout';

interface Key {
  readonly words: Int32Array;
  readonly wide: boolean;
  readonly validity: Uint8Array | undefined;
}

/** The row numbers in ascending order of 32- and 64-bit integer columns, nulls first. It is stable. */
export function sortedRows(columns: readonly Column[], length: number): Int32Array {
  const all = columns.map(keyOf);
  const lead = all.findIndex((key) => varies(key, length));
  const order = new Int32Array(length);
  if (lead < 0) return order.map((_, row) => row);

  // A native sort by the leading key's high word leaves only short groups to the slow comparisons, if that key is a hash.
  const keys = all.slice(lead);
  const runs = runsOf(keys[0], length);
  new BigInt64Array(runs.buffer).sort();
  for (let run = 0, at = 0; run < runs.length;) {
    const [start, high] = [at, runs[run + 1]];
    for (; run < runs.length && runs[run + 1] === high; run += 2)
      for (let row = runs[run]; row < length && highWord(keys[0], row) === high; row++) order[at++] = row;
    if (!inOrder(keys, order, start, at)) order.subarray(start, at).sort((a, b) => compareRows(keys, a, b));
  }
  return order;
}

function keyOf(column: Column): Key {
  const layout = layoutOf(column.type);
  return {
    words: wordsOf(column),
    wide: layout.kind === 'fixed' && layout.width === 8,
    validity: column.validity,
  };
}

function varies(key: Key, length: number): boolean {
  for (let row = 1; row < length; row++) if (compare(key, 0, row) !== 0) return true;
  return false;
}

/** The first row and the high word of each run of neighbours that share it, such as a session's actions. */
function runsOf(key: Key, length: number): Int32Array {
  let count = 1;
  for (let row = 1; row < length; row++) if (highWord(key, row) !== highWord(key, row - 1)) count++;
  const runs = new Int32Array(2 * count);
  for (let row = 0, at = 0; row < length; row++) {
    const high = highWord(key, row);
    if (at > 0 && runs[at - 1] === high) continue;
    runs[at++] = row;
    runs[at++] = high;
  }
  return runs;
}

function highWord({ words, wide, validity }: Key, row: number): number {
  return validity && !getBit(validity, row) ? 1 << 31 : words[wide ? 2 * row + 1 : row];
}

function inOrder(keys: readonly Key[], order: Int32Array, start: number, end: number): boolean {
  for (let at = start + 1; at < end; at++) if (compareRows(keys, order[at - 1], order[at]) > 0) return false;
  return true;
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
