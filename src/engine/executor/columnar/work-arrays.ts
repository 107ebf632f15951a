// The running task's temporary arrays: an arena, and a budget beyond which the steps decline.
import { Arena } from '../../batch/arena';
import { Declined } from './declined';

const arena = new Arena();
const listeners: (() => void)[] = [];
let budget = Infinity;

/** What the steps may take from here on, in work arrays and in copies of columns. */
export function setBudget(bytes: number): void {
  budget = bytes;
}

export function spend(bytes: number): void {
  budget -= bytes;
  if (budget < 0) throw new Declined('The steps need too much working memory.');
}

/** For work whose result holds no work array. It is never declined, and its arrays are freed afterwards. */
export function withTemporaryArrays<T>(work: () => T): T {
  const before = budget;
  budget = Infinity;
  const result = arena.scoped(work);
  budget = before;
  return result;
}

function place(bytes: number): [ArrayBuffer, number] {
  spend(bytes);
  return arena.reserve(bytes);
}

/** Not cleared, and valid until `resetWorkArrays`. */
export function ints(length: number): Int32Array {
  return new Int32Array(...place(4 * length), length);
}

/** As `ints`. */
export function doubles(length: number): Float64Array {
  return new Float64Array(...place(8 * length), length);
}

export function onReset(listener: () => void): void {
  listeners.push(listener);
}

export function resetWorkArrays(): void {
  for (const listener of listeners) listener();
  arena.release();
}
