import { and, conjuncts, disjuncts, or } from '../../sql/plan/build';
import { passOn, type Expr, type Named } from '../../contract/plan/expression';
import {
  distinct,
  idsOf,
  inlining,
  isDeterministic,
  sizeOf,
  usesAny,
  usesOnly,
} from '../../sql/plan/expression-tree';
import type { Join, Plan } from '../../contract/plan/nodes';
import type { Side } from '../../contract/plan/physical-nodes';
import {
  attributesOf,
  expressionsOf,
  filter,
  isInner,
  mapChildren,
  outputIds,
  outputOf,
  withConditions,
} from '../../sql/plan/plan-tree';
import { droppableSides, preservedSides, SIDES } from '../join-keys';

/** Substituting through many projections can double a condition at each; past this size it stays where it is. */
const MAX_GROWTH = 2_000;

/** Moves each filter as near to its table as the operators between them allow. */
export function pushDownPredicates(plan: Plan): Plan {
  return push(plan, []);
}

function push(plan: Plan, terms: readonly Expr[]): Plan {
  if (plan.kind === 'join') return pushIntoJoin(plan, terms);
  if (plan.kind === 'union') {
    const inputs = plan.inputs.map((input) => {
      const renamed = plan.output.map((attribute, i) => ({ attribute, expr: outputOf(input)[i] }));
      return push(input, terms.map(inlining(renamed)));
    });
    return { ...plan, inputs };
  }
  const stop = (): Plan => filter(mapChildren(plan, pushDownPredicates), distinct(terms));
  if (!('child' in plan) || !expressionsOf(plan).every(isDeterministic)) return stop();
  const through = (columns: readonly Named[]): Plan => {
    const [ids, inline] = [idsOf(attributesOf(columns)), inlining(columns)];
    const passes = (term: Expr): boolean =>
      usesOnly(term, ids) && sizeOf(inline(term)) <= sizeOf(term) + MAX_GROWTH;
    return filter(
      { ...plan, child: push(plan.child, terms.filter(passes).map(inline)) },
      terms.filter((term) => !passes(term)),
    );
  };
  switch (plan.kind) {
    case 'filter':
      return push(plan.child, [...conjuncts(plan.condition), ...terms]);
    case 'project':
      return through(plan.columns);
    case 'aggregate':
      return plan.groups.length > 0 ? through(plan.groups) : stop();
    case 'window':
      return through(
        plan.functions[0].expr.partitionBy.filter((key) => key.kind === 'attribute').map(passOn),
      );
    case 'generate':
    case 'sort':
    case 'repartition':
    case 'hint':
      return through(outputOf(plan.child).map(passOn));
    default:
      return stop();
  }
}

function pushIntoJoin(plan: Join, where: readonly Expr[]): Plan {
  const ids = { left: outputIds(plan.left), right: outputIds(plan.right) };
  const pushed: Record<Side, Expr[]> = { left: [], right: [] };
  const remaining = (terms: readonly Expr[], sides: readonly Side[]): Expr[] =>
    terms.filter((term) => {
      const side = sides.find((candidate) => usesOnly(term, ids[candidate]));
      if (side) pushed[side].push(term);
      else for (const other of sides) pushed[other].push(...impliedFor(term, ids[other]));
      return !side;
    });
  const on = remaining(conjuncts(plan.condition), droppableSides(plan.type));
  const above = remaining(where, preservedSides(plan.type));
  const [left, right] = SIDES.map((side) => push(plan[side], pushed[side]));
  if (!isInner(plan)) return filter(withConditions({ ...plan, left, right }, on), above);
  return withConditions({ ...plan, left, right }, distinct([...on, ...above]));
}

/** (a1 AND b1) OR (a2 AND b2) cannot move to the side of a, but implies a1 OR a2, which can. */
function impliedFor(term: Expr, ids: ReadonlySet<number>): Expr[] {
  const branches = disjuncts(term).map((branch) =>
    conjuncts(branch).filter((part) => usesOnly(part, ids) && usesAny(part, ids)),
  );
  return branches.length > 1 && branches.every((branch) => branch.length > 0)
    ? [or(distinct(branches.map(and)))]
    : [];
}
