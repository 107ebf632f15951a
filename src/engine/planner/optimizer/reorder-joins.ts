import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import { conjuncts } from '../../sql/plan/build';
import { isPassedOn, type Expr } from '../../contract/plan/expression';
import { idsOf, usesAny, usesOnly } from '../../sql/plan/expression-tree';
import type { Plan } from '../../contract/plan/nodes';
import {
  isInner,
  join,
  mapChildren,
  nodesOf,
  outputIds,
  outputOf,
  select,
  transformDown,
} from '../../sql/plan/plan-tree';
import { keyPair, SIDES, splitCondition } from '../join-keys';

export interface InnerJoins {
  readonly inputs: readonly Plan[];
  readonly conditions: readonly Expr[];
}

export function flattenJoins(plan: Plan): InnerJoins {
  const node =
    plan.kind === 'project' && plan.columns.every(isPassedOn) && isInner(plan.child) ? plan.child : plan;
  if (!isInner(node)) return { inputs: [plan], conditions: [] };
  const [left, right] = [flattenJoins(node.left), flattenJoins(node.right)];
  return {
    inputs: [...left.inputs, ...right.inputs],
    conditions: [...left.conditions, ...right.conditions, ...conjuncts(node.condition)],
  };
}

function lacksKeys(plan: Plan): boolean {
  return (
    isInner(plan) && (splitCondition(plan).keys.length === 0 || lacksKeys(plan.left) || lacksKeys(plan.right))
  );
}

/** Joins next the first input that shares a condition with those joined so far, so that none becomes a product. */
export function reorderJoins(plan: Plan): Plan {
  if (!lacksKeys(plan) || flattenJoins(plan).inputs.length < 3) return mapChildren(plan, reorderJoins);
  const flat = flattenJoins(plan);
  const [first, ...waiting] = flat.inputs.map(reorderJoins);
  let [joined, conditions] = [first, flat.conditions];
  while (waiting.length > 0) {
    const done = outputIds(joined);
    const usable = (input: Plan): Expr[] => {
      const both = idsOf([...outputOf(joined), ...outputOf(input)]);
      return conditions.filter((term) => usesOnly(term, both));
    };
    const byKey = waiting.findIndex((input) =>
      usable(input).some((term) => keyPair(term, done, outputIds(input))),
    );
    const byAny = (): number =>
      waiting.findIndex((input) =>
        usable(input).some((term) => usesAny(term, done) && !usesOnly(term, done)),
      );
    const [next] = waiting.splice(byKey >= 0 ? byKey : Math.max(0, byAny()), 1);
    const used = usable(next);
    const explicit =
      used.length === 0 && nodesOf(plan).some((node) => node.kind === 'join' && node.type === 'cross');
    joined = join(explicit ? 'cross' : 'inner', joined, next, used);
    conditions = conditions.filter((term) => !used.includes(term));
  }
  return select(joined, outputOf(plan));
}

/** A semi or anti join that looks at one input of an inner join filters that input first. */
export function pushSemiJoins(plan: Plan): Plan {
  return transformDown(plan, (node) => {
    if (node.kind !== 'join' || (node.type !== 'semi' && node.type !== 'anti') || !isInner(node.left))
      return node;
    const { left: below, condition } = node;
    const side = SIDES.find(
      (candidate) =>
        condition && usesOnly(condition, idsOf([...outputOf(below[candidate]), ...outputOf(node.right)])),
    );
    // A hint there is meant for the inner join, and would be taken by this one.
    return side && below[side].kind !== 'hint' ? { ...below, [side]: { ...node, left: below[side] } } : node;
  });
}

export function checkCartesianProducts(plan: Plan): void {
  if (
    nodesOf(plan).some(
      (node) =>
        node.kind === 'join' && ['inner', 'left', 'right', 'full'].includes(node.type) && !node.condition,
    )
  ) {
    throw new ShufflebookError(
      'analysis',
      reason(
        'IMPLICIT_CARTESIAN_PRODUCT',
        'A join has no condition. Write CROSS JOIN, or set spark.sql.crossJoin.enabled to true.',
      ),
    );
  }
}
