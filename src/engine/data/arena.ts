// Memory that a thread uses again and again. Touching a fresh page costs several times what copying it does.
import { aligned } from './layout';

/** Gives zeroed bytes that start on a multiple of eight. */
export type Allocate = (size: number) => Uint8Array;

export const allocateFresh: Allocate = (size) => new Uint8Array(size);

/** Room for the columns of one piece of an import. Only the pages that get used take up memory. */
const ARENA_BYTES = 48 * 2 ** 20;
/** The runtime recycles smaller arrays well enough. */
const LEAST_BYTES = 64 * 2 ** 10;

/** Weak, so that an idle thread gives it back. */
let spare: WeakRef<ArrayBuffer> | undefined;

/** Lends arrays until `release`. One that is never released is merely collected. */
export class Arena {
  #buffer: ArrayBuffer | undefined;
  #used = 0;

  readonly allocate: Allocate = (size) => {
    if (size < LEAST_BYTES || this.#used + size > ARENA_BYTES) return allocateFresh(size);
    if (!this.#buffer) {
      this.#buffer = spare?.deref() ?? new ArrayBuffer(ARENA_BYTES);
      spare = undefined;
    }
    const bytes = new Uint8Array(this.#buffer, this.#used, size).fill(0);
    this.#used += aligned(size);
    return bytes;
  };

  /** Nothing that it has lent may be used after this. */
  release(): void {
    if (this.#buffer) spare = new WeakRef(this.#buffer);
    this.#buffer = undefined;
    this.#used = 0;
  }
}
