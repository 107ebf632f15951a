import { t } from '#messages';
import type { TaskRecord } from '../../engine';
import { formatBytes, formatCount, formatDuration } from '../common/format';
import { durationOf } from '../state/run-log';

export const QUANTILE_HEADINGS = [t('Per task'), t('Min'), '25%', t('Median'), '75%', t('Max')];

const MEASURES: [label: string, of: (task: TaskRecord) => number, format: (value: number) => string][] = [
  [t('Duration'), (task) => durationOf([task]), formatDuration],
  [t('Garbage collection'), ({ jvm }) => jvm?.gcTime ?? 0, formatDuration],
  [t('Fetch wait'), ({ jvm }) => jvm?.fetchWaitTime ?? 0, formatDuration],
  [t('Scheduler delay'), ({ jvm }) => jvm?.schedulerDelay ?? 0, formatDuration],
  [t('Input rows'), ({ metrics }) => metrics.inputRows, formatCount],
  [t('Shuffle rows read'), ({ metrics }) => metrics.shuffleReadRows, formatCount],
  [t('Shuffle read'), ({ metrics }) => metrics.shuffleReadBytes, formatBytes],
  [t('Shuffle write'), ({ metrics }) => metrics.shuffleWriteBytes, formatBytes],
  [t('Output rows'), ({ metrics }) => metrics.outputRows, formatCount],
  // It leaves out working memory, such as a join's hash table, so "peak memory" would say too much.
  [t('Peak data buffered'), ({ metrics }) => metrics.peakExecutionMemory, formatBytes],
  [t('Spill'), ({ metrics }) => metrics.spillBytes, formatBytes],
];

/** A row for each measure that is not zero in all of the successful tasks. */
export function quantileRows(tasks: readonly TaskRecord[]): string[][] {
  const succeeded = tasks.filter(({ status }) => status === 'success');
  return MEASURES.flatMap(([label, of, format]) => {
    const values = succeeded.map(of).sort((a, b) => a - b);
    if (!values.at(-1)) return [];
    const quantiles = [0, 0.25, 0.5, 0.75, 1].map((share) => {
      const at = share * (values.length - 1);
      const [low, high] = [values[Math.floor(at)], values[Math.ceil(at)]];
      return low + (high - low) * (at % 1);
    });
    return [[label, ...quantiles.map(format)]];
  });
}
