import type { TaskRecord } from '../../engine';
import { formatBytes, formatCount, formatDuration } from '../common/format';
import { durationOf } from '../state/run-log';

export const QUANTILE_HEADINGS = ['Per task', 'Min', '25%', 'Median', '75%', 'Max'];

const MEASURES: [label: string, of: (task: TaskRecord) => number, format: (value: number) => string][] = [
  ['Duration', (task) => durationOf([task]), formatDuration],
  ['Garbage collection', ({ jvm }) => jvm?.gcTime ?? 0, formatDuration],
  ['Fetch wait', ({ jvm }) => jvm?.fetchWaitTime ?? 0, formatDuration],
  ['Scheduler delay', ({ jvm }) => jvm?.schedulerDelay ?? 0, formatDuration],
  ['Input rows', ({ metrics }) => metrics.inputRows, formatCount],
  ['Shuffle rows read', ({ metrics }) => metrics.shuffleReadRows, formatCount],
  ['Shuffle read', ({ metrics }) => metrics.shuffleReadBytes, formatBytes],
  ['Shuffle write', ({ metrics }) => metrics.shuffleWriteBytes, formatBytes],
  ['Output rows', ({ metrics }) => metrics.outputRows, formatCount],
  // It leaves out working memory, such as a join's hash table, so "peak memory" would say too much.
  ['Peak data buffered', ({ metrics }) => metrics.peakExecutionMemory, formatBytes],
  ['Spill', ({ metrics }) => metrics.spillBytes, formatBytes],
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
