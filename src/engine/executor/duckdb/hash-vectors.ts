// Spark's `hash` of the usual key types, straight from DuckDB's heap. Decoding each value would cost ten times as much.
import type { DataType } from '../../core/types';
import { hashBytes, hashInt, hashLong, SPARK_SEED } from '../../batch/hashing/murmur3';
import type { JsCall } from '../../functions/kernels/protocol';
import { PRESENT } from './sort-key';
import type { Vector } from './vectors';

type Hasher = (heap: Uint8Array, vector: Vector, hashes: number[]) => void;

const ints: Hasher = (heap, { validity, data }, hashes) => {
  const values = new Int32Array(heap.buffer, data, hashes.length);
  for (let row = 0; row < hashes.length; row++)
    if (heap[validity + row]) hashes[row] = hashInt(values[row], hashes[row]);
};

const strings: Hasher = (heap, { validity, data, lengths }, hashes) => {
  const [starts, sizes] = [data, lengths].map((at) => new Float64Array(heap.buffer, at, hashes.length));
  const view = new DataView(heap.buffer);
  for (let row = 0; row < hashes.length; row++) {
    if (heap[validity + row])
      hashes[row] = hashBytes(view, starts[row] >>> 0, (starts[row] >>> 0) + sizes[row], hashes[row]);
  }
};

/** 64-bit integers arrive encoded as DuckDB sort keys. */
const longs: Hasher = (heap, { validity, data }, hashes) => {
  const starts = new Float64Array(heap.buffer, data, hashes.length);
  const view = new DataView(heap.buffer);
  for (let row = 0; row < hashes.length; row++) {
    const at = starts[row] >>> 0;
    if (heap[validity + row] && heap[at] === PRESENT)
      hashes[row] = hashLong(view.getInt32(at + 5), view.getInt32(at + 1) ^ (1 << 31), hashes[row]);
  }
};

const HASHERS: Partial<Record<DataType['kind'], Hasher>> = {
  int: ints,
  date: ints,
  string: strings,
  bigint: longs,
  timestamp: longs,
};

/** Undefined for any other call. */
export function hashVectors(
  call: JsCall,
  heap: Uint8Array,
  vectors: readonly Vector[],
  rows: number,
): number[] | undefined {
  if (call.kernel !== 'murmur3') return undefined;
  // The first argument is the list of types.
  const hashers = call.args.slice(1).map((arg) => ('type' in arg ? HASHERS[arg.type.kind] : undefined));
  if (!hashers.every((hasher) => hasher !== undefined)) return undefined;
  const hashes = new Array<number>(rows).fill(SPARK_SEED);
  hashers.forEach((hasher, i) => hasher(heap, vectors[i], hashes));
  return hashes;
}
