// Which operators of a logged plan each stage ran, and which of them read its shuffles.
import type { StageRecord } from '../contract/events';
import type { LoggedPlan, PartitioningFacts, PlanOperator } from '../contract/logged-plan';

export interface StagePlan {
  /** Empty for an RDD's stage, and where the plan was not logged as a tree. */
  readonly operators: readonly PlanOperator[];
  readonly reads: readonly ShuffleRead[];
}

export interface ShuffleRead {
  /** The stage that wrote the shuffle. */
  readonly stageId: number;
  readonly partitioning: PartitioningFacts;
  /** The query stage, and then the operators that its rows pass through in the reading stage. */
  readonly path: readonly PlanOperator[];
}

interface Piece extends StagePlan {
  /** Only a stage that ends in an exchange has its id in the plan. */
  readonly stageId?: number;
}

/** Cuts the plan at its query stages, and finds a stage's piece by its id, or else by the shuffles that it reads. */
export function stagePlanner(plan: LoggedPlan | undefined): (stage: StageRecord) => StagePlan | undefined {
  const pieces: Piece[] = [];
  function cut(root: PlanOperator, stageId?: number): void {
    const piece = { stageId, operators: [] as PlanOperator[], reads: [] as ShuffleRead[] };
    function visit(operator: PlanOperator, above: readonly PlanOperator[]): void {
      const { stage, children } = operator;
      const path = [operator, ...above];
      if (!stage) {
        piece.operators.push(operator);
        // A top N is logged as one operator with its shuffle inside, so what is above it is another stage's.
        for (const child of children) visit(child, operator.role === 'limit' ? [] : path);
        return;
      }
      const [exchange] = children;
      const { partitioning } = exchange;
      if (partitioning) piece.reads.push({ stageId: stage.stageId, partitioning, path });
      if (exchange.children.length > 0) cut(exchange, stage.stageId);
    }
    pieces.push(piece);
    visit(root, []);
  }
  if (plan) for (const root of [plan.root, ...plan.subqueries]) cut(root);

  return ({ stageId, parentIds }) => {
    const isParent = (read: ShuffleRead): boolean => parentIds.includes(read.stageId);
    const piece =
      pieces.find((one) => one.stageId === stageId) ??
      pieces.find(({ reads }) => reads.length > 0 && reads.every(isParent)) ??
      pieces.find(({ reads }) => reads.some(isParent)) ??
      pieces.find((one) => one.stageId === undefined && one.reads.length + parentIds.length === 0);
    return piece && { operators: piece.operators, reads: piece.reads.filter(isParent) };
  };
}

export function isShuffledJoin({ join }: PlanOperator): boolean {
  return join?.strategy === 'SortMergeJoin' || join?.strategy === 'ShuffledHashJoin';
}

/** The query stage that an operator is, or that it only reads or sorts. */
export function queryStageAt(operator: PlanOperator): PlanOperator | undefined {
  if (operator.stage) return operator;
  return operator.role === 'sort' || operator.shuffleRead ? queryStageAt(operator.children[0]) : undefined;
}

/** What a shuffle gathered each key's rows for. */
export type Consumer =
  | { readonly kind: 'join'; readonly operator: PlanOperator; readonly side: number }
  | { readonly kind: 'aggregate' | 'window'; readonly operator: PlanOperator }
  | { readonly kind: 'other' };

export function consumerOf({ path, partitioning }: ShuffleRead): Consumer {
  for (const [at, operator] of path.entries()) {
    const { role, join, children } = operator;
    if (role === 'aggregate' || role === 'window') return { kind: role, operator };
    // A broadcast join needs no shuffle. It reads its own only if adaptive execution changed its strategy.
    if (join && (isShuffledJoin(operator) || !partitioning.requested))
      return { kind: 'join', operator, side: children.indexOf(path[at - 1]) };
  }
  return { kind: 'other' };
}

/** Whether a later operator of the stage needs each key's rows together too, and would only gather them again. */
export function isGatheredAgain({ path }: ShuffleRead, consumer: PlanOperator): boolean {
  const later = path.slice(path.indexOf(consumer) + 1);
  const combined = later.findIndex(({ role }) => role === 'aggregate');
  return later
    .slice(0, combined < 0 ? undefined : combined)
    .some(
      (operator) => isShuffledJoin(operator) || (operator.role === 'window' && consumer.role !== 'window'),
    );
}

/** Whether computing the operator's rows a second time gives the same rows. */
export function isRepeatable({ nondeterministic, role, children }: PlanOperator): boolean {
  return !nondeterministic && role !== 'limit' && children.every(isRepeatable);
}
