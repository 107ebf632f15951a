// A physical plan as the event log has it: plain data in Spark's terms, with nothing of the planner's own in it.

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
  readonly scan?: ScanFacts;
  readonly join?: JoinFacts;
  readonly partitioning?: PartitioningFacts;
  readonly stage?: QueryStageFacts;
  readonly shuffleRead?: ShuffleReadFacts;
  /** On the root of a plan under adaptive execution. */
  readonly adaptive?: AdaptiveFacts;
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
}

/** How a shuffle exchange places its rows. */
export interface PartitioningFacts {
  readonly kind: 'single' | 'round-robin' | 'hash' | 'range';
  readonly keys: readonly string[];
  readonly partitions: number;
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
