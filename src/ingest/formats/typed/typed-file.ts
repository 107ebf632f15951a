import { formatTimestamp, STRING, type DataType, type Schema, type Value } from '../../../engine';
import type { ParquetStorage } from '../../contract/container';

/** A file whose columns have types, in parts that can be read on their own. */
export interface TypedFile {
  readonly schema: Schema;
  readonly parts: number;
  readonly rowCount?: number;
  readonly storage?: ParquetStorage;
  /** The rows of a part, some at a time. A reader may stop at `limit`. */
  rows(part: number, limit?: number): AsyncIterable<Value[][]>;
}

/** A column's type in Spark's terms, and how to get from a library's value to the engine's. */
export interface Conversion<From> {
  readonly type: DataType;
  readonly convert: (from: From) => Value;
}

export const ROWS_AT_ONCE = 8192;
export const MAX_PRECISION = 38;
export const UNSIGNED_LONG: DataType = { kind: 'decimal', precision: 20, scale: 0 };

const NANOS = { second: 1_000_000_000n, milli: 1_000_000n, micro: 1000n, nano: 1n };
export type TimeUnit = keyof typeof NANOS;

/** Rounded down, as Spark does, so that a time before 1970 stays within its second. */
export function toMicros(count: bigint | number, unit: TimeUnit): bigint {
  const nanos = BigInt(count) * NANOS[unit];
  return (nanos < 0n ? nanos - 999n : nanos) / 1000n;
}

/** Spark has no type for a time of day. */
export function timeOfDay(unit: TimeUnit): Conversion<bigint | number> {
  return { type: STRING, convert: (count) => formatTimestamp(toMicros(count, unit), 'UTC').slice(11) };
}

export function fromBigEndian(bytes: Uint8Array): bigint {
  return BigInt.asIntN(
    8 * bytes.length,
    bytes.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n),
  );
}
