// Copies offsets and bits to a place where their rows have other numbers.
import code from './shifts.as.ts?wasm';
import { lazyWasm } from './wasm';

/** A piece stays in the processor's cache between its two copies. */
const PIECE_BYTES = 2 ** 16;
const PADDING = 32;
/** Fewer are not worth the call. */
const LEAST_WORDS = 256;
const LEAST_BITS = 512;

const loops = lazyWasm<{
  reserve(bytes: number): number;
  addToWords(start: number, end: number, amount: number): void;
  dropBits(start: number, end: number, count: number): void;
}>(code);

export function copyShifted(source: Int32Array, shift: number, target: Int32Array): void {
  if (shift === 0) return target.set(source);
  if (source.length < LEAST_WORDS) {
    for (let i = 0; i < source.length; i++) target[i] = source[i] + shift;
    return;
  }
  const wasm = loops();
  const start = wasm.reserve(PIECE_BYTES + PADDING);
  for (let done = 0; done < source.length; done += PIECE_BYTES / 4) {
    const piece = source.subarray(done, done + PIECE_BYTES / 4);
    const words = wasm.words(start, piece.length);
    words.set(piece);
    wasm.addToWords(start, start + piece.byteLength, shift);
    target.set(words, done);
  }
}

/** The target's bits are 0 from `first` on. Without a source they become ones. */
export function copyBits(
  source: Uint8Array | undefined,
  start: number,
  end: number,
  target: Uint8Array,
  first: number,
): void {
  if (end - start < LEAST_BITS) return copyFewBits(source, start, end, target, first);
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
  const start = wasm.reserve(PIECE_BYTES + PADDING);
  for (let done = 0; done < target.length; done += PIECE_BYTES) {
    const size = Math.min(PIECE_BYTES, target.length - done);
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
