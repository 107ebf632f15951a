// Spark sorts each partition for a window, a sort-merge join and a sort aggregate, and their rows come out in that
// order, as every tutorial shows them. Here they work without, so a DataFrame's rows are sorted before they are shown.
import type { Expr, SortOrder } from '../../contract/plan/expression';
import type { Plan, Sort } from '../../contract/plan/nodes';
import type { AggregateStep } from '../../contract/plan/physical-nodes';
import { isNested } from '../../core/type-classes';
import { call } from '../../sql/plan/build';
import { attributesOf } from '../../sql/plan/plan-tree';
import { splitCondition } from '../join-keys';

const KEEPS_A_VALUE = new Set([
  'min',
  'max',
  'first',
  'last',
  'first_value',
  'last_value',
  'any_value',
  'min_by',
  'max_by',
]);

/** The sort that would leave a stage's rows in Spark's order. Its child is one of the stage's operators. */
export function sortAsSpark(plan: Plan): Sort | undefined {
  const passesOrder = plan.kind === 'project' || plan.kind === 'filter' || plan.kind === 'generate';
  if (passesOrder || (plan.kind === 'take' && plan.orders.length === 0)) return sortAsSpark(plan.child);
  const orders = ordersOf(plan);
  return orders.length > 0 ? { kind: 'sort', child: plan, orders, scope: 'local' } : undefined;
}

function ordersOf(plan: Plan): SortOrder[] {
  const ascending = (expr: Expr): SortOrder => ({ expr, descending: false, nullsFirst: true });
  if (plan.kind === 'window') {
    const { partitionBy, orderBy } = plan.functions[0].expr;
    return [...partitionBy.map(ascending), ...orderBy];
  }
  if (plan.kind === 'hash-aggregate')
    return needsSort(plan.steps) ? attributesOf(plan.groups).map(ascending) : [];
  if (plan.kind !== 'join' || plan.strategy?.name !== 'SortMergeJoin') return [];
  return splitCondition(plan).keys.map(({ left, right }) =>
    ascending(plan.type === 'full' ? call('coalesce', left, right) : plan.type === 'right' ? right : left),
  );
}

/** Spark's hash aggregate has room only for buffers of a fixed width. With a collection it uses one of objects. */
function needsSort(steps: readonly AggregateStep[]): boolean {
  const hasAnyWidth = ({ call: { name, type } }: AggregateStep): boolean =>
    KEEPS_A_VALUE.has(name) && (type.kind === 'string' || type.kind === 'binary' || isNested(type));
  return steps.some(hasAnyWidth) && !steps.some(({ call: { name } }) => name.startsWith('collect_'));
}
