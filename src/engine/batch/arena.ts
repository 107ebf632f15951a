// Memory that a thread uses again and again. Touching a fresh page costs several times what copying it does.
import { aligned } from './layout';

/** Gives zeroed bytes that start on a multiple of eight. */
export type Allocate = (size: number) => Uint8Array;

export const allocateFresh: Allocate = (size) => new Uint8Array(size);

export function copyOf(bytes: Uint8Array, allocate: Allocate): Uint8Array {
  const copy = allocate(bytes.length);
  copy.set(bytes);
  return copy;
}

/** Room for the columns of one piece of an import. Only the pages that get used take up memory. */
const ARENA_BYTES = 48 * 2 ** 20;
/** The runtime recycles smaller arrays well enough. */
const LEAST_BYTES = 16 * 2 ** 10;

/** One file is stored while the next is gathered. */
const MOST_SPARES = 2;
const spares: ArrayBuffer[] = [];

/** Lends arrays until `release`. One that is never released is merely collected. */
export class Arena {
  #buffer: ArrayBuffer | undefined;
  #used = 0;

  readonly allocate: Allocate = (size) => this.#lend(size)?.fill(0) ?? allocateFresh(size);

  /** Not zeroed, for a caller that writes every byte. */
  readonly allocateUncleared: Allocate = (size) => this.#lend(size) ?? allocateFresh(size);

  /** Nothing that it has lent may be used after this. */
  release(): void {
    if (this.#buffer && spares.length < MOST_SPARES) spares.push(this.#buffer);
    this.#buffer = undefined;
    this.#used = 0;
  }

  #lend(size: number): Uint8Array | undefined {
    if (size < LEAST_BYTES || this.#used + size > ARENA_BYTES) return undefined;
    this.#buffer ??= spares.pop() ?? new ArrayBuffer(ARENA_BYTES);
    const bytes = new Uint8Array(this.#buffer, this.#used, size);
    this.#used += aligned(size);
    return bytes;
  }
}
