import { tallyCodes } from './moves';

let counting = new Int32Array(0);
let noughts = new Int32Array(0);

/** The numbers from `start` up to `end`, which must not be changed. */
export function range(start: number, end: number): Int32Array {
  if (counting.length < end) {
    counting = new Int32Array(Math.ceil(1.25 * end));
    for (let i = 0; i < counting.length; i++) counting[i] = i;
  }
  return counting.subarray(start, end);
}

/** So many zeros, which must not be changed. */
export function zeros(length: number): Int32Array {
  if (noughts.length < length) noughts = new Int32Array(Math.ceil(1.25 * length));
  return noughts.subarray(0, length);
}

/** Counts the rows of each code. */
export function tally(codes: Int32Array, totals: Int32Array): Int32Array {
  tallyCodes(codes.length, codes, totals);
  return totals;
}

/** A binary search, for a test that stays true once it is. Gives `end` if it never is. */
export function firstWhere(start: number, end: number, test: (row: number) => boolean): number {
  let [low, high] = [start, end];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
