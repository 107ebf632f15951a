// The expression language of the columnar steps. It is plain data, and refers to columns by index.
import { BIGINT, STRING, type DataType, type Value } from '../../core/types';
import type { RowKernelName } from '../kernels';

export type Arithmetic = '+' | '-' | '*' | '/' | 'try_divide' | 'div' | 'floor_div' | '%' | 'pmod';
export type Comparison = '=' | '<=>' | '<' | '<=' | '>' | '>=';

/** The functions that an executor can apply to whole columns. */
export type Kernel =
  | Arithmetic
  | Comparison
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
  | { readonly kind: 'call'; readonly name: Kernel; readonly args: readonly ColumnarExpr[] }
);

export interface LikeTest {
  readonly parts: readonly string[];
  readonly negated: boolean;
}

/** `total` adds up counts, so it is 0 where `sum` is null. */
export type AccumulatorName = 'count' | 'sum' | 'total' | 'min' | 'max' | 'set' | 'concat';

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

export function textLiteral(value: string): ColumnarExpr {
  return { kind: 'literal', type: STRING, value };
}
