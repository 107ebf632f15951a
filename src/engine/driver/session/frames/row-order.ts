import type { Plan } from '../../../contract/plan/nodes';

/**
 * Spark sorts each partition for a window, and its rows come out in that order, as every tutorial shows them. DuckDB
 * gives them in an order of its own, so the last window before a DataFrame's rows are shown is followed by that sort.
 */
export function inWindowOrder(plan: Plan): Plan {
  if (plan.kind === 'project' || plan.kind === 'filter' || plan.kind === 'limit' || plan.kind === 'alias')
    return { ...plan, child: inWindowOrder(plan.child) };
  if (plan.kind !== 'window') return plan;
  const { partitionBy, orderBy } = plan.functions[0].expr;
  const orders = [...partitionBy.map((expr) => ({ expr, descending: false, nullsFirst: true })), ...orderBy];
  return orders.length > 0 ? { kind: 'sort', child: plan, orders, scope: 'local' } : plan;
}
