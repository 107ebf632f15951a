// The memory layout of each type in a `Column`.
import type { Batch, Column, NumberArray } from './batch';
import { structOf, type DataType } from '../core/types';

export interface NumberArrayClass {
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): NumberArray;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): NumberArray;
}

export type ColumnLayout =
  /** `values` holds one bit a row. */
  | { readonly kind: 'bits' }
  /** `values` holds `width` bytes a row. A decimal is two 64-bit halves, the low one first. */
  | { readonly kind: 'fixed'; readonly array: NumberArrayClass; readonly width: number }
  /** `offsets` point into the bytes of `values`. */
  | { readonly kind: 'bytes' }
  /** `offsets` point into the only child. */
  | { readonly kind: 'list'; readonly element: DataType }
  /** Each child is as long as the struct column. */
  | { readonly kind: 'struct'; readonly fields: readonly DataType[] };

/** XOR with it makes a signed comparison of 32-bit words give their unsigned order. */
export const SIGN_BIT = -(2 ** 31);

const NO_BYTES = new Uint8Array(0);
const NO_OFFSETS = new Int32Array(1);

export function layoutOf(type: DataType): ColumnLayout {
  switch (type.kind) {
    case 'void':
    case 'boolean':
      return { kind: 'bits' };
    case 'tinyint':
      return { kind: 'fixed', array: Int8Array, width: 1 };
    case 'smallint':
      return { kind: 'fixed', array: Int16Array, width: 2 };
    case 'int':
    case 'date':
    case 'year-month-interval':
      return { kind: 'fixed', array: Int32Array, width: 4 };
    case 'float':
      return { kind: 'fixed', array: Float32Array, width: 4 };
    case 'double':
      return { kind: 'fixed', array: Float64Array, width: 8 };
    case 'bigint':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'day-time-interval':
      return { kind: 'fixed', array: BigInt64Array, width: 8 };
    case 'decimal':
      return { kind: 'fixed', array: BigInt64Array, width: 16 };
    case 'string':
    case 'binary':
      return { kind: 'bytes' };
    case 'array':
      return { kind: 'list', element: type.element };
    case 'map':
      return {
        kind: 'list',
        element: structOf([
          { name: 'key', type: type.key },
          { name: 'value', type: type.value },
        ]),
      };
    case 'struct':
      return { kind: 'struct', fields: type.fields.map((field) => field.type) };
  }
}

export function bitmap(length: number): Uint8Array {
  return new Uint8Array((length + 7) >>> 3);
}

export function getBit(bits: Uint8Array, index: number): boolean {
  return (bits[index >>> 3] & (1 << (index & 7))) !== 0;
}

export function setBit(bits: Uint8Array, index: number): void {
  bits[index >>> 3] |= 1 << (index & 7);
}

/** The values as they lie in memory. */
export function bytesOf({ values = NO_BYTES }: Column): Uint8Array {
  return values instanceof Uint8Array ? values : viewAs(Uint8Array, values);
}

/** The values as 32-bit words, which copy and hash far faster than bigints and keep a NaN's bits. */
export function wordsOf({ values = NO_BYTES }: Column): Int32Array {
  return viewAs(Int32Array, values);
}

/** The bytes of a string column's own rows, from its first offset on. */
export function contentOf(column: Column): Uint8Array {
  const offsets = offsetsOf(column);
  return bytesOf(column).subarray(offsets[0], offsets[column.length]);
}

export function offsetsOf(column: Column): Int32Array {
  return column.offsets ?? NO_OFFSETS;
}

/** The inclusive prefix sum, in place. It turns sizes into offsets. */
export function prefixSum(numbers: Int32Array): Int32Array {
  for (let i = 0, sum = 0; i < numbers.length; i++) numbers[i] = sum = (sum + numbers[i]) | 0;
  return numbers;
}

/** The bytes or elements of the rows with these numbers. The row -1 has none. */
export function totalSize(offsets: Int32Array, rows: Int32Array): number {
  let size = 0;
  for (let i = 0; i < rows.length; i++) if (rows[i] >= 0) size += offsets[rows[i] + 1] - offsets[rows[i]];
  return size;
}

export function childrenOf(column: Column): readonly Column[] {
  return column.children ?? [];
}

export function viewAs<T>(
  array: { readonly BYTES_PER_ELEMENT: number; new (buffer: ArrayBuffer, offset: number, length: number): T },
  view: ArrayBufferView,
): T {
  const length = Math.floor(view.byteLength / array.BYTES_PER_ELEMENT);
  return new array(view.buffer as ArrayBuffer, view.byteOffset, length);
}

/** The size of a range of rows in Arrow's layout, without padding. */
export function columnBytes(column: Column, start = 0, end = column.length): number {
  const rows = end - start;
  if (rows === 0) return 0;
  const layout = layoutOf(column.type);
  const offsets = offsetsOf(column);
  const validity = column.validity ? Math.ceil(rows / 8) : 0;
  switch (layout.kind) {
    case 'bits':
      return validity + Math.ceil(rows / 8);
    case 'fixed':
      return validity + rows * layout.width;
    case 'bytes':
      return validity + rows * 4 + offsets[end] - offsets[start];
    case 'list':
      return validity + rows * 4 + columnBytes(childrenOf(column)[0], offsets[start], offsets[end]);
    case 'struct':
      return childrenOf(column).reduce((sum, child) => sum + columnBytes(child, start, end), validity);
  }
}

export function batchBytes(batch: Batch, start = 0, end = batch.length): number {
  return batch.columns.reduce((sum, column) => sum + columnBytes(column, start, end), 0);
}

/** The size rounded up to a multiple of eight bytes. */
export function aligned(size: number): number {
  return Math.ceil(size / 8) * 8;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function joinInto(target: Uint8Array, parts: readonly Uint8Array[]): Uint8Array {
  let at = 0;
  for (const part of parts) {
    target.set(part, at);
    at += part.length;
  }
  return target;
}
