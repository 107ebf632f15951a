// Copies offsets with a constant added, and bitmaps to another bit position, as concatenating columns needs.
import code from './shifts.as.ts?wasm';
import { lazyWasm } from './wasm';

/** A chunk stays in the CPU cache between its copy into WebAssembly's memory and its copy out. */
const CHUNK_BYTES = 2 ** 16;
const PADDING = 32;
/** Below these sizes a JavaScript loop is faster than a call into WebAssembly. */
const MIN_WORDS = 256;
const MIN_BITS = 512;

const loops = lazyWasm<{
  reserve(bytes: number): number;
  addToWords(start: number, end: number, amount: number): void;
  dropBits(start: number, end: number, count: number): void;
}>(code);

export function copyShifted(source: Int32Array, shift: number, target: Int32Array): void {
  if (shift === 0) return target.set(source);
  if (source.length < MIN_WORDS) {
    for (let i = 0; i < source.length; i++) target[i] = source[i] + shift;
    return;
  }
  const wasm = loops();
  const start = wasm.reserve(CHUNK_BYTES + PADDING);
  for (let done = 0; done < source.length; done += CHUNK_BYTES / 4) {
    const chunk = source.subarray(done, done + CHUNK_BYTES / 4);
    const words = wasm.words(start, chunk.length);
    words.set(chunk);
    wasm.addToWords(start, start + chunk.byteLength, shift);
    target.set(words, done);
  }
}

/** Copies bits to the target from bit `first` on, where it must be zeroed. An absent source counts as all ones. */
export function copyBits(
  source: Uint8Array | undefined,
  start: number,
  end: number,
  target: Uint8Array,
  first: number,
): void {
  if (end - start < MIN_BITS) return copyFewBits(source, start, end, target, first);
  const from = start + (-first & 7);
  const to = end - ((end - from) & 7);
  const wholeBytes = target.subarray(Math.ceil(first / 8), (first + to - start) / 8);
  copyFewBits(source, start, from, target, first);
  if (source) fillFromBit(wholeBytes, source.subarray(from >>> 3), from & 7);
  else wholeBytes.fill(0xff);
  copyFewBits(source, to, end, target, first + to - start);
}

function fillFromBit(target: Uint8Array, source: Uint8Array, bit: number): void {
  if (bit === 0) return target.set(source.subarray(0, target.length));
  const wasm = loops();
  const start = wasm.reserve(CHUNK_BYTES + PADDING);
  for (let done = 0; done < target.length; done += CHUNK_BYTES) {
    const size = Math.min(CHUNK_BYTES, target.length - done);
    wasm.bytes(start, size + 1).set(source.subarray(done, done + size + 1));
    wasm.dropBits(start, start + size, bit);
    target.set(wasm.bytes(start, size), done);
  }
}

function copyFewBits(
  source: Uint8Array | undefined,
  start: number,
  end: number,
  target: Uint8Array,
  first: number,
): void {
  for (let from = start, at = first; from < end;) {
    const count = Math.min(end - from, 8 - (at & 7));
    const pair = source ? source[from >>> 3] | (source[(from + count - 1) >>> 3] << 8) : 0xffff;
    target[at >>> 3] |= ((pair >> (from & 7)) & ((1 << count) - 1)) << (at & 7);
    from += count;
    at += count;
  }
}
