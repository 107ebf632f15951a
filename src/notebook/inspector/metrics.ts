import type { TaskMetrics, TaskRecord } from '../../engine';
import { countOf, formatBytes } from '../common/format';

export interface Metric {
  readonly label: string;
  readonly definition: string;
  readonly rows?: keyof TaskMetrics;
  readonly bytes?: keyof TaskMetrics;
}

export const METRICS: readonly Metric[] = [
  {
    label: 'Input',
    definition: 'Read from tables and other sources.',
    rows: 'inputRows',
    bytes: 'inputBytes',
  },
  {
    label: 'Shuffle read',
    definition: 'Fetched from the blocks that earlier stages wrote.',
    rows: 'shuffleReadRows',
    bytes: 'shuffleReadBytes',
  },
  {
    label: 'From other executors',
    definition: 'Of the shuffle rows read, those that another executor wrote.',
    rows: 'shuffleRemoteRows',
  },
  {
    label: 'Through shared memory',
    definition: 'Of the shuffle rows read, those found in a SharedArrayBuffer.',
    rows: 'shuffleSharedRows',
  },
  {
    label: 'Shuffle write',
    definition: 'Split by key into blocks for the next stage.',
    rows: 'shuffleWriteRows',
    bytes: 'shuffleWriteBytes',
  },
  { label: 'Output', definition: 'The rows that the task produced.', rows: 'outputRows' },
  { label: 'Spill', definition: 'Written to disk because it did not fit in memory.', bytes: 'spillBytes' },
];

export const TERMS: readonly Pick<Metric, 'label' | 'definition'>[] = [
  { label: 'Job', definition: 'The work that computes one result.' },
  { label: 'Stage', definition: 'The part of a job between two shuffles.' },
  { label: 'Task', definition: "One stage's work on one partition." },
  { label: 'Executor', definition: 'A worker thread with its own DuckDB. It runs one task at a time.' },
  {
    label: 'Columnar steps',
    definition:
      "The executor's own operators, which work on whole columns. DuckDB runs the SQL that they cannot.",
  },
  {
    label: 'Locality',
    definition:
      'PROCESS_LOCAL if the executor already held the data or none did, NODE_LOCAL if it wrote much of the shuffle input, otherwise ANY.',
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
    const parts = [rows > 0 && countOf(rows, 'row'), bytes > 0 && formatBytes(bytes)].filter(Boolean);
    return parts.length > 0 ? [{ ...metric, value: parts.join(' · ') }] : [];
  });
}

export function stageColor(stageId: number): string {
  return `var(--stage-${stageId % 6})`;
}
