import type { Schema } from '../../core/types';
import type { CachedInput } from '../stage';
import type { AggregateExpr, Attribute, Expr, Named, SortOrder } from './expression';
import type { Plan } from './nodes';

export type PhysicalNode = HashAggregate | Take | Coalesce | Exchange | BroadcastExchange | QueryStage;

/** How rows are spread over partitions. */
export type Partitioning =
  | { readonly kind: 'unknown' }
  | { readonly kind: 'single' }
  | { readonly kind: 'round-robin'; readonly partitions: number }
  | { readonly kind: 'range'; readonly orders: readonly SortOrder[]; readonly partitions: number }
  | HashPartitioning;

export interface HashPartitioning {
  readonly kind: 'hash';
  readonly keys: readonly Expr[];
  readonly partitions: number;
  /** Neighbours were merged: equal keys are still together, but no longer where another table's would be. */
  readonly coalesced?: boolean;
}

export interface HashAggregate {
  readonly kind: 'hash-aggregate';
  readonly child: Plan;
  readonly groups: readonly Named[];
  readonly steps: readonly AggregateStep[];
  /** Needs all the rows of a group in one partition. */
  readonly clustered: boolean;
}

export interface AggregateStep {
  readonly call: AggregateExpr;
  /** The buffers that it merges. Without them it reads rows. */
  readonly merges?: readonly Attribute[];
  /** Its buffers, or its one result. */
  readonly output: readonly Attribute[];
  readonly final: boolean;
}

/** The first rows of each partition, in the given order if there is one. */
export interface Take {
  readonly kind: 'take';
  readonly child: Plan;
  readonly orders: readonly SortOrder[];
  readonly count?: number;
  readonly offset: number;
  /** A global take needs one partition. `collect` is finished by the driver instead. */
  readonly scope: 'local' | 'global' | 'collect';
}

export interface Coalesce {
  readonly kind: 'coalesce';
  readonly child: Plan;
  readonly partitions: number;
}

export interface Exchange {
  readonly kind: 'exchange';
  readonly child: Plan;
  readonly partitioning: Exclude<Partitioning, { kind: 'unknown' }>;
  readonly origin:
    | 'ENSURE_REQUIREMENTS'
    | 'REPARTITION_BY_COL'
    | 'REPARTITION_BY_NUM'
    | 'REBALANCE_PARTITIONS_BY_NONE'
    | 'REBALANCE_PARTITIONS_BY_COL';
}

export interface BroadcastExchange {
  readonly kind: 'broadcast';
  readonly child: Plan;
  readonly joinId: number;
  readonly keys: readonly Expr[];
}

/** An exchange that has run. It is a leaf: what is below it is past changing. */
export interface QueryStage {
  readonly kind: 'stage';
  /** The shuffle's or the broadcast's id. */
  readonly outputId: number;
  readonly stageId: number;
  readonly exchange: Exchange | BroadcastExchange;
  readonly rows: number;
  readonly bytes: number;
  /** For a shuffle, the measured sizes by map and then by reducer. */
  readonly blockBytes: readonly ArrayLike<number>[];
  /** Set when adaptive execution has changed what each task reads. */
  readonly read?: AdaptiveRead;
  /** Read from an identical exchange elsewhere in the query. */
  readonly reused?: boolean;
}

export interface AdaptiveRead {
  readonly specs: readonly ReadSpec[];
  readonly coalesced?: boolean;
  readonly skewed?: boolean;
  readonly local?: boolean;
}

/** What one task reads. Ranges exclude their end. */
export interface ReadSpec {
  readonly maps: readonly [number, number];
  readonly reducers: readonly [number, number];
  /** Part of a skewed partition, or the partition that such a part is joined with. */
  readonly split?: boolean;
}

export type Side = 'left' | 'right';

export interface JoinStrategy {
  readonly name:
    | 'BroadcastHashJoin'
    | 'ShuffledHashJoin'
    | 'SortMergeJoin'
    | 'CartesianProduct'
    | 'BroadcastNestedLoopJoin';
  readonly build?: Side;
  readonly skew?: boolean;
}

/** Keeps only the partitions whose `key` is among the values of `buildKey` in a join's broadcast. */
export interface DynamicFilter {
  readonly joinId: number;
  readonly key: Expr;
  readonly buildKey: Expr;
}

/** A cached table, as the planner sees it. */
export interface CachedData {
  readonly name: string;
  readonly schema: Schema;
  /** The logical plan that computes it. */
  readonly plan: Plan;
  /** Measured once all its partitions have been computed. */
  size(): { readonly rows: number; readonly bytes: number } | undefined;
  /** In terms of the output of `plan`. */
  partitionings(): readonly Partitioning[];
  /** One for each partition, once the stages that it is computed from have run. */
  inputs(): readonly CachedInput[];
  /** Its physical plan, from then on, and the rows that each operator has given. */
  computation(): { readonly plan: Plan; rowsOf(node: Plan): number | undefined } | undefined;
  /** Takes the row counters of a stage that read it, and so may have computed some of it. */
  record(rowCounts: ReadonlyMap<number, number>): void;
}
