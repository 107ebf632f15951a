import type { Settings } from '../core/settings/settings';
import type { Value } from '../core/types';
import type { Plan } from '../contract/plan/nodes';

export interface PlanContext {
  readonly settings: Settings;
  readonly cores: number;
  readonly warnings: Set<string>;
}

/** Runs a tiny plan without exchanges on an executor, so that the planner's sums mean just what a task's do. */
export type Evaluate = (plan: Plan) => Promise<Value[][]>;

export function defaultParallelism({ settings, cores }: PlanContext): number {
  return settings.get('spark.default.parallelism') ?? cores;
}

export function leafParallelism(context: PlanContext): number {
  return context.settings.get('spark.sql.leafNodeDefaultParallelism') ?? defaultParallelism(context);
}

export function shufflePartitions({ settings }: PlanContext): number {
  const coalesces =
    settings.get('spark.sql.adaptive.enabled') &&
    settings.get('spark.sql.adaptive.coalescePartitions.enabled');
  const initial = coalesces
    ? settings.get('spark.sql.adaptive.coalescePartitions.initialPartitionNum')
    : undefined;
  return initial ?? settings.get('spark.sql.shuffle.partitions');
}
