// Reusable memory for short-lived arrays. The page fault on fresh memory costs several times what copying the page does.
import { total } from '../core/total';

/** Gives zeroed bytes that start on a multiple of eight. */
export type Allocate = (size: number) => Uint8Array;

export const allocateFresh: Allocate = (size) => new Uint8Array(size);

export function copyOf(bytes: Uint8Array, allocate: Allocate): Uint8Array {
  const copy = allocate(bytes.length);
  copy.set(bytes);
  return copy;
}

/** Room for the columns of one piece of an import. Only the pages that get used take up memory. */
const CHUNK_BYTES = 48 * 2 ** 20;
/** The runtime recycles smaller arrays well enough. */
const LEAST_BYTES = 16 * 2 ** 10;
const MOST_SPARE_BYTES = 8 * CHUNK_BYTES;

/** The chunks that no arena has. The last was used most recently, so its pages are mapped already. */
const spares: ArrayBuffer[] = [];

/** A bump allocator, whose arrays are all freed at once by `release`. One that is never released is merely collected. */
export class Arena {
  readonly #chunks: { readonly buffer: ArrayBuffer; used: number }[] = [];

  readonly allocate: Allocate = (size) => this.#lend(size)?.fill(0) ?? allocateFresh(size);

  /** Not zeroed, for a caller that writes every byte. */
  readonly allocateUncleared: Allocate = (size) => this.#lend(size) ?? allocateFresh(size);

  /** Uncleared room of any size. Unlike `allocate`, it grows the arena beyond one chunk. */
  reserve(bytes: number): [buffer: ArrayBuffer, offset: number] {
    const size = Math.ceil(bytes / 8) * 8;
    let chunk = this.#chunks.find(({ buffer, used }) => used + size <= buffer.byteLength);
    if (!chunk) {
      chunk = { buffer: takeChunk(size), used: 0 };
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

  /** Nothing that it has lent may be used after this. */
  release(): void {
    for (const { buffer } of this.#chunks.splice(0).reverse())
      if (buffer.byteLength <= MOST_SPARE_BYTES) spares.push(buffer);
    while (total(spares.map(({ byteLength }) => byteLength)) > MOST_SPARE_BYTES) spares.shift();
  }

  /** Columns get one chunk at most, which bounds what an import holds on to. */
  #lend(size: number): Uint8Array | undefined {
    if (size < LEAST_BYTES || (this.#chunks.at(0)?.used ?? 0) + size > CHUNK_BYTES) return undefined;
    return new Uint8Array(...this.reserve(size), size);
  }
}

function takeChunk(size: number): ArrayBuffer {
  const at = spares.findLastIndex(({ byteLength }) => byteLength >= size);
  return at < 0 ? new ArrayBuffer(Math.max(size, CHUNK_BYTES)) : spares.splice(at, 1)[0];
}
