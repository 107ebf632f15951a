// A DataFrame as syntax: one operation, on the DataFrames that it was made from.
import type { Position } from '../core/errors';
import type { Expression, GroupBy, Hint, Query, Relation, SelectItem, SortItem } from './ast';
import type { Parameter } from './query';

/** Its identity matters: columns refer to it, and a cache belongs to it. */
export interface Frame {
  readonly operation: FrameOperation;
  /** Those of its random functions, so that every action draws the same numbers. */
  readonly seeds: Map<object, bigint>;
}

export type FrameOperation =
  | {
      readonly kind: 'query';
      readonly query: Query;
      readonly parameters?: Readonly<Record<string, Parameter>>;
      /** The temporary views as they were when it was made. Only the session can read this. */
      readonly views: object;
    }
  /** A join, a pivot or anything else that FROM can say. */
  | { readonly kind: 'relation'; readonly relation: Relation }
  | {
      readonly kind: 'set';
      readonly operator: 'union' | 'intersect' | 'except';
      readonly all: boolean;
      readonly inputs: readonly Frame[];
    }
  | ({ readonly input: Frame } & UnaryOperation);

export type UnaryOperation =
  | { readonly kind: 'select'; readonly items: readonly SelectItem[]; readonly groupBy?: GroupBy }
  | { readonly kind: 'with-columns'; readonly items: readonly SelectItem[] }
  | { readonly kind: 'drop'; readonly names: readonly string[]; readonly columns: readonly Expression[] }
  | { readonly kind: 'filter'; readonly condition: Expression }
  | { readonly kind: 'sort'; readonly orders: readonly SortItem[]; readonly global: boolean }
  | { readonly kind: 'limit'; readonly count?: number; readonly offset: number }
  | { readonly kind: 'distinct'; readonly subset?: readonly string[] }
  | { readonly kind: 'alias'; readonly name: string }
  | { readonly kind: 'hint'; readonly hint: Hint }
  | {
      readonly kind: 'repartition';
      readonly method: 'shuffle' | 'range' | 'coalesce';
      readonly keys: readonly Expression[];
      readonly partitions?: number;
    }
  /** The rows whose random number is in this range. */
  | { readonly kind: 'sample'; readonly from: number; readonly to: number; readonly seed: bigint };

/** The place of syntax that no text stands behind. */
export const NOWHERE: Position = { line: 0, column: 0 };

/** Before the name of a SparkSession's UDF in a plan, so that no rule takes it for a built-in one. */
export const UDF_PREFIX = 'udf ';

/** Starts the name of the temporary view that holds a cell's last DataFrame. SHOW TABLES leaves those out. */
export const RESULT_VIEW_PREFIX = '__cell_';
