import type { EngineEvent, JobRecord, StageRecord, TaskRecord } from '../../src/engine';
import { figure, printTable } from '../support/output';

export interface StageRun {
  readonly job: JobRecord;
  readonly stage: StageRecord;
  readonly tasks: TaskRecord[];
}

export function duration({
  startTime,
  endTime = startTime,
}: {
  startTime: number;
  endTime?: number;
}): number {
  return endTime - startTime;
}

export function rowsRead({ metrics }: TaskRecord): number {
  return metrics.inputRows + metrics.shuffleReadRows;
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** The stages that ran, in the order in which they began, each with its successful tasks. */
export function stageRuns(events: readonly EngineEvent[]): StageRun[] {
  const jobs = new Map(
    events.flatMap(({ kind, record }) => (kind === 'job' ? [[record.jobId, record]] : [])),
  );
  const stages = new Map(
    events.flatMap(({ kind, record }) => (kind === 'stage' ? [[record.stageId, record]] : [])),
  );
  const done = events.flatMap(({ kind, record }) =>
    kind === 'task' && record.status === 'success' ? [record] : [],
  );
  return [...stages.values()]
    .flatMap((stage) => {
      const job = jobs.get(stage.jobId);
      const tasks = done.filter(({ stageId }) => stageId === stage.stageId);
      return job && tasks.length > 0 ? [{ job, stage, tasks }] : [];
    })
    .sort((a, b) => a.stage.startTime - b.stage.startTime);
}

export function printStages(title: string, events: readonly EngineEvent[], wallMs: number): void {
  const runs = stageRuns(events);
  const all = runs.flatMap(({ tasks }) => tasks);
  const origin = Math.min(...runs.map(({ job }) => job.startTime));
  const rows = runs.map(({ job, stage, tasks }) => {
    const times = tasks.map(duration);
    return [
      `${job.jobId} ${job.description.slice(0, 44)}`,
      `${stage.stageId} ${stage.name.slice(0, 50)}`,
      ...[
        stage.startTime - origin,
        duration(stage),
        sum(times),
        sum(tasks.map(rowsRead)),
        sum(tasks.map(({ metrics }) => metrics.shuffleWriteRows + metrics.outputRows)),
        sum(tasks.map(({ metrics }) => metrics.partitionLoads)),
        sum(tasks.map(({ metrics }) => metrics.duckdbStatements)),
      ].map((value) => figure(value)),
      times.length > 12
        ? `${times.length} tasks, the longest ${figure(Math.max(...times))}`
        : times.map(Math.round).join(' '),
      [...new Set(tasks.flatMap(({ whyNotColumnar }) => whyNotColumnar ?? []))].join(' '),
    ];
  });
  printTable(
    `${title}: ${figure(wallMs)} ms, with ${runs.length} stages and ${figure(sum(all.map(duration)))} ms in ${all.length} tasks`,
    [
      [
        'Job',
        'Stage',
        'At',
        'Wall',
        'In tasks',
        'Rows in',
        'Rows out',
        'Loads',
        'DuckDB',
        'Each task',
        'Why DuckDB',
      ],
      ...rows,
    ],
  );
}
