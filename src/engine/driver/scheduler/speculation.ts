import type { Settings } from '../../core/settings/settings';

/**
 * How long a task may run before it gets a speculative copy: `multiplier` times the median duration of the stage's
 * successful tasks, once the `quantile` of its tasks have succeeded.
 */
export function speculationThreshold(
  settings: Settings,
  taskCount: number,
  durations: readonly number[],
): number {
  if (taskCount === 1) return settings.get('spark.speculation.task.duration.threshold') ?? Infinity;
  const needed = Math.max(1, Math.floor(settings.get('spark.speculation.quantile') * taskCount));
  if (durations.length < needed) return Infinity;
  const sorted = durations.toSorted((a, b) => a - b);
  const median = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  return Math.max(
    settings.get('spark.speculation.multiplier') * median,
    settings.get('spark.speculation.minTaskRuntime'),
  );
}
