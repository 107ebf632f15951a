import { t } from '#messages';
import type { TaskMetrics, TaskRecord } from '../../engine';
import { formatBytes } from '../common/format';
import { rowsText } from './run-words';

export interface Metric {
  readonly label: string;
  readonly definition: string;
  readonly rows?: keyof TaskMetrics;
  readonly bytes?: keyof TaskMetrics;
}

export const METRICS: readonly Metric[] = [
  {
    label: t('Input'),
    definition: t('Read from tables and other sources.'),
    rows: 'inputRows',
    bytes: 'inputBytes',
  },
  {
    label: t('Shuffle read'),
    definition: t('Fetched from the blocks that earlier stages wrote.'),
    rows: 'shuffleReadRows',
    bytes: 'shuffleReadBytes',
  },
  {
    label: t('From other executors'),
    definition: t('Of the shuffle rows read, those that another executor wrote.'),
    rows: 'shuffleRemoteRows',
  },
  {
    label: t('Through shared memory'),
    definition: t('Of the shuffle rows read, those found in a SharedArrayBuffer.'),
    rows: 'shuffleSharedRows',
  },
  {
    label: t('Shuffle write'),
    definition: t('Split by key into blocks for the next stage.'),
    rows: 'shuffleWriteRows',
    bytes: 'shuffleWriteBytes',
  },
  { label: t('Output'), definition: t('The rows that the task produced.'), rows: 'outputRows' },
  {
    label: t('Spill'),
    definition: t('Written to disk because it did not fit in memory.'),
    bytes: 'spillBytes',
  },
];

export const TERMS: readonly Pick<Metric, 'label' | 'definition'>[] = [
  { label: t('Job'), definition: t('The work that computes one result.') },
  { label: t('Stage'), definition: t('The part of a job between two shuffles.') },
  { label: t('Task'), definition: t("One stage's work on one partition.") },
  { label: t('Executor'), definition: t('A worker thread with its own DuckDB. It runs one task at a time.') },
  {
    label: t('Columnar steps'),
    definition: t(
      "The executor's own operators, which work on whole columns. DuckDB runs the SQL that they cannot.",
    ),
  },
  {
    label: t('Locality'),
    definition: t(
      'PROCESS_LOCAL if the executor already held the data or none did, NODE_LOCAL if it wrote much of the shuffle input, otherwise ANY.',
    ),
  },
];

export function totalOf(tasks: readonly TaskRecord[], key: keyof TaskMetrics): number {
  return tasks.reduce((sum, task) => sum + task.metrics[key], 0);
}

/** The metrics that are not zero, summed over the tasks. */
export function measured(tasks: readonly TaskRecord[]): (Metric & { readonly value: string })[] {
  return METRICS.flatMap((metric) => {
    const rows = metric.rows ? totalOf(tasks, metric.rows) : 0;
    const bytes = metric.bytes ? totalOf(tasks, metric.bytes) : 0;
    const parts = [rows > 0 && rowsText(rows), bytes > 0 && formatBytes(bytes)].filter(Boolean);
    return parts.length > 0 ? [{ ...metric, value: parts.join(' · ') }] : [];
  });
}

export function stageColor(stageId: number): string {
  return `var(--stage-${stageId % 6})`;
}
