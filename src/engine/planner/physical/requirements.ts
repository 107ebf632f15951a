// Adds the exchanges and sorts that operators need and their inputs do not already give.
import type { Expr, SortOrder } from '../../contract/plan/expression';
import { distinct, same } from '../../sql/plan/expression-tree';
import type { Join, Plan } from '../../contract/plan/nodes';
import type { Exchange, Side } from '../../contract/plan/physical-nodes';
import { attributesOf, mapChildren, transformUp } from '../../sql/plan/plan-tree';
import { shufflePartitions, type PlanContext } from '../context';
import { nullAwareKey, otherSide, preservedSides, SIDES, splitCondition, type KeyPair } from '../join-keys';
import { broadcastSide, isShuffled } from './join-selection';
import { isClusteredBy, isRangedBy, isSingle, partitioningsOf } from './partitioning';
import { streams } from './stored-order';

export function ensureRequirements(plan: Plan, context: PlanContext): Plan {
  const partitions = shufflePartitions(context);
  const cluster = (child: Plan, keys: readonly Expr[]): Plan =>
    isClusteredBy(child, keys)
      ? child
      : shuffle(child, keys.length === 0 ? { kind: 'single' } : { kind: 'hash', keys, partitions });
  return transformUp(plan, (node) => {
    switch (node.kind) {
      case 'hash-aggregate':
        return node.clustered
          ? mapChildren(node, (child) => cluster(child, attributesOf(node.groups)))
          : node;
      case 'take':
        return node.scope === 'global' ? mapChildren(node, (child) => cluster(child, [])) : node;
      case 'sort':
        if (node.scope !== 'global' || isRangedBy(node.child, node.orders)) return node;
        return { ...node, child: shuffle(node.child, { kind: 'range', orders: node.orders, partitions }) };
      case 'window': {
        const { partitionBy, orderBy } = node.functions[0].expr;
        const input = unsorted(node.child);
        // Cutting groups early only pays when it spares a shuffle rows.
        const child =
          input.kind === 'window-group-limit' && isClusteredBy(input, partitionBy)
            ? input.child
            : cluster(input, partitionBy);
        if (streams(node, child)) return { ...node, child };
        return { ...node, child: sorted(child, [...partitionBy.map(ascending), ...orderBy]) };
      }
      case 'join':
        return isShuffled(node) ? coPartition(node, context) : withBroadcast(node);
      default:
        return node;
    }
  });
}

function shuffle(child: Plan, partitioning: Exchange['partitioning']): Exchange {
  return { kind: 'exchange', child, partitioning, origin: 'ENSURE_REQUIREMENTS' };
}

function ascending(expr: Expr): SortOrder {
  return { expr, descending: false, nullsFirst: true };
}

function sorted(child: Plan, orders: readonly SortOrder[]): Plan {
  return orders.length === 0 ? child : { kind: 'sort', child, orders, scope: 'required' };
}

export function unsorted(plan: Plan): Plan {
  return plan.kind === 'sort' && plan.scope === 'required' ? plan.child : plan;
}

function withBroadcast(join: Join): Plan {
  const build = broadcastSide(join);
  if (!build) return join;
  const [child, stream] = [join[build], otherSide(build)];
  const keys = [nullAwareKey(join) ?? [], splitCondition(join).keys].flat().map((pair) => pair[build]);
  const ready = child.kind === 'broadcast' || (child.kind === 'stage' && child.exchange.kind === 'broadcast');
  // Which broadcast rows have no match is known only to a task that sees the whole other side.
  const gather = !preservedSides(join.type).includes(stream) && !isClusteredBy(join[stream], []);
  return {
    ...join,
    [build]: ready ? child : { kind: 'broadcast', child, joinId: join.id, keys },
    [stream]: gather ? shuffle(join[stream], { kind: 'single' }) : join[stream],
  };
}

/** How one side is already hashed: by which of the join's keys, in which order, and into how many partitions. */
interface HashedSide {
  readonly pairs: readonly KeyPair[];
  readonly partitions: number;
}

