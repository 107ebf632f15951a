// A task's operators as plain data, for an executor to run on Arrow columns. Columns go by position.
import type { DataType } from '../core/types';
import type {
  AccumulatorName,
  ColumnarExpr,
  Order,
  Rank,
  WindowKernel,
} from '../functions/columnar/expression';

/** An aggregate's running state for each group. It skips nulls, and the rows that fail a filter. */
export interface Accumulator {
  /** Without `orders`, `concat` needs each group's rows together. */
  readonly name: AccumulatorName;
  readonly type: DataType;
  /** Absent for `count(*)`. */
  readonly value?: ColumnarExpr;
  readonly filters: readonly ColumnarExpr[];
  readonly separator?: string;
  readonly orders?: readonly Order[];
}

const MERGED_BY: Partial<Record<AccumulatorName, AccumulatorName>> = {
  count: 'total',
  frequencies: 'merged_frequencies',
  moments: 'merged_moments',
};

/** The accumulator that combines another's results, which are in `buffer`. It is not for `set` and `concat`. */
export function merging(
  { name, type }: Pick<Accumulator, 'name' | 'type'>,
  buffer: ColumnarExpr,
): Accumulator {
  return { name: MERGED_BY[name] ?? name, type, value: buffer, filters: [] };
}

export type WindowCall =
  | WindowKernel
  | { readonly kind: 'whole partition'; readonly accumulator: Accumulator }
  /** Over the partition's rows up to the current one, and with `peers` those that tie with it. */
  | { readonly kind: 'running'; readonly accumulator: Accumulator; readonly peers: boolean };

export interface JoinKey {
  readonly left: ColumnarExpr;
  readonly right: ColumnarExpr;
  readonly nullSafe: boolean;
}

export interface JoinStep {
  readonly kind: 'join';
  readonly type: 'inner' | 'left' | 'semi' | 'anti';
  readonly left: ColumnarStep;
  readonly right: ColumnarStep;
  readonly keys: readonly JoinKey[];
  /** Over the columns of both sides. */
  readonly conditions: readonly ColumnarExpr[];
  /** The anti join of NOT IN, in which a null may equal anything. */
  readonly nullAware?: boolean;
  /** Spark's hash joins give the matches of one row from the last to the first. */
  readonly lastMatchFirst?: boolean;
}

export interface WindowOperator {
  readonly kind: 'window';
  readonly partitionBy: readonly ColumnarExpr[];
  readonly orders: readonly Order[];
  /** Each partition's rows come together and in order. */
  readonly presorted: boolean;
  readonly calls: readonly WindowCall[];
}

/** Keeps the rows whose rank in their partition is at most `limit`. */
export interface TopOperator {
  readonly kind: 'top';
  readonly partitionBy: readonly ColumnarExpr[];
  readonly orders: readonly Order[];
  readonly rank: Rank;
  readonly limit: number;
}

/** An operator with one input. */
export type Operator =
  | { readonly kind: 'project'; readonly columns: readonly ColumnarExpr[] }
  | { readonly kind: 'expand'; readonly projections: readonly (readonly ColumnarExpr[])[] }
  | { readonly kind: 'filter'; readonly conditions: readonly ColumnarExpr[] }
  | {
      readonly kind: 'aggregate';
      readonly keys: readonly ColumnarExpr[];
      readonly accumulators: readonly Accumulator[];
    }
  | { readonly kind: 'explode'; readonly list: ColumnarExpr }
  | { readonly kind: 'sort'; readonly orders: readonly Order[] }
  | { readonly kind: 'slice'; readonly start: number; readonly end: number }
  /** Up to `count` rows at random, each with the number of all rows as a further column. */
  | { readonly kind: 'sample'; readonly count: number; readonly seed: number }
  | WindowOperator
  | TopOperator;

export type ColumnarStep = (
  | {
      readonly kind: 'read';
      readonly relation: string;
      readonly columns: readonly number[];
      readonly rows?: readonly [start: number, end: number];
    }
  | { readonly kind: 'empty'; readonly types: readonly DataType[] }
  | { readonly kind: 'union'; readonly inputs: readonly ColumnarStep[] }
  | { readonly kind: 'apply'; readonly operators: readonly Operator[]; readonly input: ColumnarStep }
  | JoinStep
) & { readonly counter?: number };

/** Steps whose rows DuckDB reads as a relation. */
export interface Part {
  readonly relation: string;
  readonly types: readonly DataType[];
  readonly step: ColumnarStep;
}

/** A statement over parts, and over those of the task's inputs that it `reads` itself. */
export interface Remainder {
  readonly sql: string;
  readonly reads: readonly string[];
  readonly parts: readonly Part[];
}

/** Another way to a task's rows: steps alone, or steps that leave the rest to DuckDB. */
export type Columnar = { readonly step: ColumnarStep } | Remainder;
