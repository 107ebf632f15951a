// A log's records as tables. The columns that `system.tasks` and its like also have are named as there.
import {
  BIGINT,
  BOOLEAN,
  DOUBLE,
  INT,
  NO_METRICS,
  STRING,
  TIMESTAMP,
  type DataType,
  type RunStatus,
  type Schema,
  type TaskRecord,
  type Value,
} from '../engine';
import type { LoggedExecutor, LoggedJob, LoggedStage, TaskCounts, TaskTotals } from './contract/api';
import type { ReadLog } from './reading/read-log';
import { NANOS_PER_MS, nearestLocality } from './reading/tasks';

type Column<R> = readonly [
  name: string,
  type: DataType,
  value: (record: R) => string | number | boolean | undefined,
];
type Timed = {
  readonly status: string;
  readonly startTime: number;
  readonly endTime?: number;
  readonly error?: string;
};

export interface LogTable {
  readonly name: string;
  readonly schema: Schema;
  readonly size: number;
  rows(from: number, to: number): Value[][];
}

const TIMED: readonly Column<Timed>[] = [
  ['status', STRING, (record) => record.status],
  ['start_time', TIMESTAMP, (record) => record.startTime],
  ['end_time', TIMESTAMP, (record) => record.endTime],
  ['duration_ms', DOUBLE, ({ startTime, endTime }) => endTime && endTime - startTime],
  ['error', STRING, (record) => record.error],
];

function counts<R>(of: (record: R) => TaskCounts): Column<R>[] {
  return [
    ['succeeded_tasks', INT, (record) => of(record).completed],
    ['failed_tasks', INT, (record) => of(record).failed],
    ['killed_tasks', INT, (record) => of(record).killed],
  ];
}

const TOTALS: readonly Column<{ readonly totals: TaskTotals }>[] = [
  ...counts<{ readonly totals: TaskTotals }>(({ totals }) => totals),
  ['task_time_ms', DOUBLE, ({ totals }) => totals.duration],
  ['run_time_ms', DOUBLE, ({ totals }) => totals.executorRunTime],
  ['cpu_time_ms', DOUBLE, ({ totals }) => totals.executorCpuTime / NANOS_PER_MS],
  ['gc_time_ms', DOUBLE, ({ totals }) => totals.jvmGcTime],
  ['fetch_wait_ms', DOUBLE, ({ totals }) => totals.shuffleFetchWaitTime],
  ['input_rows', BIGINT, ({ totals }) => totals.inputRecords],
  ['input_bytes', BIGINT, ({ totals }) => totals.inputBytes],
  ['output_rows', BIGINT, ({ totals }) => totals.outputRecords],
  ['output_bytes', BIGINT, ({ totals }) => totals.outputBytes],
  ['shuffle_read_rows', BIGINT, ({ totals }) => totals.shuffleReadRecords],
  ['shuffle_read_bytes', BIGINT, ({ totals }) => totals.shuffleReadBytes],
  ['shuffle_write_rows', BIGINT, ({ totals }) => totals.shuffleWriteRecords],
  ['shuffle_write_bytes', BIGINT, ({ totals }) => totals.shuffleWriteBytes],
  ['spill_bytes', BIGINT, ({ totals }) => totals.diskBytesSpilled],
  ['memory_spill_bytes', BIGINT, ({ totals }) => totals.memoryBytesSpilled],
];

const JOBS: readonly Column<LoggedJob>[] = [
  ['job_id', INT, (job) => job.jobId],
  ['description', STRING, (job) => job.description],
  ['job_group', STRING, (job) => job.group],
  ['query_id', BIGINT, (job) => job.queryId],
  ...TIMED,
  ...counts<LoggedJob>((job) => job.counts),
];

const STAGES: readonly Column<LoggedStage>[] = [
  ['stage_id', INT, (stage) => stage.stageId],
  ['attempt', INT, (stage) => stage.attempt],
  ['job_id', INT, (stage) => stage.jobId],
  ['name', STRING, (stage) => stage.name],
  ['task_count', INT, (stage) => stage.taskCount],
  ...TIMED,
  ...TOTALS,
];

const EXECUTORS: readonly Column<LoggedExecutor>[] = [
  ['executor_id', INT, (executor) => executor.executorId],
  ['name', STRING, (executor) => executor.name],
  ['host', STRING, (executor) => executor.host],
  ['cores', INT, (executor) => executor.cores],
  ['status', STRING, (executor) => executor.status],
  ['add_time', TIMESTAMP, (executor) => executor.addTime || undefined],
  ['remove_time', TIMESTAMP, (executor) => executor.removeTime],
  ['remove_reason', STRING, (executor) => executor.removeReason],
  ['peak_heap_bytes', BIGINT, (executor) => executor.peakHeapBytes || undefined],
  ...TOTALS,
];

