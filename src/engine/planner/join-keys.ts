import { conjuncts } from '../sql/plan/build';
import type { Expr } from '../contract/plan/expression';
import { isCall, same, usesAny, usesOnly } from '../sql/plan/expression-tree';
import type { Join } from '../contract/plan/nodes';
import type { Side } from '../contract/plan/physical-nodes';
import { outputIds } from '../sql/plan/plan-tree';

export interface KeyPair {
  readonly left: Expr;
  readonly right: Expr;
  readonly nullSafe: boolean;
}

export const SIDES: readonly Side[] = ['left', 'right'];

export function otherSide(side: Side): Side {
  return side === 'left' ? 'right' : 'left';
}

/** A join's condition, as the equalities between its sides and the rest. */
export function splitCondition(join: Join): { keys: KeyPair[]; rest: Expr[] } {
  const [left, right] = [outputIds(join.left), outputIds(join.right)];
  const keys: KeyPair[] = [];
  const rest: Expr[] = [];
  for (const term of conjuncts(join.condition)) {
    const key = keyPair(term, left, right);
    if (key) keys.push(key);
    else rest.push(term);
  }
  return { keys, rest };
}

export function keyPair(
  term: Expr,
  leftIds: ReadonlySet<number>,
  rightIds: ReadonlySet<number>,
): KeyPair | undefined {
  if (!isCall(term, '=', '<=>')) return undefined;
  const from = (expr: Expr, ids: ReadonlySet<number>): boolean => usesAny(expr, ids) && usesOnly(expr, ids);
  const [left, right] = from(term.args[0], leftIds) ? term.args : term.args.toReversed();
  return from(left, leftIds) && from(right, rightIds)
    ? { left, right, nullSafe: term.name === '<=>' }
    : undefined;
}

/** The key of a one-column NOT IN, whose condition is `a = b OR isnull(a = b)`. */
export function nullAwareKey({ type, condition, left, right }: Join): KeyPair | undefined {
  if (type !== 'anti' || !condition || !isCall(condition, 'or') || condition.args.length !== 2)
    return undefined;
  const [equality, unknown] = condition.args;
  const matches = isCall(equality, '=') && isCall(unknown, 'isnull') && same(unknown.args[0], equality);
  return matches ? keyPair(equality, outputIds(left), outputIds(right)) : undefined;
}

/** The sides whose rows can be dropped, without changing the result, when they cannot match. */
export function droppableSides(type: Join['type']): readonly Side[] {
  if (type === 'inner' || type === 'cross' || type === 'semi') return SIDES;
  return type === 'full' ? [] : type === 'right' ? ['left'] : ['right'];
}

/** The sides whose columns come out as they went in, never padded with nulls. */
export function preservedSides(type: Join['type']): readonly Side[] {
  if (type === 'inner' || type === 'cross') return SIDES;
  return type === 'full' ? [] : type === 'right' ? ['right'] : ['left'];
}
