// Whether a task's statement gives the same rows when it is run on pieces of its input, and on which pieces.
import { layoutOf } from '../../batch/layout';
import { sameType, type DataType } from '../../core/types';
import type { Division, DivisionKey, Fragment, ShuffleInput } from '../../contract/stage';
import type { Expr, Named, SortOrder } from '../../contract/plan/expression';
import { inlining, isDeterministic, naming, same, usesOnly } from '../../sql/plan/expression-tree';
import type { Join, Plan } from '../../contract/plan/nodes';
import type { QueryStage } from '../../contract/plan/physical-nodes';
import { attributesOf, nodesOf, outputIds, outputOf } from '../../sql/plan/plan-tree';
import { sum } from '../statistics/stage-sizes';
import { otherSide, preservedSides, splitCondition } from '../join-keys';
import { broadcastSide, isShuffled } from '../physical/join-selection';
import { castTo, toSql, type SqlSite } from './expression-sql';
import { RANGE_READ } from './leaves';
import { sortKey } from './range-bounds';
import { readRelation, selectFrom, typesOf } from './select-sql';
import type { ExtraColumn } from './stage-builder';

/** A guess at a string, an array or a struct. */
const VARIABLE_WIDTH = 32;
const SLICE = 'range_slice';

/** What is known of an operator's rows when each shuffle below it is split by its own hash keys. */
interface Flow {
  /** Each list decides a row's piece. */
  readonly keys: readonly (readonly Expr[])[];
  /** Whether any operator so far relies on that. */
  readonly needsKeys: boolean;
}

/** Gives each task of the plan its division, if it has one. */
export function divider(plan: Plan, site: SqlSite): (task: Fragment) => Division | undefined {
  const flow = flowOf(plan);
  const sorted = flow ? undefined : sortedStage(plan);
  const nodes = nodesOf(plan);
  const partial = nodes.find((node) => node.kind === 'hash-aggregate' && node.groups.length > 0);
  const stages = new Map(
    nodes.flatMap((node) =>
      node.kind === 'stage' && node.exchange.kind === 'exchange' ? [[node.outputId, node] as const] : [],
    ),
  );

  function keyOfInput({ shuffleId, relation }: ShuffleInput): DivisionKey | undefined {
    const stage = stages.get(shuffleId);
    const keys = stage && hashKeysOf(stage);
    if (!stage || !keys) return undefined;
    const columns = keys.map((key) => outputOf(stage).findIndex((column) => same(column, key)));
    if (!columns.includes(-1)) return { columns };
    return keyStatement(
      keys.map((key) => ({ type: key.type, sql: () => toSql(key, site) })),
      stage,
      relation,
      site,
    );
  }

  return ({ sql, inputs }) => {
    const streamed = inputs.filter((input) => input.kind !== 'broadcast');
    const shuffles = streamed.filter((input) => input.kind === 'shuffle');
    if (shuffles.length > 0 && shuffles.length < streamed.length) return undefined;
    if (sorted) {
      const [{ relation }] = shuffles;
      return {
        kind: 'order',
        keys: { [relation]: keyStatement([sortKey(sorted.orders)], sorted.stage, relation, site) },
      };
    }
    if (!flow) return undefined;
    if (shuffles.length > 0) {
      if (!flow.needsKeys) return { kind: 'rows' };
      const keys: Record<string, DivisionKey> = {};
      for (const input of shuffles) {
        const key = keyOfInput(input);
        if (!key) return undefined;
        keys[input.relation] = key;
      }
      return { kind: 'keys', keys };
    }
    if (flow.needsKeys) return undefined;
    if (!partial) return streamed.length === 1 && 'run' in streamed[0] ? { kind: 'files' } : undefined;
    const rowBytes = sum(outputOf(partial).map(({ type }) => widthOf(type)));
    if (streamed.length > 0) {
      return streamed.every(({ kind }) => kind === 'file' || kind === 'cached')
        ? { kind: 'slices', rowBytes }
        : undefined;
    }
    // With no other leaf the task surely reads a range, so a sole match cannot be text in a user's string.
    const onlyRanges = nodes.every((node) => !['scan', 'local', 'source', 'cached'].includes(node.kind));
    const [read, ...others] = onlyRanges ? sql.matchAll(RANGE_READ) : [];
    if (!read || others.length > 0) return undefined;
    const bounds = [BigInt(read[1]), BigInt(read[2]), BigInt(read[3])] as const;
    return { kind: 'range', rowBytes, bounds, relation: SLICE, sql: sql.replace(RANGE_READ, SLICE) };
  };
}

function widthOf(type: DataType): number {
  const layout = layoutOf(type);
  return layout.kind === 'fixed' ? layout.width : layout.kind === 'bits' ? 1 : VARIABLE_WIDTH;
}