function placementsOf(
  plan: Plan,
  side: Side,
  keys: readonly KeyPair[],
  { settings }: PlanContext,
): HashedSide[] {
  const needed = settings.get('spark.sql.requireAllClusterKeysForCoPartition') ? keys : [];
  return partitioningsOf(plan).flatMap((one) => {
    if (one.kind !== 'hash' || one.coalesced) return [];
    const pairs = one.keys
      .map((key) => keys.find((pair) => same(pair[side], key)))
      .filter((pair) => pair !== undefined);
    const complete =
      pairs.length === one.keys.length &&
      needed.every((pair) => one.keys.some((key) => same(pair[side], key)));
    return complete ? [{ pairs, partitions: one.partitions }] : [];
  });
}

function coPartition(join: Join, context: PlanContext): Plan {
  const { keys } = splitCondition(join);
  const inputs = mergeBuckets({ left: unsorted(join.left), right: unsorted(join.right) }, keys, context);
  const fits = (side: Side, { pairs, partitions }: HashedSide): boolean =>
    partitioningsOf(inputs[side]).some(
      (one) =>
        one.kind === 'hash' &&
        !one.coalesced &&
        one.partitions === partitions &&
        one.keys.length === pairs.length &&
        one.keys.every((key, i) => same(key, pairs[i][side])),
    );
  const standard = { pairs: keys, partitions: shufflePartitions(context) };
  const offers = SIDES.flatMap((side) =>
    placementsOf(inputs[side], side, keys, context).map((placement) => ({ side, placement })),
  );
  // A side that needs no shuffle at all sets the count. One that was only just shuffled does so if it is not too low.
  const worthKeeping = offers.filter(
    ({ side, placement }) => inputs[side].kind !== 'exchange' || placement.partitions >= standard.partitions,
  );
  const target =
    offers.find(({ placement }) => SIDES.every((side) => fits(side, placement)))?.placement ??
    worthKeeping.map(({ placement }) => placement).sort((a, b) => b.partitions - a.partitions)[0] ??
    standard;
  const aligned = join.strategy?.skew || SIDES.every((side) => partitioningsOf(inputs[side]).some(isSingle));

  const [left, right] = SIDES.map((side) => {
    const [input, own] = [inputs[side], target.pairs.map((pair) => pair[side])];
    const replaceable = input.kind === 'exchange' ? input.child : input;
    const placed =
      aligned || fits(side, target)
        ? input
        : shuffle(replaceable, { kind: 'hash', keys: own, partitions: target.partitions });
    return join.strategy?.name === 'SortMergeJoin' ? sorted(placed, distinct(own).map(ascending)) : placed;
  });
  return { ...join, left, right };
}

/** Reads the side with more buckets as if it had the other's count, which must divide its own. */
function mergeBuckets(
  inputs: Record<Side, Plan>,
  keys: readonly KeyPair[],
  context: PlanContext,
): Record<Side, Plan> {
  const { settings } = context;
  if (!settings.get('spark.sql.bucketing.coalesceBucketsInJoin.enabled')) return inputs;
  const tasksOf = (plan: Plan): number | undefined =>
    plan.kind === 'project' || plan.kind === 'filter'
      ? tasksOf(plan.child)
      : plan.kind === 'scan'
        ? plan.bucketTasks
        : undefined;
  const counts = SIDES.map(
    (side) => (placementsOf(inputs[side], side, keys, context).length > 0 && tasksOf(inputs[side])) || NaN,
  );
  const [fewer, ratio] = [Math.min(...counts), Math.max(...counts) / Math.min(...counts)];
  if (
    !Number.isInteger(ratio) ||
    ratio > settings.get('spark.sql.bucketing.coalesceBucketsInJoin.maxBucketRatio')
  )
    return inputs;
  const merged = (plan: Plan): Plan =>
    transformUp(plan, (node) => (node.kind === 'scan' ? { ...node, bucketTasks: fewer } : node));
  return { left: merged(inputs.left), right: merged(inputs.right) };
}
