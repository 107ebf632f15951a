import type { Value } from '../../core/types';
import { ShufflebookError } from '../../core/errors';
import { literal, named, type Expr } from '../../contract/plan/expression';
import { contains, distinct, isCall, isDeterministic, keyOf, replace } from '../../sql/plan/expression-tree';
import type { Plan } from '../../contract/plan/nodes';
import {
  expressionsOf,
  mapExpressions,
  nodesOf,
  oneRow,
  project,
  transformUp,
} from '../../sql/plan/plan-tree';
import { castLiteral } from '../../functions/binding/literals';
import type { Evaluate } from '../context';

export async function foldConstants(plan: Plan, evaluate: Evaluate): Promise<Plan> {
  const found: Expr[] = [];
  for (const expr of nodesOf(plan)
    .filter((node) => node.kind !== 'local')
    .flatMap(expressionsOf)) {
    replace(expr, (part) => (isConstant(part) ? (found.push(part), part) : undefined));
  }
  const constants = distinct(found);
  if (constants.length === 0) return plan;
  try {
    const row = await valuesOf(constants, evaluate);
    const values = new Map(constants.map((expr, i) => [keyOf(expr), literal(expr.type, row[i])]));
    return transformUp(plan, (node) =>
      mapExpressions(node, (expr) => replace(expr, (part) => values.get(keyOf(part)))),
    );
  } catch (error) {
    // A constant that fails, such as 1 / 0, is an error only if a row reaches it.
    if (error instanceof ShufflebookError && error.kind === 'execution') return plan;
    throw error;
  }
}

/** Plain casts of literals, the commonest constants, need not wait for an executor. */
async function valuesOf(constants: readonly Expr[], evaluate: Evaluate): Promise<readonly Value[]> {
  const casts = constants.flatMap((expr) => {
    const [arg] = isCall(expr, 'cast') ? expr.args : [];
    const env = expr.kind === 'call' ? expr.binding.builtIn : undefined;
    return (arg?.kind === 'literal' && env && castLiteral(arg.value, arg.type, expr.type, env)) || [];
  });
  if (casts.length === constants.length) return casts.map(({ value }) => value);
  const [row] = await evaluate(
    project(
      oneRow(),
      constants.map((expr) => named('constant', expr)),
    ),
  );
  return row;
}

/** Arrays and maps are left as calls, which are much shorter than what sequence() would become. */
function isConstant(expr: Expr): boolean {
  if (expr.kind !== 'call' || ['array', 'map', 'struct'].includes(expr.type.kind)) return false;
  return !contains(expr, (part) => part.kind !== 'call' && part.kind !== 'literal') && isDeterministic(expr);
}
