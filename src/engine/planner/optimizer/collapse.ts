// Rules that remove operators which do nothing, or merge neighbours.
import { isPassedOn } from '../../contract/plan/expression';
import { inlining, isDeterministic, partsOf } from '../../sql/plan/expression-tree';
import type { Plan, Project } from '../../contract/plan/nodes';
import { expressionsOf, mapChildren, project, transformUp } from '../../sql/plan/plan-tree';

export function collapseProjects(plan: Plan): Plan {
  return transformUp(plan, (node) => {
    if (node.kind !== 'project') return node;
    if (node.child.kind !== 'project' || !canInline(node, node.child))
      return project(node.child, node.columns);
    const inline = inlining(node.child.columns);
    return project(
      node.child.child,
      node.columns.map(({ attribute, expr }) => ({ attribute, expr: inline(expr) })),
    );
  });
}

/** Nothing may be computed twice, and what depends on the row's place must be computed for every row. */
function canInline(upper: Project, lower: Project): boolean {
  const uses = new Map<number, number>();
  for (const { id } of partsOf('attribute', expressionsOf(upper))) uses.set(id, (uses.get(id) ?? 0) + 1);
  return lower.columns.every(({ attribute, expr }) => {
    const count = uses.get(attribute.id) ?? 0;
    if (count === 0 || expr.kind === 'attribute' || expr.kind === 'literal') return true;
    if (count > 1) return false;
    return (
      isDeterministic(expr) ||
      upper.columns.some((column) => isPassedOn(column) && column.attribute.id === attribute.id)
    );
  });
}

const ORDER_BLIND_AGGREGATES = new Set([
  'count',
  'count_if',
  'min',
  'max',
  'sum',
  'avg',
  'bool_and',
  'bool_or',
]);

/** Drops a sort whose order nothing above it can see. */
export function eliminateSorts(plan: Plan, orderMatters = true): Plan {
  if (plan.kind === 'sort' && !orderMatters) return eliminateSorts(plan.child, false);
  const blind =
    plan.kind === 'join' ||
    (plan.kind === 'sort' && plan.scope === 'global') ||
    (plan.kind === 'aggregate' &&
      plan.aggregates.every(({ expr }) => ORDER_BLIND_AGGREGATES.has(expr.name))) ||
    (!orderMatters && ['project', 'filter', 'hint'].includes(plan.kind));
  return mapChildren(plan, (child) =>
    eliminateSorts(child, !blind || !expressionsOf(plan).every(isDeterministic)),
  );
}

export function collapseRepartitions(plan: Plan): Plan {
  return transformUp(plan, (node) => {
    const redone =
      node.kind === 'repartition' && node.method !== 'coalesce' && node.child.kind === 'repartition';
    return redone && node.child.kind === 'repartition' ? { ...node, child: node.child.child } : node;
  });
}
