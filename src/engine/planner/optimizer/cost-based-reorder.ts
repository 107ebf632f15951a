// Chooses the order of inner joins by dynamic programming over the estimated sizes of their intermediate results.
import type { Settings } from '../../core/settings/settings';
import { referencesOf } from '../../sql/plan/expression-tree';
import type { Plan } from '../../contract/plan/nodes';
import { isInner, join, mapChildren, outputIds, outputOf, select } from '../../sql/plan/plan-tree';
import { Estimator } from '../statistics/estimator';
import { flattenJoins } from './reorder-joins';

interface Candidate {
  readonly plan: Plan;
  readonly size: number;
  /** Summed over the joins below the top one. */
  readonly rows: number;
  readonly bytes: number;
}

export function reorderByCost(root: Plan, settings: Settings): Plan {
  const estimator = new Estimator(settings);
  const weight = settings.get('spark.sql.cbo.joinReorder.card.weight');
  const beats = (a: Candidate, b: Candidate): boolean =>
    (a.rows / b.rows) ** weight * (a.bytes / b.bytes) ** (1 - weight) < 1;

  function reorder(plan: Plan): Plan {
    const flat = flattenJoins(plan);
    const eligible =
      isInner(plan) &&
      flat.inputs.length > 2 &&
      flat.inputs.length <= settings.get('spark.sql.cbo.joinReorder.dp.threshold') &&
      flat.inputs.every((input) => input.kind !== 'hint' && estimator.of(input).rows !== undefined);
    if (!eligible) return mapChildren(plan, reorder);

    const inputs = flat.inputs.map(reorder);
    const ids = inputs.map(outputIds);
    // Sets of inputs are bit masks.
    const needs = flat.conditions.map((term) =>
      referencesOf([term]).reduce((set, { id }) => set | (1 << ids.findIndex((own) => own.has(id))), 0),
    );
    if (needs.some((set) => (set & (set - 1)) === 0)) return mapChildren(plan, reorder);
    const best = new Map(
      inputs.map((input, i): [number, Candidate] => [1 << i, { plan: input, size: 1, rows: 0, bytes: 0 }]),
    );
    const all = (1 << inputs.length) - 1;
    for (let set = 3; set <= all; set++) {
      for (let second = (set - 1) & set; second > set - second; second = (second - 1) & set) {
        const first = set - second;
        const [a, b] = [best.get(first), best.get(second)];
        if (!a || !b) continue;
        const conditions = flat.conditions.filter(
          (_, i) => (needs[i] & ~set) === 0 && needs[i] & first && needs[i] & second,
        );
        if (conditions.length === 0) continue;
        const costs = [a, b].map((part) => (part.size > 1 ? estimator.of(part.plan) : { rows: 0, bytes: 0 }));
        const cost = {
          rows: a.rows + b.rows + (costs[0].rows ?? 0) + (costs[1].rows ?? 0),
          bytes: a.bytes + b.bytes + costs[0].bytes + costs[1].bytes,
        };
        const [left, right] = a.size >= b.size ? [a, b] : [b, a];
        const candidate = {
          ...cost,
          size: a.size + b.size,
          plan: join('inner', left.plan, right.plan, conditions),
        };
        const known = best.get(set);
        if (!known || beats(candidate, known)) best.set(set, candidate);
      }
    }
    const winner = best.get(all);
    return winner ? select(winner.plan, outputOf(plan)) : mapChildren(plan, reorder);
  }

  return reorder(root);
}
