// The order that a table's files give, as far as the operators above its scan keep it.
import { isNested } from '../../core/type-classes';
import type { AggregateBinding } from '../../functions/binding/binding';
import type { AggregateExpr, Expr, SortOrder, WindowExpr } from '../../contract/plan/expression';
import { same } from '../../sql/plan/expression-tree';
import type { TableFile } from '../../contract/catalog';
import type { Join, Plan } from '../../contract/plan/nodes';
import type { HashAggregate } from '../../contract/plan/physical-nodes';
import { splitCondition } from '../join-keys';
import { broadcastSide, isShuffled } from './join-selection';

/** DuckDB streams an offset only within one vector. */
const MAX_OFFSET = 2047;

/** The columns by which each task's rows ascend, nulls first. */
export function storedOrderOf(plan: Plan): readonly Expr[] {
  switch (plan.kind) {
    case 'scan': {
      const { buckets } = plan.table;
      const count = (keyOf: (file: TableFile) => unknown): number => new Set(plan.files.map(keyOf)).size;
      const oneRunEach = count((file) => file.bucket) === count((file) => file.run ?? file.fileId);
      if (!buckets || plan.bucketTasks !== buckets.count || !oneRunEach) return [];
      return leading(buckets.sortBy.map((name) => plan.output.find((column) => column.name === name)));
    }
    case 'filter':
      return storedOrderOf(plan.child);
    case 'sort':
      return plan.scope === 'required' ? storedOrderOf(plan.child) : [];
    case 'project':
      return leading(
        storedOrderOf(plan.child).map((key) => plan.columns.find(({ expr }) => same(expr, key))?.attribute),
      );
    case 'join':
      return isLookup(plan) ? storedOrderOf(plan.left) : [];
    default:
      return [];
  }
}

/** Whether a join only asks, of each left row in turn, if its one key is on the right. */
function isLookup(join: Join): boolean {
  if (join.type !== 'semi' || !(isShuffled(join) || broadcastSide(join) === 'right')) return false;
  const { keys, rest } = splitCondition(join);
  return keys.length === 1 && rest.length === 0 && !keys[0].nullSafe && !isNested(keys[0].left.type);
}

/** Whether each group's rows come together, and in this order. */
export function arrivesInOrder(input: Plan, groups: readonly Expr[], orders: readonly SortOrder[]): boolean {
  const stored = storedOrderOf(input);
  const [first, then] = [stored.slice(0, groups.length), stored.slice(groups.length)];
  const covers = (some: readonly Expr[], all: readonly Expr[]): boolean =>
    all.every((key) => some.some((other) => same(key, other)));
  return (
    groups.length > 0 &&
    covers(first, groups) &&
    covers(groups, first) &&
    orders.every(
      ({ expr, descending, nullsFirst }, i) =>
        i < then.length && same(expr, then[i]) && !descending && nullsFirst,
    )
  );
}

/** The cheaper way of a call with WITHIN GROUP, if each group's rows already come in that order. */
export function presortedBinding(
  { binding: { presorted }, args }: AggregateExpr,
  { child, groups }: HashAggregate,
): AggregateBinding['presorted'] {
  if (!presorted) return undefined;
  const keys = args.slice(-presorted.directions.length);
  const orders = presorted.directions.map((direction, i) => ({ ...direction, expr: keys[i] }));
  const groupKeys = groups.map(({ expr }) => expr);
  return arrivesInOrder(child, groupKeys, orders) ? presorted : undefined;
}

/** How far a `lag` or `lead` looks, if it can be computed as the rows pass. */
export function streamedOffset({ call, partitionBy, orderBy }: WindowExpr, input: Plan): number | undefined {
  const [value, offset, fallback] = call.args;
  if (!['lag', 'lead'].includes(call.name) || call.variant || fallback) return undefined;
  if ([value, ...partitionBy].some(({ type }) => isNested(type))) return undefined;
  const rows = !offset ? 1 : offset.kind === 'literal' ? Number(offset.value) : NaN;
  return rows >= 1 && rows <= MAX_OFFSET && arrivesInOrder(input, partitionBy, orderBy) ? rows : undefined;
}

export function streams(window: Plan & { kind: 'window' }, input: Plan = window.child): boolean {
  return window.functions.every(({ expr }) => streamedOffset(expr, input) !== undefined);
}

function leading(keys: readonly (Expr | undefined)[]): Expr[] {
  const gap = keys.indexOf(undefined);
  return keys.slice(0, gap < 0 ? keys.length : gap) as Expr[];
}
