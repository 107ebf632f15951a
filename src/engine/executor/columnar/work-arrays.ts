// Working arrays for the running task. Touching fresh memory costs as much as most kernels do, so it is used again.
import { Declined } from './declined';

const CHUNK_BYTES = 32 * 2 ** 20;
const KEPT_BYTES = 320 * 2 ** 20;

let chunks: { readonly buffer: ArrayBuffer; used: number }[] = [];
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

/** For work that gives back no work array. It is never declined, and its arrays are free again afterwards. */
export function briefly<T>(work: () => T): T {
  const [before, used] = [budget, chunks.map((chunk) => chunk.used)];
  budget = Infinity;
  const result = work();
  budget = before;
  chunks.forEach((chunk, i) => (chunk.used = used[i] ?? 0));
  return result;
}

function place(bytes: number): [ArrayBuffer, number] {
  spend(bytes);
  const size = Math.ceil(bytes / 8) * 8;
  let chunk = chunks.find(({ buffer, used }) => used + size <= buffer.byteLength);
  if (!chunk) {
    chunk = { buffer: new ArrayBuffer(Math.max(size, CHUNK_BYTES)), used: 0 };
    chunks.push(chunk);
  }
  chunk.used += size;
  return [chunk.buffer, chunk.used - size];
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
  let bytes = 0;
  chunks = chunks.filter(({ buffer }) => (bytes += buffer.byteLength) <= KEPT_BYTES);
  for (const chunk of chunks) chunk.used = 0;
}
