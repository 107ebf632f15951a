import type { Settings } from '../../core/settings/settings';
import { arrayOf } from '../../core/types';
import { aggregate, call } from '../../sql/plan/build';
import { named, nextId, type Expr } from '../../contract/plan/expression';
import type { Plan, Scan } from '../../contract/plan/nodes';
import { nodesOf, transformUp } from '../../sql/plan/plan-tree';
import { prunableKeys, withPrunedScans } from '../dynamic-pruning';
import { otherSide, SIDES } from '../join-keys';
import { Estimator } from '../statistics/estimator';

/** Dynamic partition pruning where there is no broadcast to reuse: a subquery collects the other side's keys. */
export function addPruningSubqueries(plan: Plan, settings: Settings): Plan {
  const prefix = 'spark.sql.optimizer.dynamicPartitionPruning';
  if (!settings.get(`${prefix}.enabled`) || settings.get(`${prefix}.reuseBroadcastOnly`)) return plan;
  const estimator = new Estimator(settings);

  function paysOff(scan: Scan, key: Expr, other: Plan, otherKey: Expr): boolean {
    const distinct = (of: Plan, expr: Expr): number | undefined =>
      expr.kind === 'attribute' ? estimator.of(of).columns.get(expr.id)?.distinct : undefined;
    const measured = settings.get(`${prefix}.useStats`)
      ? 1 - (distinct(other, otherKey) ?? NaN) / (distinct(scan, key) ?? NaN)
      : NaN;
    const ratio = measured > 0 ? measured : settings.get(`${prefix}.fallbackFilterRatio`);
    const scanned = nodesOf(other).filter(
      (node) => 'output' in node && !('child' in node) && node.kind !== 'union',
    );
    return (
      ratio * estimator.of(scan).bytes > scanned.reduce((sum, leaf) => sum + estimator.of(leaf).bytes, 0)
    );
  }

  return transformUp(plan, (node) => {
    if (node.kind !== 'join') return node;
    for (const side of SIDES) {
      const other = node[otherSide(side)];
      if (estimator.of(other).bytes <= settings.get('spark.sql.autoBroadcastJoinThreshold')) continue;
      const pruned = prunableKeys(node, side).reduce(
        (child, { key, otherKey }) =>
          withPrunedScans(child, key, (scan, scanKey) => {
            if (!paysOff(scan, scanKey, other, otherKey)) return scan;
            const keys: Plan = {
              kind: 'aggregate',
              child: other,
              groups: [],
              aggregates: [named('keys', aggregate('collect_set', otherKey))],
            };
            const subquery: Expr = {
              kind: 'subquery',
              id: nextId(),
              mode: 'scalar',
              type: arrayOf(otherKey.type),
              plan: keys,
              values: [],
              parameters: [],
            };
            return {
              ...scan,
              partitionFilters: [...scan.partitionFilters, call('array_contains', subquery, scanKey)],
            };
          }),
        node[side],
      );
      if (pruned !== node[side]) return { ...node, [side]: pruned };
    }
    return node;
  });
}
