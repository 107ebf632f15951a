import type { Expr } from '../../contract/plan/expression';
import { isCall } from '../../sql/plan/expression-tree';
import type { Plan } from '../../contract/plan/nodes';
import { outputIds, transformUp } from '../../sql/plan/plan-tree';

/** A filter that rejects the nulls an outer join pads one side with makes the join inner on that side. */
export function eliminateOuterJoins(plan: Plan): Plan {
  return transformUp(plan, (node) => {
    if (node.kind !== 'filter' || node.child.kind !== 'join') return node;
    const { type, left, right } = node.child;
    if (type !== 'left' && type !== 'right' && type !== 'full') return node;
    const keepsLeft = type !== 'right' && !rejectsNulls(node.condition, outputIds(right));
    const keepsRight = type !== 'left' && !rejectsNulls(node.condition, outputIds(left));
    const narrowed = keepsLeft ? (keepsRight ? 'full' : 'left') : keepsRight ? 'right' : 'inner';
    return narrowed === type ? node : { ...node, child: { ...node.child, type: narrowed } };
  });
}

/** Whether the condition cannot be true while all these attributes are null. */
export function rejectsNulls(condition: Expr, ids: ReadonlySet<number>): boolean {
  if (isCall(condition, 'and')) return condition.args.some((term) => rejectsNulls(term, ids));
  if (isCall(condition, 'or')) return condition.args.every((term) => rejectsNulls(term, ids));
  if (isCall(condition, 'isnotnull')) return isNull(condition.args[0], ids);
  if (isCall(condition, 'not') && isCall(condition.args[0], 'isnull'))
    return isNull(condition.args[0].args[0], ids);
  return isNull(condition, ids);
}

function isNull(expr: Expr, ids: ReadonlySet<number>): boolean {
  if (expr.kind === 'attribute') return ids.has(expr.id);
  if (expr.kind !== 'call') return false;
  if (expr.name === 'in') return isNull(expr.args[0], ids);
  if (expr.name === 'coalesce') return expr.args.every((arg) => isNull(arg, ids));
  return expr.binding.nulls === 'strict' && expr.args.some((arg) => isNull(arg, ids));
}
