// A physical plan as the event log has it: plain data in Spark's terms, with nothing of the planner's own in it.
import type { DataType } from '../core/types';

export interface LoggedPlan {
  readonly root: PlanOperator;
  /** A `Subquery` operator for each scalar subquery, at any depth. */
  readonly subqueries: readonly PlanOperator[];
  /** Printed below the plan. */
  readonly note?: string;
}

export interface PlanOperator {
  /** As in Spark: `SortMergeJoin`, `Exchange`, `AQEShuffleRead`. */
  readonly name: string;
  /** Its arguments, for people to read. They follow the name directly, so they start with a space or a bracket. */
  readonly detail: string;
  readonly children: readonly PlanOperator[];
  /** The rows that it gave, if they were counted. */
  readonly rows?: number;
  /** Its output columns, which only EXPLAIN FORMATTED asks for. */
  readonly output?: readonly string[];
  /** What it does, for the operators that have no facts of their own below. */
  readonly role?: 'aggregate' | 'window' | 'sort' | 'limit';
  /** It calls a function such as `rand`, so computing it twice may give other rows. */
  readonly nondeterministic?: boolean;
  readonly scan?: ScanFacts;
  readonly join?: JoinFacts;
  readonly partitioning?: PartitioningFacts;
  readonly stage?: QueryStageFacts;
  readonly shuffleRead?: ShuffleReadFacts;
  /** On the root of a plan under adaptive execution. */
  readonly adaptive?: AdaptiveFacts;
  /** Those that are not zero, for a plan from a log of Spark's. */
  readonly metrics?: readonly OperatorMetric[];
  /** The stages that measured `metrics`. */
  readonly stageIds?: readonly number[];
}

/** A total over all tasks. */
export interface OperatorMetric {
  readonly name: string;
  readonly value: number;
  readonly unit: 'count' | 'bytes' | 'ms';
}

export interface ScanFacts {
  readonly kind: 'table' | 'source' | 'cache';
  readonly name: string;
  readonly columns: readonly string[];
}

export interface JoinFacts {
  readonly type:
    'Inner' | 'Cross' | 'LeftOuter' | 'RightOuter' | 'FullOuter' | 'LeftSemi' | 'LeftAnti' | 'ExistenceJoin';
  readonly strategy?:
    | 'BroadcastHashJoin'
    | 'ShuffledHashJoin'
    | 'SortMergeJoin'
    | 'CartesianProduct'
    | 'BroadcastNestedLoopJoin';
  readonly buildSide?: 'left' | 'right';
  readonly leftKeys: readonly string[];
  readonly rightKeys: readonly string[];
  /** Adaptive execution split its skewed partitions. */
  readonly skew: boolean;
  /** One for each pair of `leftKeys` and `rightKeys`. */
  readonly keyFacts?: readonly JoinKeyFacts[];
  /** A hint asks for a strategy. */
  readonly hinted?: boolean;
}

export interface JoinKeyFacts {
  /** The names of the columns that the key is computed from, on the left and on the right. */
  readonly columns: readonly [left: readonly string[], right: readonly string[]];
  /** In which the two sides are compared. */
  readonly type: DataType;
  /** NULL matches NULL. */
  readonly nullSafe: boolean;
}

/** How a shuffle exchange places its rows. */
export interface PartitioningFacts {
  readonly kind: 'single' | 'round-robin' | 'hash' | 'range';
  readonly keys: readonly string[];
  readonly partitions: number;
  /** For each hashed key, the names of the columns that it is computed from. */
  readonly columns?: readonly (readonly string[])[];
  /** Set if the query asked for the shuffle, and no operator needed it. `fixed` has its own number of partitions. */
  readonly requested?: 'fixed' | 'adjustable';
}

/** An exchange that has run. The operators below it, down to the next query stages, ran in that stage. */
export interface QueryStageFacts {
  readonly kind: 'shuffle' | 'broadcast';
  readonly stageId: number;
  readonly bytes: number;
}

/** How adaptive execution changed the reading of a shuffle. */
export interface ShuffleReadFacts {
  readonly coalesced: boolean;
  readonly skewed: boolean;
  readonly local: boolean;
  readonly partitions: number;
}

export interface AdaptiveFacts {
  /** The plan before any stage ran. Present once the operator is the root of the final plan. */
  readonly initialPlan?: PlanOperator;
}

export interface OperatorAtDepth {
  readonly operator: PlanOperator;
  readonly depth: number;
}

/** In pre-order, the subqueries last, and without initial plans. A record that has only the plan's text gives none. */
export function operatorsOf(plan: LoggedPlan | undefined): OperatorAtDepth[] {
  const found: OperatorAtDepth[] = [];
  const visit = (operator: PlanOperator, depth: number): void => {
    found.push({ operator, depth });
    for (const child of operator.children) visit(child, depth + 1);
  };
  if (plan) for (const root of [plan.root, ...plan.subqueries]) visit(root, 0);
  return found;
}

/** With those of initial plans, since adaptive execution may drop a scan that decided the result. */
export function scansOf(plan: LoggedPlan | undefined): ScanFacts[] {
  return operatorsOf(plan).flatMap(({ operator: { scan, adaptive } }) => [
    ...(scan ? [scan] : []),
    ...(adaptive?.initialPlan ? scansOf({ root: adaptive.initialPlan, subqueries: [] }) : []),
  ]);
}

/** A query's record has this many characters of its statement, at most. */
export const MAX_LOGGED_SQL = 10_000;

/** Structured cloning recurses, and overflows a worker's stack on data that is nested much deeper than this. */
const MAX_CLONED_DEPTH = 240;

/** Whether the plan can be sent between threads and stored. */
export function isCloneable(plan: LoggedPlan): boolean {
  return operatorsOf(plan).every(
    ({ operator: { adaptive }, depth }) =>
      depth < MAX_CLONED_DEPTH &&
      (!adaptive?.initialPlan || isCloneable({ root: adaptive.initialPlan, subqueries: [] })),
  );
}

/** `price#12L` becomes `price`. Expression ids differ between two runs of one query. */
export function withoutExpressionIds(text: string): string {
  return text.replace(/#\d+L?/g, '');
}
