// Working arrays for the running task. Touching fresh memory costs as much as most kernels do, so it is used again.
import { Declined } from './declined';

const CHUNK_BYTES = 32 * 2 ** 20;
const KEPT_BYTES = 320 * 2 ** 20;
const MOST_BYTES = 512 * 2 ** 20;

let chunks: { readonly buffer: ArrayBuffer; used: number }[] = [];
const listeners: (() => void)[] = [];
let counting = new Int32Array(0);

function place(bytes: number): [ArrayBuffer, number] {
  const size = Math.ceil(bytes / 8) * 8;
  let chunk = chunks.find(({ buffer, used }) => used + size <= buffer.byteLength);
  if (!chunk) {
    if (chunks.reduce((sum, { buffer }) => sum + buffer.byteLength, size) > MOST_BYTES) throw new Declined();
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

/** The numbers from `start` up to `end`, which must not be changed. */
export function range(start: number, end: number): Int32Array {
  if (counting.length < end) {
    counting = new Int32Array(Math.ceil(1.25 * end));
    for (let i = 0; i < counting.length; i++) counting[i] = i;
  }
  return counting.subarray(start, end);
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
