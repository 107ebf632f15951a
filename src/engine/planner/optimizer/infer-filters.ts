import { call, conjuncts } from '../../sql/plan/build';
import type { Expr } from '../../contract/plan/expression';
import {
  contains,
  distinct,
  inlining,
  isDeterministic,
  keyOf,
  naming,
  referencesOf,
  usesOnly,
} from '../../sql/plan/expression-tree';
import type { Join, Plan } from '../../contract/plan/nodes';
import type { Side } from '../../contract/plan/physical-nodes';
import { filter, isInner, mapChildren, outputIds } from '../../sql/plan/plan-tree';
import { droppableSides, otherSide, preservedSides, splitCondition } from '../join-keys';
import { rejectsNulls } from './outer-joins';

/** Gives each side of a join the filters that its matching rows must pass: not null, and the other side's on the key. */
export function inferFilters(plan: Plan): Plan {
  const node = mapChildren(plan, inferFilters);
  if (node.kind !== 'join' || !node.condition) return node;
  const inferred = (side: Side): Plan =>
    droppableSides(node.type).includes(side) ? filter(node[side], impliedFor(node, side)) : node[side];
  return mapChildren(node, (_, i) => inferred(i === 0 ? 'left' : 'right'));
}

function impliedFor(join: Join, side: Side): Expr[] {
  const ids = outputIds(join[side]);
  const terms = conjuncts(join.condition);
  const notNull = referencesOf(terms)
    .filter(({ id }) => ids.has(id) && terms.some((term) => rejectsNulls(term, new Set([id]))))
    .map((column) => call('isnotnull', column));
  const theirs = constraintsOf(join[otherSide(side)]);
  const copied = splitCondition(join).keys.flatMap((pair) => {
    const [from, to] = [pair[otherSide(side)], pair[side]];
    // 0.0 and -0.0 are equal, but a filter can tell them apart.
    if (from.kind !== 'attribute' || from.type.kind === 'double' || from.type.kind === 'float') return [];
    const onKey = theirs.filter(
      (term) => referencesOf([term]).length === 1 && usesOnly(term, new Set([from.id])),
    );
    return onKey.filter(cannotFail).map(inlining([{ attribute: from, expr: to }]));
  });
  const known = new Set(constraintsOf(join[side]).map(keyOf));
  return distinct([...notNull, ...copied]).filter((term) => !known.has(keyOf(term)));
}

const SAFE_CALLS = new Set([
  '=',
  '<=>',
  '<',
  '<=',
  '>',
  '>=',
  'in',
  'like',
  'and',
  'or',
  'not',
  'isnull',
  'isnotnull',
]);

/** The copy meets values that the original never did, and a cast or a division could fail on those. */
function cannotFail(term: Expr): boolean {
  return !contains(
    term,
    (part) =>
      part.kind === 'call' &&
      !SAFE_CALLS.has(part.name) &&
      !(part.implicit && part.args[0].type.kind !== 'string'),
  );
}

/** Conditions that all of a plan's rows meet. */
function constraintsOf(plan: Plan): Expr[] {
  switch (plan.kind) {
    case 'filter':
      return [...conjuncts(plan.condition).filter(isDeterministic), ...constraintsOf(plan.child)];
    case 'project':
    case 'aggregate': {
      const columns = plan.kind === 'project' ? plan.columns : plan.groups;
      if (columns.length === 0) return [];
      const ids = outputIds(plan);
      const renamed = columns.filter(({ expr }) => expr.kind === 'attribute');
      return constraintsOf(plan.child)
        .map(naming(renamed))
        .filter((term) => usesOnly(term, ids));
    }
    case 'join':
      return [
        ...preservedSides(plan.type).flatMap((side) => constraintsOf(plan[side])),
        ...(isInner(plan) ? conjuncts(plan.condition) : []),
      ];
    case 'sort':
    case 'repartition':
    case 'hint':
    case 'limit':
    case 'window':
    case 'generate':
      return constraintsOf(plan.child);
    default:
      return [];
  }
}