function keyStatement(
  keys: readonly Pick<ExtraColumn, 'type' | 'sql'>[],
  stage: QueryStage,
  relation: string,
  site: SqlSite,
): DivisionKey {
  const columns = keys.map((key, i) => `${castTo(key.sql(site), key.type)} AS c${i}`);
  return { sql: selectFrom(columns, readRelation(relation, outputOf(stage))), types: typesOf(keys) };
}

function hashKeysOf({ exchange }: QueryStage): readonly Expr[] | undefined {
  if (exchange.kind !== 'exchange' || exchange.partitioning.kind !== 'hash') return undefined;
  const { keys } = exchange.partitioning;
  return keys.length > 0 && keys.every(isDeterministic) ? keys : undefined;
}

/** Undefined if splitting the input would separate rows that some operator needs together. */
function flowOf(plan: Plan): Flow | undefined {
  switch (plan.kind) {
    case 'scan':
    case 'cached':
    case 'range':
    case 'source':
    case 'local':
      return { keys: [], needsKeys: false };
    case 'stage': {
      const keys = hashKeysOf(plan);
      return { keys: keys ? [keys] : [], needsKeys: false };
    }
    case 'join':
      return joinFlow(plan);
    case 'union': {
      const flows = plan.inputs.map(flowOf);
      return flows.includes(undefined)
        ? undefined
        : { keys: [], needsKeys: flows.some((flow) => flow?.needsKeys) };
    }
    default: {
      const flow = flowOf(plan.child);
      return flow && flowThrough(plan, flow);
    }
  }
}

function flowThrough(plan: Plan & { child: Plan }, flow: Flow): Flow | undefined {
  const grouped = (keys: Flow['keys'], by: readonly Expr[]): Flow | undefined =>
    keys.some((list) => list.every((key) => by.some((other) => same(key, other))))
      ? { keys, needsKeys: true }
      : undefined;
  switch (plan.kind) {
    case 'filter':
    case 'generate':
    case 'window-group-limit':
      return flow;
    case 'project':
      return { ...flow, keys: renamed(flow, plan.columns, plan) };
    case 'expand':
      return { ...flow, keys: [] };
    case 'hash-aggregate': {
      const keys = renamed(flow, plan.groups, plan);
      return plan.clustered ? grouped(keys, attributesOf(plan.groups)) : { ...flow, keys };
    }
    case 'window':
      return grouped(flow.keys, plan.functions[0].expr.partitionBy);
    case 'sort':
      return plan.scope === 'required' ? flow : undefined;
    case 'take':
      // A later step, or the driver, takes the first rows again.
      return plan.scope === 'global' ? undefined : flow;
    case 'coalesce':
      // A task could then have a branch without inputs, which every piece would repeat.
      return nodesOf(plan).some((node) => node.kind === 'union') ? undefined : flow;
    default:
      return undefined;
  }
}

function joinFlow(join: Join): Flow | undefined {
  const preserved = preservedSides(join.type);
  const broadcast = broadcastSide(join);
  if (broadcast)
    return preserved.includes(otherSide(broadcast)) ? flowOf(join[otherSide(broadcast)]) : undefined;
  const [left, right] = [flowOf(join.left), flowOf(join.right)];
  if (!isShuffled(join) || !left || !right) return undefined;
  const pairs = splitCondition(join).keys;
  const paired = (a: Expr, b: Expr): boolean =>
    sameType(a.type, b.type) && pairs.some((pair) => same(pair.left, a) && same(pair.right, b));
  const meet = left.keys.some((a) =>
    right.keys.some((b) => a.length === b.length && a.every((key, i) => paired(key, b[i]))),
  );
  return meet
    ? { keys: preserved.flatMap((side) => ({ left, right })[side].keys), needsKeys: true }
    : undefined;
}

function renamed({ keys }: Flow, columns: readonly Named[], plan: Plan): Expr[][] {
  if (keys.length === 0) return [];
  const [rename, ids] = [naming(columns.filter(({ expr }) => isDeterministic(expr))), outputIds(plan)];
  return keys.map((list) => list.map(rename)).filter((list) => list.every((key) => usesOnly(key, ids)));
}

/** For a stage that only sorts a shuffle's rows: the shuffle, and the order in terms of its columns. */
function sortedStage(plan: Plan): { stage: QueryStage; orders: readonly SortOrder[] } | undefined {
  const keepsOrder =
    plan.kind === 'project' || plan.kind === 'filter' || (plan.kind === 'take' && plan.scope === 'collect');
  if (keepsOrder) return sortedStage(plan.child);
  if (plan.kind !== 'sort') return undefined;
  let { orders, child } = plan;
  for (; child.kind === 'project'; child = child.child) {
    const inline = inlining(child.columns);
    orders = orders.map((order) => ({ ...order, expr: inline(order.expr) }));
  }
  const repeatable = orders.every(({ expr }) => isDeterministic(expr));
  return repeatable && child.kind === 'stage' && child.exchange.kind === 'exchange'
    ? { stage: child, orders }
    : undefined;
}
