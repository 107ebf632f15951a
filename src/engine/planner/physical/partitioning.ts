// A physical plan's output partitioning: which rows are known to be in the same partition. It decides where no shuffle is needed.
import type { Expr, Named, SortOrder } from '../../contract/plan/expression';
import { isDeterministic, keyOf, naming, same, usesOnly } from '../../sql/plan/expression-tree';
import type { Plan } from '../../contract/plan/nodes';
import type { Partitioning } from '../../contract/plan/physical-nodes';
import { outputIds, outputOf } from '../../sql/plan/plan-tree';
import { otherSide, preservedSides } from '../join-keys';
import { broadcastSide, isShuffled } from './join-selection';

const SINGLE: Partitioning = { kind: 'single' };
const MAX_DESCRIPTIONS = 32;

/** Several can hold at once: after an inner join, the rows are partitioned by either side's key. */
export function partitioningsOf(plan: Plan): readonly Partitioning[] {
  switch (plan.kind) {
    case 'scan': {
      const keys = (plan.table.buckets?.columns ?? []).flatMap((name) =>
        plan.output.filter((column) => column.name === name),
      );
      return plan.bucketTasks ? [{ kind: 'hash', keys, partitions: plan.bucketTasks }] : [];
    }
    case 'range': {
      const orders = [{ expr: plan.output[0], descending: plan.step < 0n, nullsFirst: plan.step > 0n }];
      return [plan.splits === 1 ? SINGLE : { kind: 'range', orders, partitions: plan.splits }];
    }
    case 'local':
      return plan.rows.length <= 1 || plan.system ? [SINGLE] : [];
    case 'cached': {
      const stored = outputOf(plan.data.plan);
      return renamed(
        plan.data.partitionings(),
        plan.output.map((attribute, i) => ({ attribute, expr: stored[plan.columns[i]] })),
        plan,
      );
    }
    case 'source':
    case 'union':
    case 'broadcast':
      return [];
    case 'exchange':
      // REBALANCE may split a partition later, so nothing may rely on it.
      return plan.origin.startsWith('REBALANCE') ? [] : [plan.partitioning];
    case 'stage': {
      const { read } = plan;
      if (read?.skewed || read?.local) return [];
      return partitioningsOf(plan.exchange).map((one) =>
        read && one.kind === 'hash' ? { ...one, coalesced: true } : one,
      );
    }
    case 'coalesce':
      return plan.partitions === 1 ? [SINGLE] : [];
    case 'project':
      return renamed(partitioningsOf(plan.child), plan.columns, plan);
    case 'hash-aggregate':
      return renamed(partitioningsOf(plan.child), plan.groups, plan);
    case 'expand':
      return partitioningsOf(plan.child).filter(isSingle);
    case 'join': {
      const broadcast = broadcastSide(plan);
      if (broadcast) {
        const streamed = partitioningsOf(plan[otherSide(broadcast)]);
        return preservedSides(plan.type).includes(otherSide(broadcast))
          ? streamed
          : streamed.filter(isSingle);
      }
      if (!isShuffled(plan) || plan.strategy?.skew) return [];
      if (plan.type === 'full') return partitioningsOf(plan.left).filter(isSingle);
      return preservedSides(plan.type)
        .flatMap((side) => partitioningsOf(plan[side]))
        .slice(0, MAX_DESCRIPTIONS);
    }
    default:
      return partitioningsOf(plan.child);
  }
}

function renamed(before: readonly Partitioning[], columns: readonly Named[], plan: Plan): Partitioning[] {
  const [rename, ids] = [naming(columns.filter(({ expr }) => isDeterministic(expr))), outputIds(plan)];
  return before.flatMap((one): Partitioning[] => {
    if (isSingle(one)) return [SINGLE];
    if (one.kind === 'hash') {
      const keys = one.keys.map(rename);
      return keys.every((key) => usesOnly(key, ids)) ? [{ ...one, keys }] : [];
    }
    if (one.kind !== 'range') return [];
    const orders = one.orders.map((order) => ({ ...order, expr: rename(order.expr) }));
    return orders.every(({ expr }) => usesOnly(expr, ids)) ? [{ ...one, orders }] : [];
  });
}

export function isSingle(partitioning: Partitioning): boolean {
  return partitioning.kind === 'single' || ('partitions' in partitioning && partitioning.partitions === 1);
}

/** Whether rows that are equal in these keys are in one partition. Without keys, all rows must be. */
export function isClusteredBy(plan: Plan, keys: readonly Expr[]): boolean {
  const known = new Set(keys.map(keyOf));
  return partitioningsOf(plan).some((one) => {
    if (isSingle(one)) return true;
    if (one.kind === 'hash') return one.keys.every((key) => known.has(keyOf(key)));
    return one.kind === 'range' && one.orders.every(({ expr }) => known.has(keyOf(expr)));
  });
}

/** Whether each partition's rows come before the next one's in this order. */
export function isRangedBy(plan: Plan, orders: readonly SortOrder[]): boolean {
  const agrees = (a: SortOrder, b?: SortOrder): boolean =>
    !b || (same(a.expr, b.expr) && a.descending === b.descending && a.nullsFirst === b.nullsFirst);
  return partitioningsOf(plan).some(
    (one) =>
      isSingle(one) || (one.kind === 'range' && one.orders.every((order, i) => agrees(order, orders[i]))),
  );
}
