import type { DataType } from '../core/types';

export type NumberArray =
  Int8Array | Uint8Array | Int16Array | Int32Array | Float32Array | Float64Array | BigInt64Array;

/** One column in Arrow's memory layout, as plain data that can cross a worker boundary. */
export interface Column {
  readonly type: DataType;
  readonly length: number;
  /** One bit a row, set where the value is present. Absent when no value is null. */
  readonly validity?: Uint8Array;
  /** Fixed-width values, or the bytes of strings and binaries. */
  readonly values?: NumberArray;
  /** Where each row starts in `values` or in the child, for strings, binaries, arrays and maps. The first need not be 0. */
  readonly offsets?: Int32Array;
  readonly children?: readonly Column[];
}

/** Columns of equal length, at least one. They go by position: in DuckDB they are c0, c1 and so on. */
export interface Batch {
  readonly length: number;
  readonly columns: readonly Column[];
}
