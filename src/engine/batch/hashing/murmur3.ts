// Murmur3 x86_32 as Spark computes it, so that a key lands in the partition where Spark would put it.
import { viewOf } from '../layout';
import type { DataType, Value } from '../../core/types';

export const SPARK_SEED = 42;

const encoder = new TextEncoder();
const scratch = new DataView(new ArrayBuffer(8));

function mix(state: number, word: number): number {
  let k = Math.imul(word, 0xcc9e2d51);
  k = Math.imul((k << 15) | (k >>> 17), 0x1b873593);
  const h = state ^ k;
  return (Math.imul((h << 13) | (h >>> 19), 5) + 0xe6546b64) | 0;
}

function finalMix(state: number, length: number): number {
  let h = state ^ length;
  h = Math.imul(h ^ (h >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return h ^ (h >>> 16);
}

export function hashInt(value: number, seed: number): number {
  return finalMix(mix(seed, value), 4);
}

export function hashLong(low: number, high: number, seed: number): number {
  return finalMix(mix(mix(seed, low), high), 8);
}

export function hashBytes(view: DataView, start: number, end: number, seed: number): number {
  let state = seed;
  let i = start;
  for (; i + 4 <= end; i += 4) state = mix(state, view.getInt32(i, true));
  // Spark departs from standard Murmur3 here: it mixes each trailing byte as a sign-extended word.
  for (; i < end; i++) state = mix(state, view.getInt8(i));
  return finalMix(state, end - start);
}

export function hashFloat(value: number, seed: number): number {
  if (Number.isNaN(value)) return hashInt(0x7fc00000, seed);
  // Adding zero turns -0 into 0.
  scratch.setFloat32(0, value + 0);
  return hashInt(scratch.getInt32(0), seed);
}

export function hashDouble(value: number, seed: number): number {
  if (Number.isNaN(value)) return hashLong(0, 0x7ff80000, seed);
  scratch.setFloat64(0, value + 0);
  return hashLong(scratch.getInt32(4), scratch.getInt32(0), seed);
}

export function hashValue(value: Value, type: DataType, seed: number): number {
  if (value === null) return seed;
  switch (type.kind) {
    case 'void':
      return seed;
    case 'boolean':
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'date':
    case 'year-month-interval':
      return hashInt(Number(value), seed);
    case 'float':
      return hashFloat(value as number, seed);
    case 'double':
      return hashDouble(value as number, seed);
    case 'bigint':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'day-time-interval':
      return hashBigInt(value as bigint, seed);
    case 'decimal':
      if (type.precision <= 18) return hashBigInt(value as bigint, seed);
      return hashAll(twosComplement(value as bigint), seed);
    case 'string':
      return hashAll(encoder.encode(value as string), seed);
    case 'binary':
      return hashAll(value as Uint8Array, seed);
    case 'array':
      return (value as Value[]).reduce<number>((h, element) => hashValue(element, type.element, h), seed);
    case 'struct':
      return type.fields.reduce((h, field, i) => hashValue((value as Value[])[i], field.type, h), seed);
    case 'map':
      return (value as Value[][]).reduce(
        (h, entry) => hashValue(entry[1], type.value, hashValue(entry[0], type.key, h)),
        seed,
      );
  }
}

function hashBigInt(value: bigint, seed: number): number {
  scratch.setBigInt64(0, value);
  return hashLong(scratch.getInt32(4), scratch.getInt32(0), seed);
}

function hashAll(bytes: Uint8Array, seed: number): number {
  return hashBytes(viewOf(bytes), 0, bytes.length, seed);
}

/** The fewest big-endian bytes that hold the value, as Java's BigInteger gives them. */
function twosComplement(value: bigint): Uint8Array {
  const bytes: number[] = [];
  for (let rest = value; ; rest >>= 8n) {
    bytes.unshift(Number(rest & 0xffn));
    if (rest >= -128n && rest <= 127n) return Uint8Array.from(bytes);
  }
}
