import type { Settings } from '../../core/settings/settings';

/** How long a task of a stage may run before it gets a copy, given the times of those that succeeded. */
export function speculationThreshold(
  settings: Settings,
  taskCount: number,
  times: readonly number[],
): number {
  if (taskCount === 1) return settings.get('spark.speculation.task.duration.threshold') ?? Infinity;
  const needed = Math.max(1, Math.floor(settings.get('spark.speculation.quantile') * taskCount));
  if (times.length < needed) return Infinity;
  const sorted = times.toSorted((a, b) => a - b);
  const median = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  return Math.max(
    settings.get('spark.speculation.multiplier') * median,
    settings.get('spark.speculation.minTaskRuntime'),
  );
}
