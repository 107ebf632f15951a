// Ways to keep 32-bit words in less room. Each gives undefined for words that it does not suit, and loses nothing.
import { viewAs } from '../data/layout';

export type Packing =
  /** Values of `width` words, each in so many `bytes`, since the rest are 0. */
  | { readonly kind: 'narrow'; readonly width: 1 | 2; readonly bytes: 1 | 2 | 4 }
  /** A byte for how far each word lies above the one before, starting from 0. */
  | { readonly kind: 'steps' }
  /** Records of `width` words, each after the number of times that it comes in a row. */
  | { readonly kind: 'repeats'; readonly width: number };

export interface Packed {
  readonly packing: Packing;
  readonly data: ArrayBufferView;
}

const NARROW = { 1: Uint8Array, 2: Uint16Array, 4: Int32Array };
const SAMPLES = 32;

export function narrow(words: Int32Array, width: 1 | 2): Packed | undefined {
  let low = 0;
  for (let at = 0; at < words.length; at += width) {
    low |= words[at];
    if (width === 2 && words[at + 1] !== 0) return undefined;
  }
  const bytes = low >>> 8 === 0 ? 1 : low >>> 16 === 0 ? 2 : 4;
  if (bytes === 4 * width) return undefined;
  const data = new NARROW[bytes](words.length / width);
  if (width === 1) data.set(words);
  else for (let i = 0; i < data.length; i++) data[i] = words[2 * i];
  return { packing: { kind: 'narrow', width, bytes }, data };
}

export function steps(words: Int32Array): Packed | undefined {
  const data = new Uint8Array(words.length);
  for (let i = 0, before = 0; i < words.length; i++) {
    const step = (words[i] - before) | 0;
    if (step >>> 8 !== 0) return undefined;
    data[i] = step;
    before = words[i];
  }
  return { packing: { kind: 'steps' }, data };
}

export function repeats(words: Int32Array, width: number): Packed | undefined {
  const length = words.length / width;
  if (width < 1 || !Number.isInteger(width) || !Number.isInteger(length) || length < 2) return undefined;
  const isRepeated = (at: number): boolean =>
    repeatedUntil(words.subarray(at, at + 2 * width), width, 0) > width;
  const sampled = Array.from({ length: SAMPLES }, (_, i) => width * Math.floor((i * (length - 1)) / SAMPLES));
  if (4 * sampled.filter(isRepeated).length < 3 * SAMPLES) return undefined;
  const data = new Int32Array(words.length + length);
  let size = 0;
  for (let at = 0; at < words.length;) {
    const end = repeatedUntil(words, width, at);
    data[size++] = (end - at) / width;
    for (let word = 0; word < width; word++) data[size++] = words[at + word];
    at = end;
  }
  return { packing: { kind: 'repeats', width }, data: data.subarray(0, size) };
}

/** Where the first record starts that differs from the one at `start`. */
function repeatedUntil(words: Int32Array, width: number, start: number): number {
  let at = start + width;
  for (; at + 4 <= words.length; at += 4) {
    const from = at - width;
    const early = (words[at] ^ words[from]) | (words[at + 1] ^ words[from + 1]);
    if ((early | (words[at + 2] ^ words[from + 2]) | (words[at + 3] ^ words[from + 3])) !== 0) break;
  }
  while (at < words.length && words[at] === words[at - width]) at++;
  return at - ((at - start) % width);
}

/** Writes the words from the start of `words`, which are all 0. */
export function unpack(packing: Packing, data: Uint8Array, words: Int32Array): void {
  switch (packing.kind) {
    case 'narrow': {
      const values = viewAs<Uint8Array | Uint16Array | Int32Array>(NARROW[packing.bytes], data);
      if (packing.width === 1) words.set(values);
      else for (let i = 0; i < values.length; i++) words[2 * i] = values[i];
      return;
    }
    case 'steps':
      for (let i = 0, word = 0; i < data.length; i++) words[i] = word = (word + data[i]) | 0;
      return;
    case 'repeats': {
      const [{ width }, records] = [packing, viewAs(Int32Array, data)];
      for (let from = 0, at = 0; from < records.length;) {
        const end = at + width * records[from++];
        for (let word = 0; word < width; word++) words[at++] = records[from++];
        for (; at < end; at++) words[at] = words[at - width];
      }
    }
  }
}
