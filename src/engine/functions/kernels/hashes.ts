import type { DataType, Value } from '../../core/types';
import { hashValue, SPARK_SEED } from '../../batch/hashing/murmur3';
import { wrap, xxhashBytes } from '../../batch/hashing/xxhash';
import { childTypes } from '../../core/type-classes';

const encoder = new TextEncoder();

function bytesOf(value: Value, type: DataType): Uint8Array {
  if (typeof value === 'string') return encoder.encode(value);
  if (value instanceof Uint8Array) return value;
  if (type.kind === 'decimal' && type.precision > 18) {
    let size = 1;
    while (BigInt.asIntN(size * 8, value as bigint) !== value) size++;
    return Uint8Array.from({ length: size }, (_, i) => Number((value >> BigInt(8 * (size - 1 - i))) & 0xffn));
  }
  if (typeof value === 'bigint') return new Uint8Array(BigInt64Array.of(value).buffer);
  const Holder = type.kind === 'double' ? Float64Array : type.kind === 'float' ? Float32Array : Int32Array;
  // Adding zero turns -0 into 0.
  return new Uint8Array(Holder.of(Number(value) + 0).buffer);
}

function xxhashValue(value: Value, type: DataType, seed: bigint): bigint {
  if (value === null) return seed;
  if (!Array.isArray(value)) return xxhashBytes(bytesOf(value, type), seed);
  const types = childTypes(type);
  const parts = (type.kind === 'map' ? value.flat() : value) as Value[];
  return parts.reduce<bigint>((hash, part, i) => xxhashValue(part, types[i % types.length], hash), seed);
}

export function murmur3(types: readonly DataType[], ...values: Value[]): number {
  return values.reduce<number>((hash, value, i) => hashValue(value, types[i], hash), SPARK_SEED);
}

export function xxhash64(types: readonly DataType[], ...values: Value[]): bigint {
  return BigInt.asIntN(
    64,
    values.reduce<bigint>((hash, value, i) => xxhashValue(value, types[i], hash), BigInt(SPARK_SEED)),
  );
}

/** What a value adds to a HyperLogLog sketch of 2^precision registers: its register times 64, plus its rank. */
export function sketchEntry(value: Value, type: DataType, precision: number): number {
  const hash = xxhashValue(value, type, BigInt(SPARK_SEED));
  const rest = wrap(hash << BigInt(precision)) | (1n << BigInt(precision - 1));
  return Number(hash >> BigInt(64 - precision)) * 64 + 65 - rest.toString(2).length;
}

export function crc32(bytes: Uint8Array): bigint {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return BigInt(~crc >>> 0);
}
