// The running task's temporary arrays, and a budget beyond which the steps decline. They lie in the loops' own memory,
// and in an arena once that is full.
import { Arena } from '../../batch/arena';
import { aligned } from '../../batch/layout';
import { Declined } from './declined';
import { LOOPS } from './loops';

const arena = new Arena();
/** For arrays that must outlast the piece in which they were made. */
const taskArena = new Arena();
const listeners: (() => void)[] = [];
let budget = Infinity;
/** The free part of the loops' memory. Arrays for the whole task are taken from its end. */
let [start, end] = [0, LOOPS.residentBytes];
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
  const before = [budget, start];
  try {
    return arena.scoped(work);
  } finally {
    [budget, start] = before;
    forget();
  }
}

/** For work whose result later pieces use. Its arrays last until the task ends. */
export function forWholeTask<T>(work: () => T): T {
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
  const size = aligned(bytes);
  if (size > end - start) return (lasting ? taskArena : arena).reserve(bytes);
  const { buffer, offset } = LOOPS.resident;
  return [buffer, offset + (lasting ? (end -= size) : (start += size) - size)];
}

/** Not cleared, and valid until `resetWorkArrays`. */
export function ints(length: number): Int32Array {
  return new Int32Array(...place(4 * length), length);
}

/** As `ints`. */
export function doubles(length: number): Float64Array {
  return new Float64Array(...place(8 * length), length);
}

/** As `ints`. */
export function octets(length: number): Uint8Array {
  return new Uint8Array(...place(length), length);
}

/** For a cache of work arrays. It hears whenever some may have been freed. */
export function onReset(listener: () => void): void {
  listeners.push(listener);
}

export function resetWorkArrays(): void {
  forget();
  [start, end] = [0, LOOPS.residentBytes];
  arena.release();
  taskArena.release();
}

function forget(): void {
  for (const listener of listeners) listener();
}
