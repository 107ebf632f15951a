// Ways to keep 32-bit words in less room. None loses anything.
import { viewAs } from '../data/layout';
import { lazyWasm } from '../data/wasm';
import { ShufflebookError } from '../errors';
import code from './packings.as.ts?wasm';

export type Packing =
  /** Values of `width` words, each in so many `bytes`, since the rest are 0. */
  | { readonly kind: 'narrow'; readonly width: 1 | 2; readonly bytes: 1 | 2 | 4 }
  /** A byte for how far each word lies above the one before, starting from `first` or 0. */
  | { readonly kind: 'steps'; readonly first?: number }
  /** 64-bit values, as the `first` and then so many signed `bytes` for how many of the `unit` each lies above the one before. */
  | { readonly kind: 'differences'; readonly first: bigint; readonly unit: number; readonly bytes: 1 | 2 | 4 }
  /** Records of `width` words, each after the number of times that it comes in a row. */
  | { readonly kind: 'repeats'; readonly width: number };

export interface Packed {
  readonly packing: Packing;
  /** Valid until the next words are packed. */
  readonly data: Uint8Array;
}

const NARROW = { 1: Uint8Array, 2: Uint16Array, 4: Int32Array };
const SIGNED = { 1: Int8Array, 2: Int16Array, 4: Int32Array };
/** Timestamps are in microseconds, and most logs have whole seconds or milliseconds. */
const UNITS = [1_000_000, 1000, 1];
/** The loops may go so many bytes past their input and their output. */
const PADDING = 64;

const loops = lazyWasm<{
  reserve(bytes: number): number;
  bytesNeeded(start: number, end: number, width: number): 1 | 2 | 4 | 8;
  narrow(start: number, end: number, width: number, bytes: number, target: number): number;
  steps(start: number, end: number, target: number): number;
  longestStep(start: number, end: number): number;
  differences(start: number, end: number, unit: number, bytes: number, target: number): number;
  repeats(start: number, end: number, width: number, target: number): number;
}>(code);

/** For whole records of `width` words, or for offsets. Undefined if no packing suits them. */
export function pack(words: Int32Array, width: number, areOffsets: boolean): Packed | undefined {
  const wasm = loops();
  const start = wasm.reserve(3 * (words.byteLength + PADDING)) + 8;
  const end = start + words.byteLength;
  const target = end + PADDING;
  const packed = (packing: Packing, size: number): Packed | undefined =>
    size < 0 ? undefined : { packing, data: wasm.bytes(target, size) };
  wasm.words(start, words.length).set(words);
  const repeated = packed({ kind: 'repeats', width }, wasm.repeats(start, end, width, target));
  if (repeated) return repeated;
  if (areOffsets) {
    wasm.words(start - 4, 1)[0] = words[0];
    return packed({ kind: 'steps', first: words[0] }, wasm.steps(start, end, target));
  }
  if (width !== 1 && width !== 2) return undefined;
  const bytes = wasm.bytesNeeded(start, end, width);
  const longest = width === 2 && bytes > 2 ? wasm.longestStep(start, end) : -1;
  for (const unit of longest < 0 ? [] : UNITS) {
    const each = ([1, 2, 4] as const).find((size) => size < bytes && longest < unit * 2 ** (8 * size - 1));
    if (!each) break;
    const first = (BigInt(words[1]) << 32n) | BigInt(words[0] >>> 0);
    const size = wasm.differences(start, end, unit, each, target);
    if (size > 0) return packed({ kind: 'differences', first, unit, bytes: each }, size);
  }
  if (bytes === 8 || bytes === 4 * width) return undefined;
  return packed({ kind: 'narrow', width, bytes }, wasm.narrow(start, end, width, bytes, target));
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
      for (let i = 0, word = packing.first ?? 0; i < data.length; i++) words[i] = word = (word + data[i]) | 0;
      return;
    case 'differences': {
      const steps = viewAs<Int8Array | Int16Array | Int32Array>(SIGNED[packing.bytes], data);
      words[0] = Number(BigInt.asIntN(32, packing.first));
      words[1] = Number(packing.first >> 32n);
      return addSteps(steps, packing.unit, words);
    }
    case 'repeats': {
      const [{ width }, records] = [packing, viewAs(Int32Array, data)];
      for (let from = 0, at = 0; from < records.length;) {
        const end = at + width * records[from++];
        for (let word = 0; word < width; word++) words[at++] = records[from++];
        for (; at < end; at++) words[at] = words[at - width];
      }
      return;
    }
    default:
      throw new ShufflebookError(
        'storage',
        'A table was stored by a newer Shufflebook than this page. Reload to get the newer one.',
      );
  }
}

/** The first value is there already. A step has at most 51 bits, so its sum with a low word is exact. */
function addSteps(steps: ArrayLike<number>, unit: number, words: Int32Array): void {
  for (let i = 0, at = 2; i < steps.length; i++, at += 2) {
    const low = (words[at - 2] >>> 0) + steps[i] * unit;
    words[at] = low;
    words[at + 1] = words[at - 1] + Math.floor(low / 2 ** 32);
  }
}
