import type { Subquery } from '../../contract/plan/expression';
import { partsOf } from '../../sql/plan/expression-tree';
import type { Plan } from '../../contract/plan/nodes';
import { expressionsOf, nodesOf } from '../../sql/plan/plan-tree';
import type { PlanContext } from '../context';
import { distribute } from './distribute';
import { lower, type Destination } from './lower';

export function planPhysically(optimized: Plan, destination: Destination, context: PlanContext): Plan {
  return distribute(lower(optimized, destination, context), context);
}

/** The scalar subqueries that must run before the plan, each once. */
export function subqueriesOf(plan: Plan): Subquery[] {
  return [
    ...new Map(
      partsOf('subquery', nodesOf(plan).flatMap(expressionsOf)).map((subquery) => [subquery.id, subquery]),
    ).values(),
  ];
}
