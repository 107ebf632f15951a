// Logical operators. Physical plans are made of these and of the nodes in physical-nodes.ts, so that adaptive
// execution can estimate and plan a half-run query with the code that planned it first.
import type { SourceDefinition } from '../query';
import type { TableFile, TableInfo } from '../catalog';
import type { JoinType } from '../ast';
import type { GeneratorBinding } from '../../functions/binding/binding';
import type { AggregateExpr, Attribute, Expr, Named, SortOrder, WindowExpr } from './expression';
import type { CachedData, DynamicFilter, JoinStrategy, PhysicalNode } from './physical-nodes';

export type Plan =
  | Scan
  | LocalRelation
  | Range
  | SourceScan
  | CachedScan
  | Project
  | Filter
  | Aggregate
  | Expand
  | Generate
  | Window
  | WindowGroupLimit
  | Join
  | Union
  | Sort
  | Limit
  | Repartition
  | Alias
  | JoinHint
  | PhysicalNode;

/** A leaf that reads some of a relation's columns. */
interface ColumnReader {
  readonly output: readonly Attribute[];
  /** For each output attribute, its position in the relation. */
  readonly columns: readonly number[];
}

export interface Scan extends ColumnReader {
  readonly kind: 'scan';
  readonly table: TableInfo;
  /** The files that pruning has left. */
  readonly files: readonly TableFile[];
  /** Conditions on partition columns alone, which every row of `files` meets once their subqueries have run. */
  readonly partitionFilters: readonly Expr[];
  /** An attribute for each of the table's partition columns, whether or not it is still in the output. */
  readonly partitionColumns: readonly Attribute[];
  readonly dynamicFilters?: readonly DynamicFilter[];
  /** What the filter above it asks of its times. No task reads a file that lies outside. */
  readonly pushedRanges?: readonly PushedRange[];
  /** Set when it is read as buckets: the number of tasks, which is the bucket count or divides it. */
  readonly bucketTasks?: number;
}

/** The filter passes only rows whose value in this column of the table is from `min` to `max`. An absent end is open. */
export interface PushedRange {
  readonly column: number;
  readonly min?: bigint;
  readonly max?: bigint;
}

export interface SourceScan extends ColumnReader {
  readonly kind: 'source';
  readonly name: string;
  readonly definition: SourceDefinition;
  /** Set for a recursive CTE, whose source has no partitions until the driver has run this. */
  readonly loop?: UnionLoop;
}

/** The anchor's rows, and then the step's rows for each level, until a level is empty. */
export interface UnionLoop {
  readonly anchor: Plan;
  readonly step: Plan;
  /** The source in `step` that stands for the level before. */
  readonly previous: SourceDefinition;
  readonly maxLevel?: number;
}

export interface CachedScan extends ColumnReader {
  readonly kind: 'cached';
  readonly data: CachedData;
}

export interface LocalRelation {
  readonly kind: 'local';
  readonly output: readonly Attribute[];
  readonly rows: readonly (readonly Expr[])[];
  /** Made from the event log, so that reading it must leave no trace there. */
  readonly system?: boolean;
}

export interface Range {
  readonly kind: 'range';
  readonly output: readonly [Attribute];
  readonly start: bigint;
  readonly end: bigint;
  readonly step: bigint;
  readonly splits: number;
}

export interface Project {
  readonly kind: 'project';
  readonly child: Plan;
  readonly columns: readonly Named[];
}

export interface Filter {
  readonly kind: 'filter';
  readonly child: Plan;
  readonly condition: Expr;
  /** Set when the filter is a TABLESAMPLE. */
  readonly sample?: { readonly fraction: number; readonly seed: bigint };
}

export interface Aggregate {
  readonly kind: 'aggregate';
  readonly child: Plan;
  readonly groups: readonly Named[];
  readonly aggregates: readonly Named<AggregateExpr>[];
}

/** Gives a row for each projection of each input row. */
export interface Expand {
  readonly kind: 'expand';
  readonly child: Plan;
  readonly projections: readonly (readonly Expr[])[];
  readonly output: readonly Attribute[];
}

export interface Generate {
  readonly kind: 'generate';
  readonly child: Plan;
  readonly name: string;
  readonly args: readonly Expr[];
  readonly binding: GeneratorBinding;
  readonly outer: boolean;
  readonly generated: readonly Attribute[];
}

/** Its functions all have the same PARTITION BY and ORDER BY. */
export interface Window {
  readonly kind: 'window';
  readonly child: Plan;
  readonly functions: readonly Named<WindowExpr>[];
}

/** Drops the rows that cannot be among the first `limit` of their window partition. */
export interface WindowGroupLimit {
  readonly kind: 'window-group-limit';
  readonly child: Plan;
  readonly rank: WindowExpr;
  readonly limit: number;
}

export type HintedStrategy = 'broadcast' | 'merge' | 'shuffle_hash' | 'shuffle_replicate_nl';

export interface Join {
  readonly kind: 'join';
  readonly id: number;
  /** An existence join gives each left row with a flag that says whether it has a match. */
  readonly type: JoinType | 'existence';
  readonly left: Plan;
  readonly right: Plan;
  readonly condition?: Expr;
  readonly exists?: Attribute;
  /** For a LATERAL right side, its references to the left. */
  readonly parameters?: readonly Named[];
  readonly hints?: { readonly left?: HintedStrategy; readonly right?: HintedStrategy };
  readonly strategy?: JoinStrategy;
}

export interface Union {
  readonly kind: 'union';
  readonly inputs: readonly Plan[];
  readonly output: readonly Attribute[];
}

export interface Sort {
  readonly kind: 'sort';
  readonly child: Plan;
  readonly orders: readonly SortOrder[];
  /** `required` is the local sort that a merge join or a window asks for, and which DuckDB does as part of it. */
  readonly scope: 'global' | 'local' | 'required';
}

export interface Limit {
  readonly kind: 'limit';
  readonly child: Plan;
  readonly count?: number;
  readonly offset: number;
}

export interface Repartition {
  readonly kind: 'repartition';
  readonly child: Plan;
  readonly method: 'shuffle' | 'range' | 'coalesce' | 'rebalance';
  readonly keys: readonly Expr[];
  readonly partitions?: number;
}

export interface Alias {
  readonly kind: 'alias';
  readonly child: Plan;
  readonly name: string;
}

/** Asks the nearest join above to treat this side so. */
export interface JoinHint {
  readonly kind: 'hint';
  readonly child: Plan;
  readonly strategy: HintedStrategy;
}
