import type { Join, Plan } from '../../contract/plan/nodes';
import { nodesOf, transformUp } from '../../sql/plan/plan-tree';
import type { PlanContext } from '../context';
import { prunableKeys, withPrunedScans } from '../dynamic-pruning';
import { otherSide, SIDES } from '../join-keys';
import { excludedRules } from '../optimizer';
import { Estimator } from '../statistics/estimator';
import { broadcastSide, selectJoin } from './join-selection';
import { ensureRequirements, unsorted } from './requirements';

/** Chooses join strategies and adds exchanges. On a half-run plan it chooses again all that has not run. */
export function distribute(plan: Plan, context: PlanContext): Plan {
  const estimator = new Estimator(context.settings);
  const chosen = transformUp(undecided(plan), (node) => {
    if (node.kind !== 'join') return node;
    const broadcastDone = SIDES.map((side) => node[side]).some(
      (side) => side.kind === 'stage' && side.exchange.kind === 'broadcast',
    );
    return broadcastDone ? node : { ...node, strategy: selectJoin(node, estimator, context) };
  });
  const prunes =
    context.settings.get('spark.sql.optimizer.dynamicPartitionPruning.enabled') &&
    !excludedRules(context).has('PartitionPruning');
  return ensureRequirements(
    prunes ? transformUp(chosen, (node) => (node.kind === 'join' ? pruneFromBroadcast(node) : node)) : chosen,
    context,
  );
}

function undecided(plan: Plan): Plan {
  return transformUp(plan, (node) => {
    if (node.kind === 'broadcast' || (node.kind === 'exchange' && node.origin === 'ENSURE_REQUIREMENTS'))
      return node.child;
    if (node.kind === 'stage') return node.read ? { ...node, read: undefined } : node;
    return node.kind === 'scan' && node.dynamicFilters
      ? { ...node, dynamicFilters: undefined }
      : unsorted(node);
  });
}

function pruneFromBroadcast(join: Join): Join {
  const build = broadcastSide(join);
  if (!build) return join;
  const side = otherSide(build);
  const pruned = prunableKeys(join, side).reduce(
    (child, { key, otherKey: buildKey }) =>
      withPrunedScans(child, key, (scan, scanKey) => ({
        ...scan,
        dynamicFilters: [...(scan.dynamicFilters ?? []), { joinId: join.id, key: scanKey, buildKey }],
      })),
    join[side],
  );
  return { ...join, [side]: pruned };
}

/** The shuffles that are still to run. */
export function countShuffles(plan: Plan): number {
  return nodesOf(plan).filter((node) => node.kind === 'exchange').length;
}
