import { prefixSum } from '../../batch/layout';
import { pickInts, whereFound } from './vector';
import { ints } from './work-arrays';
import * as loops from './loops';

const ROOMY_SLOTS = 30_000;
/** An array for so many codes stays in the processor's cache. */
const CACHED_CODES = 2 ** 20;

/** Dictionary-encoded keys: equal keys have the same code, below `count`. Not every code need occur. */
export interface Codes {
  readonly codes: Int32Array;
  readonly count: number;
}

export interface Coded<Keys extends unknown[]> extends Codes {
  /** The codes of other keys of the same type, with -1 for one that has none. */
  find(...keys: Keys): Int32Array;
}

/** Up to this many codes, an array indexed by code is cheaper than a hash table. */
export function mostCodes(rows: number): number {
  return Math.max(4 * rows, Math.min(16 * rows, CACHED_CODES)) + 1024;
}

/** The number of a hash table's slots: a power of two, with room for every row to differ. A small table is kept sparse, so that the branch on a miss is predictable. */
export function slotsFor(rows: number): number {
  return 2 ** Math.ceil(Math.log2(2 + Math.max(1.5 * rows, Math.min(16 * rows, ROOMY_SLOTS))));
}

/** The rows of each code. */
export function sizesByCode(codes: Int32Array, count: number): Int32Array {
  const sizes = ints(count).fill(0);
  loops.tally(codes.length, codes, sizes);
  return sizes;
}

/** One code for two, of which the second is below `factor`. It is -1 where either is. */
export function pairedCodes(a: Int32Array, b: Int32Array, factor: number): Int32Array {
  const codes = ints(a.length);
  loops.pairCodes(a.length, factor, a, b, codes);
  return codes;
}

/** The offsets of a counting sort by code: each code's start, and then the total. */
export function startsOf(codes: Int32Array, count: number): Int32Array {
  const starts = ints(count + 1).fill(0);
  loops.tally(codes.length, codes, starts.subarray(1));
  return prefixSum(starts);
}

/** A stable counting sort: the positions ordered by code, and the offset of each code. */
export function rowsByCode(codes: Int32Array, count: number): { rows: Int32Array; starts: Int32Array } {
  const starts = startsOf(codes, count);
  const [rows, next] = [ints(codes.length), ints(count + 1)];
  next.set(starts);
  loops.orderByCode(codes.length, codes, next, rows);
  return { rows, starts };
}

/** The positions whose code is one of those `wanted`. */
export function whereCoded(codes: Int32Array, wanted: Int32Array, count: number): Int32Array {
  const marks = ints(count).fill(-1);
  loops.setAt(wanted.length, 0, wanted, marks);
  return whereFound(pickInts(marks, codes));
}
