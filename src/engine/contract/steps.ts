// A task's operators as plain data, for an executor to run on Arrow columns. Columns go by position.
import type { DataType, Value } from '../core/types';

export type Arithmetic = '+' | '-' | '*' | '/' | 'try_divide' | 'div' | 'floor_div' | '%' | 'pmod';
export type Comparison = '=' | '<=>' | '<' | '<=' | '>' | '>=';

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
    );

export type Term = { readonly type: DataType } & (
  | { readonly kind: 'column'; readonly index: number }
  | { readonly kind: 'literal'; readonly value: Value }
  | { readonly kind: 'field'; readonly struct: Term; readonly index: number }
  /** Whether an integer, date or timestamp is within these bounds, which are included. */
  | { readonly kind: 'between'; readonly value: Term; readonly low: number; readonly high: number }
  /** The result that stands where the value does among the keys, and otherwise the last. */
  | {
      readonly kind: 'switch';
      readonly value: Term;
      readonly keys: readonly Value[];
      readonly results: readonly Value[];
    }
  /** Whether a string is these parts in their order, with anything between each and the next. */
  | { readonly kind: 'like'; readonly value: Term; readonly parts: readonly string[] }
  /** The result that stands at the number of these ASCII letters that a string has in their order. Null counts as having all. */
  | {
      readonly kind: 'progress';
      readonly value: Term;
      readonly letters: string;
      readonly results: readonly Value[];
    }
  /** One of the functions that DuckDB has from JavaScript. */
  | { readonly kind: 'js'; readonly kernel: string; readonly args: readonly Term[] }
  | { readonly kind: 'call'; readonly name: Kernel; readonly args: readonly Term[] }
);

export interface Order {
  readonly key: Term;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** It passes over nulls, and the rows that fail a filter. */
export interface Reducer {
  /** `total` adds up counts, so it is 0 where `sum` is null. Without `orders`, `concat` needs each group's rows together. */
  readonly name: 'count' | 'sum' | 'total' | 'min' | 'max' | 'set' | 'concat';
  readonly type: DataType;
  /** Only `count` can do without. */
  readonly value?: Term;
  readonly filters: readonly Term[];
  readonly separator?: string;
  readonly orders?: readonly Order[];
}

export type Rank = 'row_number' | 'rank' | 'dense_rank';

export type WindowCall =
  | { readonly kind: 'rank'; readonly name: Rank }
  /** The value so many rows on: a `lag` is negative. */
  | { readonly kind: 'shift'; readonly value: Term; readonly by: number }
  | { readonly kind: 'first'; readonly value: Term }
  | { readonly kind: 'whole partition'; readonly reducer: Reducer };

export interface JoinKey {
  readonly left: Term;
  readonly right: Term;
  readonly nullSafe: boolean;
}

export interface JoinStep {
  readonly kind: 'join';
  readonly type: 'inner' | 'left' | 'semi' | 'anti';
  readonly left: Step;
  readonly right: Step;
  readonly keys: readonly JoinKey[];
  /** Over the columns of both sides. */
  readonly conditions: readonly Term[];
}

export interface WindowStep {
  readonly kind: 'window';
  readonly partitionBy: readonly Term[];
  readonly orders: readonly Order[];
  /** Each partition's rows come together and in order. */
  readonly presorted: boolean;
  readonly calls: readonly WindowCall[];
}

/** Keeps the rows whose rank in their partition is at most `limit`. */
export interface TopStep {
  readonly kind: 'top';
  readonly partitionBy: readonly Term[];
  readonly orders: readonly Order[];
  readonly rank: Rank;
  readonly limit: number;
}

/** An operator with one input. */
export type Operator =
  | { readonly kind: 'project'; readonly columns: readonly Term[] }
  | { readonly kind: 'expand'; readonly projections: readonly (readonly Term[])[] }
  | { readonly kind: 'filter'; readonly conditions: readonly Term[] }
  | { readonly kind: 'aggregate'; readonly keys: readonly Term[]; readonly reducers: readonly Reducer[] }
  | { readonly kind: 'explode'; readonly list: Term }
  | { readonly kind: 'sort'; readonly orders: readonly Order[] }
  | { readonly kind: 'slice'; readonly start: number; readonly end: number }
  | WindowStep
  | TopStep;

export type Step = (
  | {
      readonly kind: 'read';
      readonly relation: string;
      readonly columns: readonly number[];
      readonly rows?: readonly [start: number, end: number];
    }
  | { readonly kind: 'empty'; readonly types: readonly DataType[] }
  | { readonly kind: 'union'; readonly inputs: readonly Step[] }
  | { readonly kind: 'apply'; readonly operators: readonly Operator[]; readonly input: Step }
  | JoinStep
) & { readonly counter?: number };

/** Steps whose rows DuckDB reads as a relation. */
export interface Part {
  readonly relation: string;
  readonly types: readonly DataType[];
  readonly step: Step;
}

/** A statement over parts, and over those of the task's inputs that it `reads` itself. */
export interface Remainder {
  readonly sql: string;
  readonly reads: readonly string[];
  readonly parts: readonly Part[];
}

/** Another way to a task's rows: steps alone, or steps that leave the rest to DuckDB. */
export type Columnar = { readonly step: Step } | Remainder;
