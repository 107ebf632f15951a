// Duplicates are counted on whole records, since rows that differ in a column we leave out are not duplicates.
import type { Scanner } from '../text/scanner';

/** Digests are radix-partitioned by their top byte, so that the hash table that finds duplicates fits in the CPU cache. */
const GROUPS = 256;

function groupOf(high: number): number {
  return high >>> 24;
}

/** The previous piece's buffer, for reuse. */
let spare: WeakRef<Int32Array<ArrayBuffer>> | undefined;

/** Collects a 64-bit hash of each record. */
export class Digests {
  #words = spare?.deref() ?? new Int32Array(1 << 10);
  #used = 0;
  #bytes: Uint8Array = new Uint8Array();
  #view: DataView = new DataView(this.#bytes.buffer);
  readonly seed: number;

  constructor(constants: readonly string[]) {
    spare = undefined;
    this.seed = new TextEncoder()
      .encode(constants.join('/'))
      .reduce((sum, byte) => Math.imul(sum ^ byte, 0x01000193), 1);
  }

  /** The fast path does the same, in `fast-path/cells.as.ts`. */
  add({ bytes, starts, ends }: Scanner, count: number): void {
    if (bytes !== this.#bytes) {
      this.#bytes = bytes;
      this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    }
    const view = this.#view;
    const lastWord = bytes.length - 4;
    let low = (this.seed + count) | 0;
    let high = ~low;
    for (let i = 0; i < count; i++) {
      const start = starts[i];
      const end = ends[i];
      if (start === end) continue;
      // Empty fields are skipped, so each field's index is mixed in.
      high = (high + i) | 0;
      let at = start;
      for (; at + 4 <= end; at += 4) {
        const word = view.getInt32(at, true);
        low = Math.imul(low ^ word, 0x9e3779b1);
        low ^= low >>> 15;
        high = Math.imul((high + word) | 0, 0x85ebca6b) ^ (low >>> 7);
      }
      // The last step mixes in the field's length, so that the same bytes split into other fields hash differently.
      let rest = (end - start) << 24;
      if (at <= lastWord) rest |= view.getInt32(at, true) & ~(-1 << ((end - at) << 3));
      else for (let shift = 0; at < end; shift += 8) rest |= bytes[at++] << shift;
      low = Math.imul(low ^ rest, 0xc2b2ae35);
      low ^= low >>> 15;
      high = Math.imul((high + rest) | 0, 0x27d4eb2f) ^ (low >>> 7);
    }
    this.#makeRoom(2);
    this.#words[this.#used++] = low;
    this.#words[this.#used++] = high;
  }

  /** Adds hashes that were computed elsewhere, as two 32-bit words for each record. */
  addAll(words: Int32Array): void {
    this.#makeRoom(words.length);
    this.#words.set(words, this.#used);
    this.#used += words.length;
  }

  #makeRoom(words: number): void {
    if (this.#used + words <= this.#words.length) return;
    const larger = new Int32Array(4 * (this.#used + words));
    larger.set(this.#words);
    this.#words = larger;
  }

  /** In the order of their groups. Nothing may be added after this. */
  finish(): Uint8Array {
    const [words, used] = [this.#words, this.#used];
    const places = new Int32Array(GROUPS + 1);
    for (let i = 1; i < used; i += 2) places[groupOf(words[i]) + 1] += 2;
    for (let group = 0; group < GROUPS; group++) places[group + 1] += places[group];
    const grouped = new Int32Array(used);
    for (let i = 1; i < used; i += 2) {
      const to = (places[groupOf(words[i])] += 2);
      grouped[to - 2] = words[i - 1];
      grouped[to - 1] = words[i];
    }
    spare = new WeakRef(words);
    return new Uint8Array(grouped.buffer);
  }
}

export function countDuplicates(digests: readonly Uint8Array[]): number {
  const parts = digests.map((part) => {
    const { buffer, byteOffset, length } = part.byteOffset % 4 === 0 ? part : new Uint8Array(part);
    return new Int32Array(buffer, byteOffset, length / 4);
  });
  let starts = parts.map(() => 0);
  let table = new Int32Array(0);
  let duplicates = 0;
  for (let group = 0; group < GROUPS; group++) {
    const ends = parts.map((words, i) => groupEnd(words, starts[i], group));
    const size = 2 * ends.reduce((sum, end, i) => sum + end - starts[i], 0);
    table = table.length < size ? new Int32Array(2 ** Math.ceil(Math.log2(size))) : table.fill(0);
    for (const [i, words] of parts.entries()) duplicates += insert(table, words, starts[i], ends[i]);
    starts = ends;
  }
  return duplicates;
}

function groupEnd(words: Int32Array, start: number, group: number): number {
  let end = start;
  while (end < words.length && groupOf(words[end + 1]) === group) end += 2;
  return end;
}

/** Returns how many of one group's digests the table already had. */
function insert(table: Int32Array, words: Int32Array, start: number, end: number): number {
  const mask = table.length - 2;
  let duplicates = 0;
  for (let at = start; at < end; at += 2) {
    const low = words[at];
    // The top bits are the same throughout a group, so one of them can mark a slot as taken.
    const high = words[at + 1] | (1 << 30);
    let slot = (low << 1) & mask;
    while (table[slot + 1] !== 0 && (table[slot] !== low || table[slot + 1] !== high))
      slot = (slot + 2) & mask;
    if (table[slot + 1] !== 0) duplicates++;
    table[slot] = low;
    table[slot + 1] = high;
  }
  return duplicates;
}
