const STRIDE = 3;

/** A hash table that numbers pairs of 32-bit words from 1, as they come. */
export class PairTable {
  size = 0;
  /** Two words and their number, which is 0 in a free slot. */
  #slots: Int32Array;
  #mask: number;

  constructor(expected: number) {
    const capacity = 2 ** Math.ceil(Math.log2(2 * Math.max(8, expected)));
    this.#slots = new Int32Array(STRIDE * capacity);
    this.#mask = capacity - 1;
  }

  /** 0 if it is not there. */
  find(a: number, b: number): number {
    return this.#slots[this.#place(a, b) + 2];
  }

  add(a: number, b: number): number {
    const at = this.#place(a, b);
    if (this.#slots[at + 2] !== 0) return this.#slots[at + 2];
    this.#put(at, a, b, ++this.size);
    if (2 * this.size > this.#mask) this.#grow();
    return this.size;
  }

  #place(a: number, b: number): number {
    const slots = this.#slots;
    const mixed = Math.imul(a ^ Math.imul(b, 0x85ebca6b), 0x9e3779b1);
    for (let slot = (Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35) >>> 5) & this.#mask; ;) {
      const at = STRIDE * slot;
      if (slots[at + 2] === 0 || (slots[at] === a && slots[at + 1] === b)) return at;
      slot = (slot + 1) & this.#mask;
    }
  }

  #put(at: number, a: number, b: number, id: number): void {
    this.#slots[at] = a;
    this.#slots[at + 1] = b;
    this.#slots[at + 2] = id;
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = new Int32Array(4 * old.length);
    this.#mask = 4 * this.#mask + 3;
    for (let at = 0; at < old.length; at += STRIDE) {
      if (old[at + 2] !== 0) this.#put(this.#place(old[at], old[at + 1]), old[at], old[at + 1], old[at + 2]);
    }
  }
}
