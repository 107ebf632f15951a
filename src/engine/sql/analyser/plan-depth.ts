import type { Position } from '../../core/errors';
import { partsOf } from '../plan/expression-tree';
import type { Plan } from '../../contract/plan/nodes';
import { childrenOf, expressionsOf } from '../plan/plan-tree';
import { tooLarge } from './context';

/** The time that the optimizer and DuckDB take to plan grows much faster than the depth. */
const MAX_PLAN_DEPTH = 200;

function withoutAliases(plan: Plan): Plan {
  return plan.kind === 'alias' ? withoutAliases(plan.child) : plan;
}

export function checkDepth(plan: Plan, position: Position): void {
  let level = [plan];
  for (let depth = 1; level.length > 0; depth++) {
    if (depth > MAX_PLAN_DEPTH) throw tooLarge(position, MAX_PLAN_DEPTH, 'operators on top of one another');
    const subqueries = partsOf('subquery', level.flatMap(expressionsOf));
    level = [
      ...new Set([
        ...level.flatMap(childrenOf).map(withoutAliases),
        ...subqueries.map((subquery) => subquery.plan),
      ]),
    ];
  }
}
