// The expression language of the columnar steps. It is plain data, and refers to columns by index.
import { BIGINT, DOUBLE, STRING, type DataType, type Value } from '../../core/types';
import type { RowKernelName } from '../kernels';

/** `round_div` rounds a half away from zero. */
export type Arithmetic =
  '+' | '-' | '*' | '/' | 'try_divide' | 'div' | 'floor_div' | 'round_div' | '%' | 'pmod';
export type DateField = 'year' | 'month' | 'day';
export type Comparison = '=' | '<=>' | '<' | '<=' | '>' | '>=';

/** The functions that an executor can apply to whole columns. */
export type Kernel =
  | Arithmetic
  | Comparison
  | DateField
  | ('sqrt' | 'size' | 'length' | 'substring' | 'percentile' | 'percentile_disc' | 'range_partition')
  | (
      | 'least'
      | 'greatest'
      | 'and'
      | 'or'
      | 'not'
      | 'isnull'
      | 'isnotnull'
      | 'in'
      | 'case'
      | 'coalesce'
      | 'nullif'
    )
  | (
      | 'cast'
      | 'struct'
      | 'hash'
      | 'xxhash64'
      | 'concat'
      | 'split'
      | 'sort_array'
      | 'array_join'
      | 'row_number'
      | 'raise_error'
    );

export type ColumnarExpr = { readonly type: DataType } & (
  | { readonly kind: 'column'; readonly index: number }
  | { readonly kind: 'literal'; readonly value: Value }
  | { readonly kind: 'field'; readonly struct: ColumnarExpr; readonly index: number }
  /** Whether an integer, date or timestamp is within these bounds, which are included. */
  | { readonly kind: 'between'; readonly value: ColumnarExpr; readonly low: number; readonly high: number }
  /** results[i], where keys[i] is the first that equals the value. If none does, i is `keys.length`. */
  | {
      readonly kind: 'switch';
      readonly value: ColumnarExpr;
      readonly keys: readonly Value[];
      readonly results: readonly Value[];
    }
  /** LIKE. `parts` is the pattern, split at each `%`. */
  | { readonly kind: 'like'; readonly value: ColumnarExpr; readonly parts: readonly string[] }
  /** results[i], where tests[i] is the first that the string passes. If it passes none, or is null, i is `tests.length`. */
  | {
      readonly kind: 'like-switch';
      readonly value: ColumnarExpr;
      readonly tests: readonly LikeTest[];
      readonly results: readonly Value[];
    }
  /** A JavaScript function that is called for each row. */
  | { readonly kind: 'js'; readonly kernel: RowKernelName; readonly args: readonly ColumnarExpr[] }
  /** A function of one value, which DuckDB computes for each distinct one. `sql` reads it as `name`. */
  | {
      readonly kind: 'duckdb';
      readonly value: ColumnarExpr;
      readonly name: string;
      readonly sql: string;
      /** A sentence for users. */
      readonly why: string;
    }
  /** The first bytes of DuckDB's `create_sort_key`. */
  | { readonly kind: 'sort-key'; readonly orders: readonly Order[]; readonly bytes: number }
  | { readonly kind: 'call'; readonly name: Kernel; readonly args: readonly ColumnarExpr[] }
);

export interface Order {
  readonly key: ColumnarExpr;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

export interface LikeTest {
  readonly parts: readonly string[];
  readonly negated: boolean;
}

export type AccumulatorName =
  /** `total` adds up counts, so it is 0 where `sum` is null. */
  | ('count' | 'sum' | 'total' | 'min' | 'max' | 'first' | 'last' | 'set' | 'concat')
  /** Of pairs, the one whose second field is the least or the greatest. */
  | ('min_by' | 'max_by')
  /** The distinct values, each with its count, and the same of such lists. */
  | ('frequencies' | 'merged_frequencies')
  /** The count, the mean and the sum of squared deviations, and the same of such structs. */
  | ('moments' | 'merged_moments');

export type Rank = 'row_number' | 'rank' | 'dense_rank';

export type WindowKernel =
  | { readonly kind: 'rank'; readonly name: Rank }
  /** The value `by` rows later, so `by` is negative for a `lag`. */
  | { readonly kind: 'shift'; readonly value: ColumnarExpr; readonly by: number }
  /** The nearest value that is not null, after the row or before it. */
  | { readonly kind: 'nearest'; readonly value: ColumnarExpr; readonly direction: 1 | -1 }
  | { readonly kind: 'first'; readonly value: ColumnarExpr };

export function kernel(name: Kernel, type: DataType, ...args: ColumnarExpr[]): ColumnarExpr {
  return { kind: 'call', name, type, args };
}

export function long(value: number): ColumnarExpr {
  return { kind: 'literal', type: BIGINT, value: BigInt(value) };
}

export function double(value: number): ColumnarExpr {
  return { kind: 'literal', type: DOUBLE, value };
}

export function fieldAt(struct: ColumnarExpr, index: number): ColumnarExpr {
  if (struct.kind === 'call' && struct.name === 'struct') return struct.args[index];
  if (struct.type.kind !== 'struct') throw new Error(`A ${struct.type.kind} has no fields.`);
  return { kind: 'field', type: struct.type.fields[index].type, struct, index };
}

export function textLiteral(value: string): ColumnarExpr {
  return { kind: 'literal', type: STRING, value };
}
