import { and, conjuncts, disjuncts, FALSE, or, TRUE } from '../../sql/plan/build';
import type { Expr } from '../../contract/plan/expression';
import { isCall, isDeterministic, keyOf, replaceUp } from '../../sql/plan/expression-tree';
import type { Plan } from '../../contract/plan/nodes';
import { mapExpressions, outputOf, transformUp, withConditions } from '../../sql/plan/plan-tree';

export function simplifyBooleans(plan: Plan): Plan {
  return transformUp(plan, (before): Plan => {
    const node = mapExpressions(before, (expr) => replaceUp(expr, simplify));
    if (node.kind === 'join') return withConditions(node, conjuncts(node.condition));
    if (node.kind !== 'filter' || node.condition.kind !== 'literal') return node;
    return node.condition.value === true ? node.child : { kind: 'local', output: outputOf(node), rows: [] };
  });
}

function is(value: boolean): (expr: Expr) => boolean {
  return (expr) => expr.kind === 'literal' && expr.value === value;
}

function simplify(expr: Expr): Expr {
  if (isCall(expr, 'not')) return isCall(expr.args[0], 'not') ? expr.args[0].args[0] : expr;
  if (isCall(expr, 'isnotnull')) return isNeverNull(expr.args[0]) ? TRUE : expr;
  if (isCall(expr, 'and')) return expr.args.some(is(false)) ? FALSE : and(conjuncts(expr));
  if (!isCall(expr, 'or')) return expr;
  if (expr.args.some(is(true))) return TRUE;
  const terms = disjuncts(expr).filter((term) => !is(false)(term));
  return terms.length > 1 && isDeterministic(expr) ? factor(terms) : or(terms);
}

/** A join on such a CASE infers a test for null, which would work the CASE out once more. */
function isNeverNull(expr: Expr): boolean {
  if (!isCall(expr, 'case')) return expr.kind === 'literal' && expr.value !== null;
  const { args } = expr;
  return (
    args.length % 2 === 1 && args.every((arg, i) => (i % 2 === 0 && i < args.length - 1) || isNeverNull(arg))
  );
}

/** (a AND b) OR (a AND c) is a AND (b OR c), which can reveal a join key. */
function factor(terms: readonly Expr[]): Expr {
  const branches = terms.map(conjuncts);
  const shared = branches[0].filter((part) =>
    branches.every((branch) => branch.some((other) => keyOf(other) === keyOf(part))),
  );
  if (shared.length === 0) return or(terms);
  const keys = new Set(shared.map(keyOf));
  const rests = branches.map((branch) => branch.filter((part) => !keys.has(keyOf(part))));
  return and(rests.some((rest) => rest.length === 0) ? shared : [...shared, or(rests.map(and))]);
}
