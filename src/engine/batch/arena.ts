// Short-lived arrays, in chunks from the buffer pool.
import { releaseBuffers, acquireBuffer } from './buffer-pool';

/** Gives zeroed bytes that start on a multiple of eight. */
export type Allocate = (size: number) => Uint8Array;

export const allocateFresh: Allocate = (size) => new Uint8Array(size);

export function copyOf(bytes: Uint8Array, allocate: Allocate): Uint8Array {
  const copy = allocate(bytes.length);
  copy.set(bytes);
  return copy;
}

/** Large enough for the columns of one piece of an import. Pages that are never touched take no physical memory. */
const CHUNK_BYTES = 48 * 2 ** 20;
/** Smaller arrays are left to the garbage collector, which handles them well. */
const MIN_BYTES = 16 * 2 ** 10;

/** A bump allocator, whose arrays are all freed at once by `release`. Without that call they are garbage-collected. */
export class Arena {
  readonly #chunks: { readonly buffer: ArrayBuffer; used: number }[] = [];

  readonly allocate: Allocate = (size) => this.#allocateInChunk(size)?.fill(0) ?? allocateFresh(size);

  /** Not zeroed, for a caller that writes every byte. */
  readonly allocateUncleared: Allocate = (size) => this.#allocateInChunk(size) ?? allocateFresh(size);

  /** As `allocate`, but it grows the arena beyond one chunk. */
  readonly allocateAny: Allocate = (size) =>
    size < MIN_BYTES ? allocateFresh(size) : new Uint8Array(...this.reserve(size), size).fill(0);

  /** Uninitialised memory of any size. Unlike `allocate`, it grows the arena beyond one chunk. */
  reserve(bytes: number): [buffer: ArrayBuffer, offset: number] {
    const size = Math.ceil(bytes / 8) * 8;
    let chunk = this.#chunks.find(({ buffer, used }) => used + size <= buffer.byteLength);
    if (!chunk) {
      const wanted = Math.max(size, CHUNK_BYTES);
      chunk = { buffer: acquireBuffer(wanted) ?? new ArrayBuffer(wanted), used: 0 };
      this.#chunks.push(chunk);
    }
    chunk.used += size;
    return [chunk.buffer, chunk.used - size];
  }

  /** Runs `work`, and then frees what it has allocated here. */
  scoped<T>(work: () => T): T {
    const marks = this.#chunks.map(({ used }) => used);
    const result = work();
    this.#chunks.forEach((chunk, i) => (chunk.used = marks[i] ?? 0));
    return result;
  }

  /** No array from this arena may be used after this. */
  release(): void {
    releaseBuffers(
      this.#chunks
        .splice(0)
        .map(({ buffer }) => buffer)
        .reverse(),
    );
  }

  /** `allocate` uses one chunk at most, which bounds an import's memory. */
  #allocateInChunk(size: number): Uint8Array | undefined {
    if (size < MIN_BYTES || (this.#chunks.at(0)?.used ?? 0) + size > CHUNK_BYTES) return undefined;
    return new Uint8Array(...this.reserve(size), size);
  }
}