const TASKS: readonly Column<TaskRecord>[] = [
  ['task_id', BIGINT, (task) => task.taskId],
  ['job_id', INT, (task) => task.jobId],
  ['stage_id', INT, (task) => task.stageId],
  ['stage_attempt', INT, (task) => task.stageAttempt],
  ['partition_id', INT, (task) => task.partitionId],
  ['attempt', INT, (task) => task.attempt],
  ['executor_id', INT, (task) => task.executorId],
  ['host', STRING, ({ jvm }) => jvm?.host],
  ['locality', STRING, ({ jvm }) => jvm?.locality],
  ['speculative', BOOLEAN, (task) => task.speculative],
  ...TIMED,
  ['run_time_ms', DOUBLE, ({ jvm }) => jvm?.runTime],
  ['cpu_time_ms', DOUBLE, ({ jvm }) => jvm?.cpuTime],
  ['gc_time_ms', DOUBLE, ({ jvm }) => jvm?.gcTime],
  ['fetch_wait_ms', DOUBLE, ({ jvm }) => jvm?.fetchWaitTime],
  ['scheduler_delay_ms', DOUBLE, ({ jvm }) => jvm?.schedulerDelay],
  ['input_rows', BIGINT, ({ metrics }) => metrics.inputRows],
  ['input_bytes', BIGINT, ({ metrics }) => metrics.inputBytes],
  ['output_rows', BIGINT, ({ metrics }) => metrics.outputRows],
  ['output_bytes', BIGINT, ({ jvm }) => jvm?.outputBytes],
  ['shuffle_read_rows', BIGINT, ({ metrics }) => metrics.shuffleReadRows],
  ['shuffle_read_bytes', BIGINT, ({ metrics }) => metrics.shuffleReadBytes],
  ['shuffle_write_rows', BIGINT, ({ metrics }) => metrics.shuffleWriteRows],
  ['shuffle_write_bytes', BIGINT, ({ metrics }) => metrics.shuffleWriteBytes],
  ['spill_bytes', BIGINT, ({ metrics }) => metrics.spillBytes],
  ['memory_spill_bytes', BIGINT, ({ jvm }) => jvm?.memorySpillBytes],
  ['peak_execution_memory', BIGINT, ({ metrics }) => metrics.peakExecutionMemory],
];

function valueOf({ kind }: DataType, value: string | number | boolean | undefined): Value {
  if (typeof value !== 'number') return value ?? null;
  if (kind === 'timestamp') return BigInt(value) * 1000n;
  return kind === 'bigint' ? BigInt(Math.min(value, Number.MAX_SAFE_INTEGER)) : value;
}

function table<R>(name: string, columns: readonly Column<R>[], records: readonly R[]): LogTable {
  return {
    name,
    schema: columns.map(([column, type]) => ({ name: column, type })),
    size: records.length,
    rows: (from, to) =>
      records.slice(from, to).map((record) => columns.map(([, type, of]) => valueOf(type, of(record)))),
  };
}

export const TABLE_NAMES = ['jobs', 'stages', 'tasks', 'executors'];

export function tablesOf({ jobs, stages, tasks, executors }: ReadLog): LogTable[] {
  return [
    table('jobs', JOBS, jobs),
    table('stages', STAGES, stages),
    table('tasks', TASKS, tasks),
    table('executors', EXECUTORS, executors),
  ];
}

/** Turns the rows of the tasks' table back into records. */
export function taskReader(schema: Schema): (row: readonly Value[]) => TaskRecord {
  const positions = new Map(schema.map(({ name }, i) => [name, i]));
  return (row) => {
    const value = (name: string): Value => row[positions.get(name) ?? -1] ?? null;
    const number = (name: string): number => Number(value(name));
    const text = (name: string): string => String(value(name) ?? '');
    return {
      taskId: number('task_id'),
      jobId: number('job_id'),
      stageId: number('stage_id'),
      stageAttempt: number('stage_attempt'),
      partitionId: number('partition_id'),
      attempt: number('attempt'),
      executorId: number('executor_id'),
      status: text('status') as RunStatus,
      locality: nearestLocality(text('locality')),
      speculative: value('speculative') === true,
      startTime: number('start_time') / 1000,
      endTime: number('end_time') / 1000 || undefined,
      error: text('error') || undefined,
      metrics: {
        ...NO_METRICS,
        inputRows: number('input_rows'),
        inputBytes: number('input_bytes'),
        outputRows: number('output_rows'),
        shuffleReadRows: number('shuffle_read_rows'),
        shuffleReadBytes: number('shuffle_read_bytes'),
        shuffleWriteRows: number('shuffle_write_rows'),
        shuffleWriteBytes: number('shuffle_write_bytes'),
        spillBytes: number('spill_bytes'),
        peakExecutionMemory: number('peak_execution_memory'),
      },
      jvm: {
        host: text('host'),
        locality: text('locality'),
        runTime: number('run_time_ms'),
        cpuTime: number('cpu_time_ms'),
        gcTime: number('gc_time_ms'),
        fetchWaitTime: number('fetch_wait_ms'),
        schedulerDelay: number('scheduler_delay_ms'),
        memorySpillBytes: number('memory_spill_bytes'),
        outputBytes: number('output_bytes'),
      },
    };
  };
}
