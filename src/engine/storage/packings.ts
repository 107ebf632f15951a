// Ways to keep 32-bit words in less room. None loses anything.
import { viewAs } from '../batch/layout';
import { lazyWasm } from '../batch/wasm';
import { ShufflebookError } from '../core/errors';
import { reason } from '../core/reason';
import code from './packings.as.ts?wasm';
import type { Prediction, Packing } from '../contract/packing';

export interface Packed {
  readonly packing: Packing;
  /** Valid until the next words are packed. */
  readonly data: Uint8Array;
}

const NARROW = { 1: Uint8Array, 2: Uint16Array, 4: Int32Array };
/** Timestamps are in microseconds, and most logs have whole seconds or milliseconds. */
const UNITS = [1_000_000, 1000, 1];
/** The loops may go so many bytes past their input and their output. */
const PADDING = 512;

/** Session ids are often this many words of hexadecimal digits, or more. */
const LEAST_HEX_WIDTH = 4;

/** From here on, copying is faster than a loop. */
const LONG_REPEAT_WORDS = 256;

/** A prediction is chosen on so many values. */
const SAMPLE = 512;
/** A packing must leave no more than this share. Repeats cost more to look for. */
const MOST_SHARE = { residuals: 0.8, repeats: 0.3 };

type Residuals = [width: number, follows: number, step: number, unit: number, target: number];

const loops = lazyWasm<{
  reserve(bytes: number): number;
  usualStep(start: number, end: number, width: number): number;
  residuals(start: number, end: number, ...how: Residuals): number;
  addResiduals(start: number, count: number, ...how: Residuals): void;
  repeats(start: number, end: number, width: number, percent: number, target: number): number;
  joinDigits(start: number, end: number, spare: number): boolean;
  splitDigits(start: number, end: number, target: number): void;
}>(code);

/** For whole records of `width` words. Undefined if no packing suits them. */
export function pack(words: Int32Array, width: number): Packed | undefined {
  const wasm = loops();
  const start = wasm.reserve(4 * (words.byteLength + PADDING)) + 8;
  const end = start + words.byteLength;
  wasm.words(start - 8, 2).fill(0);
  wasm.words(start, words.length).set(words);
  if (width < LEAST_HEX_WIDTH || width % 2 !== 0 || !wasm.joinDigits(start, end, end + PADDING))
    return packLoaded(start, end, width);
  const size = words.byteLength / 2;
  const further = packLoaded(start, start + size, width / 2);
  return {
    packing: { kind: 'hex', words: words.length, further: further?.packing },
    data: further?.data ?? wasm.bytes(start, size),
  };
}

function packLoaded(start: number, end: number, width: number): Packed | undefined {
  const [wasm, target] = [loops(), end + PADDING];
  const packed = (packing: Packing, size: number): Packed | undefined =>
    size < 0 || size > MOST_SHARE.residuals * (end - start)
      ? undefined
      : { packing, data: wasm.bytes(target, size) };
  const count = (end - start) / 4 / width;
  const ranked = width <= 2 ? predictions(start, count, width, target) : [];
  const percent = Math.ceil(100 * Math.min(MOST_SHARE.repeats, ranked.at(0)?.share ?? 1));
  let found = packed({ kind: 'repeats', width }, wasm.repeats(start, end, width, percent, target));
  // A unit that suits the sample may not suit the rest.
  for (const { prediction } of ranked) {
    const packing = { kind: 'residuals', width, count, ...prediction } as const;
    found ??= packed(packing, wasm.residuals(start, end, ...argumentsOf(width, prediction, target)));
  }
  return found;
}

/** Those that suit the values in the middle, the best first. */
function predictions(
  start: number,
  count: number,
  width: number,
  target: number,
): { prediction: Prediction; share: number }[] {
  const wasm = loops();
  const sampled = Math.min(count, SAMPLE);
  const from = start + 4 * width * ((count - sampled) >> 1);
  const to = from + 4 * width * sampled;
  const step = wasm.usualStep(from, to, width);
  return [
    { follows: false, step: 0, unit: 1 },
    ...(step === 0 ? [] : [{ follows: true, step, unit: 1 }]),
    ...(width === 2 ? UNITS : [1]).map((unit) => ({ follows: true, step: 0, unit })),
  ]
    .map((prediction) => ({
      prediction,
      share: wasm.residuals(from, to, ...argumentsOf(width, prediction, target)) / (to - from),
    }))
    .filter(({ share }) => share > 0 && share <= MOST_SHARE.residuals)
    .sort((a, b) => a.share - b.share);
}

function argumentsOf(width: number, { follows, step, unit }: Prediction, target: number): Residuals {
  return [width, follows ? -1 : 0, step, unit, target];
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
    case 'residuals': {
      const [wasm, { width, count }] = [loops(), packing];
      const target = wasm.reserve(4 * width * count + data.length + 2 * PADDING);
      const start = target + 4 * width * count + PADDING;
      wasm.bytes(start, data.length).set(data);
      wasm.addResiduals(start, count, ...argumentsOf(width, packing, target));
      return words.set(wasm.words(target, width * count));
    }
    case 'repeats': {
      const [{ width }, records] = [packing, viewAs(Int32Array, data)];
      for (let from = 0, at = 0; from < records.length;) {
        const end = at + width * records[from++];
        for (let word = 0; word < width; word++) words[at++] = records[from++];
        if (end - at < LONG_REPEAT_WORDS) for (; at < end; at++) words[at] = words[at - width];
        // Each copy doubles what there is.
        else
          for (const start = at - width; at < end; at = Math.min(end, 2 * at - start))
            words.copyWithin(at, start, start + Math.min(at - start, end - at));
      }
      return;
    }
    case 'hex':
      return unpackDigits(packing.further, data, words.subarray(0, packing.words));
    default:
      throw new ShufflebookError(
        'storage',
        reason(
          'NEWER_FORMAT',
          'A table was stored by a newer Shufflebook than this page. Reload to get the newer one.',
        ),
      );
  }
}

function unpackDigits(further: Packing | undefined, data: Uint8Array, words: Int32Array): void {
  if (further) unpack(further, data, words);
  const [wasm, size] = [loops(), words.byteLength / 2];
  const start = wasm.reserve(3 * size + 2 * PADDING);
  const target = start + size + PADDING;
  wasm.bytes(start, size).set(further ? viewAs(Uint8Array, words).subarray(0, size) : data);
  wasm.splitDigits(start, start + size, target);
  words.set(wasm.words(target, words.length));
}
