// Adaptive query execution (AQE). Once a shuffle's map stage has run, the size of every block is known, and the rest of
// the plan is optimised again with those sizes in place of estimates. The rules run in Spark's order.
import type { Plan } from '../../contract/plan/nodes';
import type { PlanContext } from '../context';
import { countShuffles, distribute } from '../physical/distribute';
import { ensureRequirements } from '../physical/requirements';
import { coalescePartitions } from './coalesce';
import { readLocally } from './local-read';
import { splitRebalanced, splitSkewedJoins } from './skew';

/** Selects join strategies again, then splits skewed joins. A change that needs one more shuffle is dropped, unless forced. */
export function replan(current: Plan, context: PlanContext): Plan {
  const { settings } = context;
  const reselected = distribute(current, context);
  const plan = countShuffles(reselected) <= countShuffles(current) ? reselected : current;
  if (!settings.get('spark.sql.adaptive.skewJoin.enabled')) return plan;
  const split = ensureRequirements(splitSkewedJoins(plan, settings), context);
  return settings.get('spark.sql.adaptive.forceOptimizeSkewedJoin') ||
    countShuffles(split) <= countShuffles(plan)
    ? split
    : plan;
}

/** Decides which shuffle blocks each task reads, for a stage whose inputs have all run. */
export function adaptReads(stage: Plan, context: PlanContext): Plan {
  const { settings } = context;
  let plan = stage;
  if (settings.get('spark.sql.adaptive.optimizeSkewsInRebalancePartitions.enabled'))
    plan = splitRebalanced(plan, settings);
  const local =
    settings.get('spark.sql.adaptive.localShuffleReader.enabled') &&
    countShuffles(ensureRequirements(readLocally(plan), context)) === 0;
  if (settings.get('spark.sql.adaptive.coalescePartitions.enabled')) plan = coalescePartitions(plan, context);
  return local ? readLocally(plan) : plan;
}
