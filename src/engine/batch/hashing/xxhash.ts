// XXH64, as Spark's `xxhash64` uses it.
import { allocateFresh } from '../arena';
import type { Column } from '../batch';
import { bytesOf, getBit, offsetsOf, viewAs } from '../layout';
import { BIGINT } from '../../core/types';
import { lazyWasm } from '../wasm';
import { SPARK_SEED } from './murmur3';
import code from './xxhash.as.ts?wasm';

/** WebAssembly's memory never shrinks, so a column passes through it in chunks. */
const CHUNK_ROWS = 2048;

const loops = lazyWasm<{
  reserve(bytes: number): number;
  hash(start: number, end: number, seed: bigint): bigint;
  hashRows(rows: number, offsets: number, characters: number, seed: bigint, target: number): void;
}>(code);

export const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);

export function xxhashBytes(bytes: Uint8Array, seed: bigint): bigint {
  const wasm = loops();
  const at = wasm.reserve(bytes.length);
  wasm.bytes(at, bytes.length).set(bytes);
  return wrap(wasm.hash(at, at + bytes.length, seed));
}

/** `xxhash64` of each string. */
export function xxhashColumn(column: Column, allocate = allocateFresh): Column {
  const { length, validity } = column;
  const [wasm, seed, values] = [loops(), BigInt(SPARK_SEED), viewAs(BigInt64Array, allocate(8 * length))];
  const words = viewAs(Int32Array, values);
  for (let first = 0; first < length; first += CHUNK_ROWS) {
    const offsets = offsetsOf(column).subarray(first, Math.min(first + CHUNK_ROWS, length) + 1);
    const rows = offsets.length - 1;
    const characters = bytesOf(column).subarray(offsets[0], offsets[rows]);
    const target = wasm.reserve(8 * rows + offsets.byteLength + characters.length);
    const [offsetsAt, charactersAt] = [target + 8 * rows, target + 8 * rows + offsets.byteLength];
    wasm.words(offsetsAt, offsets.length).set(offsets);
    wasm.bytes(charactersAt, characters.length).set(characters);
    wasm.hashRows(rows, offsetsAt, charactersAt, seed, target);
    words.set(wasm.words(target, 2 * rows), 2 * first);
  }
  for (let row = 0; validity && row < length; row++) if (!getBit(validity, row)) values[row] = seed;
  return { type: BIGINT, length, values };
}
