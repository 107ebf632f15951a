// Takes the outer references out of a subquery's plan, leaving conditions for a join with the outer query.
import { call, conjuncts } from '../../sql/plan/build';
import { named, passOn, type Expr, type Named } from '../../contract/plan/expression';
import { idsOf, inlining, isDeterministic, referencesOf, usesAny } from '../../sql/plan/expression-tree';
import type { Plan } from '../../contract/plan/nodes';
import {
  attributesOf,
  expressionsOf,
  filter,
  isInner,
  nodesOf,
  outputIds,
  withConditions,
} from '../../sql/plan/plan-tree';
import { keyPair, preservedSides } from '../join-keys';
import { joinWithDomain } from './domain-join';

export interface Decorrelated {
  /** Has at least the subquery's columns. */
  readonly plan: Plan;
  readonly conditions: readonly Expr[];
}

export function decorrelate(outer: Plan, inner: Plan, parameters: readonly Named[]): Decorrelated {
  return pullUp(inner, parameters) ?? joinWithDomain(outer, inner, parameters);
}

export function usesParameters(plan: Plan, ids: ReadonlySet<number>): boolean {
  return ids.size > 0 && nodesOf(plan).some((node) => expressionsOf(node).some((expr) => usesAny(expr, ids)));
}

/**
 * The usual case: outer references occur only in filters that can move to the top. An aggregate without
 * GROUP BY would then give no row, in place of its one, where nothing matches; `mayLoseRow` says where that is fine.
 * With `liftsOuterTerms`, a condition on outer columns alone also moves above an aggregate.
 */
export function pullUp(
  root: Plan,
  parameters: readonly Named[],
  mayLoseRow: (aggregate: Plan) => boolean = (): boolean => false,
  liftsOuterTerms = false,
): Decorrelated | undefined {
  const ids = idsOf(attributesOf(parameters));
  const isOuter = (expr: Expr): boolean => usesAny(expr, ids);

  function pull(plan: Plan): Decorrelated | undefined {
    if (!usesParameters(plan, ids)) return { plan, conditions: [] };
    if (plan.kind === 'join') return pullJoin(plan);
    const below = 'child' in plan ? pull(plan.child) : undefined;
    if (!below) return undefined;
    const { plan: child, conditions } = below;
    if (plan.kind === 'filter') {
      if (!isDeterministic(plan.condition)) return undefined;
      const terms = conjuncts(plan.condition);
      return {
        plan: filter(
          child,
          terms.filter((term) => !isOuter(term)),
        ),
        conditions: [...conditions, ...terms.filter(isOuter)],
      };
    }
    if (expressionsOf(plan).some(isOuter)) return undefined;
    switch (plan.kind) {
      case 'sort':
      case 'repartition':
        return below;
      case 'hint':
      case 'generate':
        return { plan: { ...plan, child }, conditions };
      case 'project': {
        const [available, kept] = [outputIds(child), outputIds(plan)];
        const needed = referencesOf(conditions).filter(({ id }) => available.has(id) && !kept.has(id));
        return { plan: { ...plan, child, columns: [...plan.columns, ...needed.map(passOn)] }, conditions };
      }
      case 'aggregate': {
        if (plan.groups.length === 0 && !mayLoseRow(plan)) return undefined;
        const lifted = conditions.filter((term) => liftsOuterTerms && !usesAny(term, outputIds(child)));
        const pairs = conditions
          .filter((term) => !lifted.includes(term))
          .map((term) => keyPair(term, outputIds(child), ids))
          .filter((pair) => pair !== undefined);
        if (pairs.length + lifted.length < conditions.length) return undefined;
        const keys = pairs.map(({ left }) => named(left.kind === 'attribute' ? left.name : '_key', left));
        const equalities = pairs.map(({ right, nullSafe }, i) =>
          call(nullSafe ? '<=>' : '=', keys[i].attribute, right),
        );
        return {
          plan: { ...plan, child, groups: [...plan.groups, ...keys] },
          conditions: [...equalities, ...lifted],
        };
      }
      default:
        return undefined;
    }
  }

  function pullJoin(plan: Plan & { kind: 'join' }): Decorrelated | undefined {
    const [left, right, terms] = [pull(plan.left), pull(plan.right), conjuncts(plan.condition)];
    if (!left || !right) return undefined;
    const sides = { ...plan, left: left.plan, right: right.plan };
    const conditions = [...left.conditions, ...right.conditions, ...terms.filter(isOuter)];
    const fromPreserved = preservedSides(plan.type).flatMap(
      (side) => (side === 'left' ? left : right).conditions,
    );
    if (!isInner(plan) && fromPreserved.length < conditions.length) return undefined;
    return {
      plan: withConditions(
        sides,
        terms.filter((term) => !isOuter(term)),
      ),
      conditions,
    };
  }

  const pulled = pull(root);
  return pulled && { plan: pulled.plan, conditions: pulled.conditions.map(inlining(parameters)) };
}
