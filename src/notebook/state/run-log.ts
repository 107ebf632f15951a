import type { EngineEvent, JobRecord, QueryRecord, RunRecords, StageRecord, TaskRecord } from '../../engine';

export type { RunRecords };

export const NO_RECORDS: RunRecords = { queries: [], jobs: [], stages: [], tasks: [] };

/** Folds events into the newest state of each record, of one job group or of all. */
export class RunLog {
  private readonly queries = new Map<number, QueryRecord>();
  private readonly jobs = new Map<number, JobRecord>();
  private readonly stages = new Map<number, StageRecord>();
  private readonly tasks = new Map<number, TaskRecord>();

  constructor(private readonly group?: string) {}

  add(events: readonly EngineEvent[]): this {
    // Stages and tasks carry no group, so their jobs must be known first.
    for (const { kind, record } of events) {
      if (kind === 'query' && this.owns(record)) this.queries.set(record.queryId, record);
      if (kind === 'job' && this.owns(record)) this.jobs.set(record.jobId, record);
    }
    for (const { kind, record } of events) {
      if (kind === 'stage' && this.jobs.has(record.jobId)) this.stages.set(record.stageId, record);
      if (kind === 'task' && this.jobs.has(record.jobId)) this.tasks.set(record.taskId, record);
    }
    return this;
  }

  records(): RunRecords {
    return {
      queries: [...this.queries.values()],
      jobs: [...this.jobs.values()],
      stages: [...this.stages.values()],
      tasks: [...this.tasks.values()],
    };
  }

  private owns(record: { readonly group?: string }): boolean {
    return this.group === undefined || record.group === this.group;
  }
}

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** From the first start to the last end. What has not ended lasts until `now`, if that is given. */
export function spanOf(records: readonly { startTime: number; endTime?: number }[], now = 0): Span {
  if (records.length === 0) return { start: 0, end: 0 };
  let start = Infinity;
  let end = -Infinity;
  for (const record of records) {
    start = Math.min(start, record.startTime);
    end = Math.max(end, record.startTime, record.endTime ?? now);
  }
  return { start, end };
}

export function durationOf(records: readonly { startTime: number; endTime?: number }[], now = 0): number {
  const { start, end } = spanOf(records, now);
  return end - start;
}

/** Counts partitions rather than attempts, since a task may succeed twice after a lost shuffle. */
export function finishedPartitions(stageTasks: readonly TaskRecord[]): number {
  return new Set(stageTasks.filter((task) => task.status === 'success').map((task) => task.partitionId)).size;
}
