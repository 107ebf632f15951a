// The plans of a log's queries, with the values of their metrics, as our plan trees.
import type { JoinFacts, OperatorMetric, PlanOperator } from '../../engine';
import { fieldsOf, listOf, textOf, wholeOf } from './fields';
import { safeText } from './secrets';
import { NANOS_PER_MS } from './tasks';

/** Deeper data cannot be sent between threads. */
const MAX_DEPTH = 200;
const MAX_DETAIL_LENGTH = 600;

/** A plan as far as it is known before its metrics have values. */
export interface PlanInfo {
  readonly name: string;
  readonly detail: string;
  readonly children: readonly PlanInfo[];
  readonly metrics: readonly (readonly [accumulatorId: number, name: string, type: string])[];
}

export interface Accumulator {
  value: number;
  readonly stageIds: number[];
}

export function planInfoOf(value: unknown, depth = 0): PlanInfo {
  if (depth === MAX_DEPTH)
    return { name: '…', detail: ' (deeper operators left out)', children: [], metrics: [] };
  const node = fieldsOf(value);
  const name = safeText(node.nodeName, 200).trim();
  const text = safeText(node.simpleString, MAX_DETAIL_LENGTH).replace(/, \[(plan_id=|id=#)\d+\]$/, '');
  // A skewed join's name ends with "(skew=true)", and a file scan's text begins with "File".
  const detail = text.startsWith(name) ? text.slice(name.length) : ` ${text}`;
  return {
    name,
    detail,
    children: listOf(node.children).map((child) => planInfoOf(child, depth + 1)),
    metrics: listOf(node.metrics)
      .map(fieldsOf)
      .map((metric) => [wholeOf(metric.accumulatorId), textOf(metric.name), textOf(metric.metricType)]),
  };
}

const UNITS: Readonly<Record<string, readonly [OperatorMetric['unit'], number]>> = {
  sum: ['count', 1],
  size: ['bytes', 1],
  timing: ['ms', 1],
  nsTiming: ['ms', NANOS_PER_MS],
};
const JOIN_TYPE = /\b(Inner|Cross|LeftOuter|RightOuter|FullOuter|LeftSemi|LeftAnti|ExistenceJoin)\b/;
const JOIN_STRATEGY =
  /^(BroadcastHashJoin|ShuffledHashJoin|SortMergeJoin|CartesianProduct|BroadcastNestedLoopJoin)/;
const WRAPPER = /^(InputAdapter|WholeStageCodegen|\w*QueryStage)/;
/** Rows enter a stage through these. */
const BOUNDARY = /Exchange|ShuffleRead|QueryStage/;

function joinOf({ name, detail }: PlanInfo): JoinFacts | undefined {
  const strategy = JOIN_STRATEGY.exec(name)?.[1] as JoinFacts['strategy'];
  if (!strategy) return undefined;
  const [leftKeys = [], rightKeys = []] = [...detail.matchAll(/\[([^\]]*)\]/g)].map(([, keys]) =>
    keys.split(', '),
  );
  const type = (JOIN_TYPE.exec(detail)?.[1] ?? 'Inner') as JoinFacts['type'];
  return { strategy, type, leftKeys, rightKeys, skew: name.includes('skew=true') };
}

function roleOf(name: string): PlanOperator['role'] {
  if (name.endsWith('Aggregate')) return 'aggregate';
  if (name.startsWith('Window')) return 'window';
  return name === 'Sort' ? 'sort' : undefined;
}

/** The operators that run in one generated function with this one. */
function fusedWith(node: PlanInfo): PlanInfo[] {
  return node.name === 'InputAdapter' ? [] : [node, ...node.children.flatMap(fusedWith)];
}

/**
 * The tree without the nodes that only wrap others. Spark times a block of generated code as a whole, with all that
 * feeds it, so the time of a stage's last block goes to its join, or else to its first operator that does more than
 * project or filter.
 */
export function operatorOf(root: PlanInfo, accumulators: ReadonlyMap<number, Accumulator>): PlanOperator {
  const blockTimes = new Map<PlanInfo, PlanInfo['metrics']>();
  const visit = (node: PlanInfo, feedsBlock: boolean): PlanOperator => {
    const isBlock = node.name.startsWith('WholeStageCodegen');
    if (isBlock && !feedsBlock) {
      const fused = node.children.flatMap(fusedWith);
      const main =
        fused.find(joinOf) ?? fused.find(({ name }) => !/^(Project|Filter|ColumnarToRow)/.test(name));
      const renamed = node.metrics.map(([id, , type]) => [id, 'time in its generated code', type] as const);
      blockTimes.set(main ?? fused[0], renamed);
    }
    const children = node.children.map((child) =>
      visit(child, isBlock || (feedsBlock && !BOUNDARY.test(node.name))),
    );
    if (WRAPPER.test(node.name) && children.length === 1) return children[0];
    const stageIds = new Set<number>();
    const metrics = [...node.metrics, ...(blockTimes.get(node) ?? [])].flatMap(([id, name, type]) => {
      const accumulator = accumulators.get(id);
      for (const stageId of accumulator?.stageIds ?? []) stageIds.add(stageId);
      if (!accumulator || !Object.hasOwn(UNITS, type)) return [];
      const [unit, divisor] = UNITS[type];
      // Spark 2 ends a name with " total (min, med, max)".
      return {
        name: name.replace(/( total)? \(min, med, max.*/, ''),
        value: accumulator.value / divisor,
        unit,
      };
    });
    return {
      name: node.name,
      detail: node.detail,
      children,
      rows: metrics.find(({ name }) => /^(number of output rows|shuffle records written)$/.test(name))?.value,
      role: roleOf(node.name),
      join: joinOf(node),
      metrics: metrics.filter(({ value }) => value > 0),
      stageIds: [...stageIds].sort((a, b) => a - b),
    };
  };
  return visit(root, false);
}
