// Dynamic partition pruning: the keys that one side of a join has left decide which partitions the other reads.
import type { Expr } from '../contract/plan/expression';
import { idsOf, inlining, isCall, isDeterministic, usesAny, usesOnly } from '../sql/plan/expression-tree';
import type { Join, Plan, Scan } from '../contract/plan/nodes';
import type { Side } from '../contract/plan/physical-nodes';
import { attributesOf, expressionsOf, mapChildren, nodesOf, outputIds } from '../sql/plan/plan-tree';
import { droppableSides, otherSide, preservedSides, splitCondition } from './join-keys';

/** The join's keys by which `side` may be pruned. */
export function prunableKeys(join: Join, side: Side): { key: Expr; otherKey: Expr }[] {
  const allowed =
    ['inner', 'semi', 'left', 'right'].includes(join.type) && droppableSides(join.type).includes(side);
  if (!allowed || !hasSelectiveFilter(join[otherSide(side)])) return [];
  const { keys } = splitCondition(join);
  return keys
    .filter((pair) => !pair.nullSafe)
    .map((pair) => ({ key: pair[side], otherKey: pair[otherSide(side)] }));
}

function hasSelectiveFilter(plan: Plan): boolean {
  return nodesOf(plan).some((node) => {
    if (node.kind === 'stage') return hasSelectiveFilter(node.exchange);
    return node.kind === 'scan'
      ? node.partitionFilters.some(isSelective)
      : node.kind === 'filter' && isSelective(node.condition);
  });
}

function isSelective(condition: Expr): boolean {
  if (isCall(condition, 'and', 'not')) return condition.args.some(isSelective);
  if (isCall(condition, 'or')) return condition.args.every(isSelective);
  return isCall(
    condition,
    '=',
    '<=>',
    '<',
    '<=',
    '>',
    '>=',
    'in',
    'like',
    'ilike',
    'rlike',
    'startswith',
    'endswith',
    'contains',
  );
}

/** Follows a key down to the scan whose partition columns it comes from, and lets `prune` change that scan. */
export function withPrunedScans(plan: Plan, key: Expr, prune: (scan: Scan, key: Expr) => Scan): Plan {
  const descend = (below: Expr): Plan =>
    mapChildren(plan, (child) =>
      usesOnly(below, outputIds(child)) ? withPrunedScans(child, below, prune) : child,
    );
  if (!expressionsOf(plan).every(isDeterministic)) return plan;
  switch (plan.kind) {
    case 'scan': {
      const ids = idsOf(plan.partitionColumns);
      return usesAny(key, ids) && usesOnly(key, ids) ? prune(plan, key) : plan;
    }
    case 'project':
      return descend(inlining(plan.columns)(key));
    case 'aggregate':
    case 'hash-aggregate':
      return usesOnly(key, idsOf(attributesOf(plan.groups))) ? descend(inlining(plan.groups)(key)) : plan;
    case 'join':
      return preservedSides(plan.type).some((side) => usesOnly(key, outputIds(plan[side])))
        ? descend(key)
        : plan;
    case 'filter':
    case 'hint':
    case 'sort':
    case 'generate':
    case 'repartition':
    case 'exchange':
    case 'broadcast':
      return descend(key);
    default:
      return plan;
  }
}
