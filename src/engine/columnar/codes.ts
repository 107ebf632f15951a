import { ints } from './work-arrays';

/** Keys as small numbers: equal keys have the same code, below `count`. Not every code need occur. */
export interface Codes {
  readonly codes: Int32Array;
  readonly count: number;
}

export interface Coded<Keys extends unknown[]> extends Codes {
  /** The codes of other keys of the same type, with -1 for one that has none. */
  find(...keys: Keys): Int32Array;
}

/** Up to this many, an array with a place for every code is cheaper than a hash table. */
export function mostCodes(rows: number): number {
  return 4 * rows + 1024;
}

/** The number of a hash table's slots: a power of two, with room for every row to differ. */
export function slotsFor(rows: number): number {
  return 2 ** Math.ceil(Math.log2(1.5 * rows + 2));
}

/** The positions by code, each code's in their order, and where each code's start. */
export function rowsByCode(codes: Int32Array, count: number): { rows: Int32Array; starts: Int32Array } {
  const starts = ints(count + 2).fill(0);
  for (let i = 0; i < codes.length; i++) starts[codes[i] + 2]++;
  for (let code = 2; code < starts.length; code++) starts[code] += starts[code - 1];
  const rows = ints(codes.length);
  for (let i = 0; i < codes.length; i++) rows[starts[codes[i] + 1]++] = i;
  return { rows, starts };
}

/** The positions whose code is one of those `wanted`. */
export function whereCoded(codes: Int32Array, wanted: Int32Array, count: number): Int32Array {
  const marks = ints(count + 1).fill(0);
  for (let i = 0; i < wanted.length; i++) marks[wanted[i] + 1] = 1;
  const found = ints(codes.length);
  let size = 0;
  for (let i = 0; i < codes.length; i++) {
    found[size] = i;
    size += marks[codes[i] + 1];
  }
  return found.subarray(0, size);
}
