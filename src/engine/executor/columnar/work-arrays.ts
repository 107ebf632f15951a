// The running task's temporary arrays: an arena, and a budget beyond which the steps decline.
import { Arena } from '../../batch/arena';
import { Declined } from './declined';

const arena = new Arena();
const listeners: (() => void)[] = [];
let budget = Infinity;
let lasting = false;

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
  return withinPiece(() => {
    budget = Infinity;
    return work();
  });
}

/** The same within the budget, which it gives back. The next piece then works in memory that the processor has cached. */
export function withinPiece<T>(work: () => T): T {
  const before = budget;
  try {
    return arena.scoped(work);
  } finally {
    budget = before;
    forget();
  }
}

/** For work whose result is kept beyond its piece or its task. Its arrays are left to the garbage collector. */
export function withLastingArrays<T>(work: () => T): T {
  forget();
  lasting = true;
  try {
    return work();
  } finally {
    lasting = false;
  }
}

function place(bytes: number): [ArrayBuffer, number] {
  spend(bytes);
  return lasting ? [new ArrayBuffer(bytes), 0] : arena.reserve(bytes);
}

/** Not cleared, and valid until `resetWorkArrays`. */
export function ints(length: number): Int32Array {
  return new Int32Array(...place(4 * length), length);
}

/** As `ints`. */
export function doubles(length: number): Float64Array {
  return new Float64Array(...place(8 * length), length);
}

/** For a cache of work arrays. It hears whenever some may have been freed. */
export function onReset(listener: () => void): void {
  listeners.push(listener);
}

export function resetWorkArrays(): void {
  forget();
  arena.release();
}

function forget(): void {
  for (const listener of listeners) listener();
}
