import {
  arrayOf,
  BIGINT,
  BOOLEAN,
  DOUBLE,
  INT,
  STRING,
  TIMESTAMP,
  type DataType,
  type Schema,
  type Value,
} from '../../core/types';
import type {
  EngineEvent,
  ExecutorRecord,
  JobRecord,
  QueryRecord,
  StageRecord,
  TaskMetrics,
  TaskRecord,
} from '../../contract/events';

export interface SystemTable {
  readonly schema: Schema;
  readonly rows: Value[][];
}

/** What one table, cache, broadcast or shuffle takes up in one place. */
export interface StorageUse {
  readonly kind: 'table' | 'checkpoint' | 'cache' | 'broadcast' | 'shuffle';
  readonly name: string;
  readonly location: 'disk' | 'memory' | 'shared memory';
  readonly executorId?: number;
  readonly partitions: number;
  readonly rows: number;
  readonly bytes: number;
  readonly level?: string;
  /** Of a cache's partitions, the share that any executor holds. */
  readonly fractionCached?: number;
}

type ColumnOf<R> = readonly [name: string, type: DataType, value: (record: R) => Value | undefined];
type WithTasks<R> = R & { readonly tasks: readonly TaskRecord[] };
type Records = { [E in EngineEvent as E['kind']]: E['record'] };

const METRICS: readonly (readonly [string, keyof TaskMetrics])[] = [
  ['input_rows', 'inputRows'],
  ['shuffle_read_rows', 'shuffleReadRows'],
  ['shuffle_read_bytes', 'shuffleReadBytes'],
  ['shuffle_write_rows', 'shuffleWriteRows'],
  ['shuffle_write_bytes', 'shuffleWriteBytes'],
  ['spill_bytes', 'spillBytes'],
  ['input_bytes', 'inputBytes'],
  ['output_rows', 'outputRows'],
  ['shuffle_remote_rows', 'shuffleRemoteRows'],
  ['shuffle_shared_rows', 'shuffleSharedRows'],
  ['closure_bytes', 'closureBytes'],
  ['broadcast_bytes', 'broadcastBytes'],
];

const MEMORY_METRICS: readonly (readonly [string, keyof TaskMetrics])[] = [
  ['blocks_written', 'blocksWritten'],
  ['records_sorted', 'recordsSorted'],
  ['buffer_flushes', 'bufferFlushes'],
  ['fetch_rounds', 'fetchRounds'],
  ['peak_fetched_bytes', 'peakFetchedBytes'],
  ['peak_execution_memory', 'peakExecutionMemory'],
  ['evictions', 'evictions'],
  ['partitions_computed', 'partitionsComputed'],
  ['partition_loads', 'partitionLoads'],
  ['duckdb_statements', 'duckdbStatements'],
  ['heap_bytes', 'heapBytes'],
];

/** As in Spark, a total leaves out attempts that did not succeed. */
const TOTALS: readonly ColumnOf<WithTasks<object>>[] = [
  ['succeeded_tasks', INT, ({ tasks }) => succeeded(tasks).length],
  ['failed_tasks', INT, ({ tasks }) => tasks.filter((task) => task.status === 'failed').length],
  ['task_time_ms', DOUBLE, ({ tasks }) => rounded(sum(succeeded(tasks), (task) => duration(task) ?? 0))],
  ...METRICS.map(([name, key]): ColumnOf<WithTasks<object>> => [
    name,
    BIGINT,
    ({ tasks }) => whole(sum(succeeded(tasks), (task) => task.metrics[key])),
  ]),
];

const JOBS: readonly ColumnOf<WithTasks<JobRecord>>[] = [
  ['job_id', INT, (job) => job.jobId],
  ['description', STRING, (job) => job.description],
  ['job_group', STRING, (job) => job.group],
  ['status', STRING, (job) => job.status],
  ['start_time', TIMESTAMP, (job) => micros(job.startTime)],
  ['duration_ms', DOUBLE, duration],
  ['error', STRING, (job) => job.error],
  ...TOTALS,
  ['pool', STRING, (job) => job.pool],
];

const QUERIES: readonly ColumnOf<QueryRecord>[] = [
  ['query_id', INT, (query) => query.queryId],
  ['job_group', STRING, (query) => query.group],
  ['statement', STRING, (query) => query.sql],
  ['plan', STRING, (query) => query.plan],
];

const STAGES: readonly ColumnOf<WithTasks<StageRecord>>[] = [
  ['job_id', INT, (stage) => stage.jobId],
  ['stage_id', INT, (stage) => stage.stageId],
  ['name', STRING, (stage) => stage.name],
  ['parent_ids', arrayOf(INT), (stage) => stage.parentIds],
  ['status', STRING, (stage) => stage.status],
  ['start_time', TIMESTAMP, (stage) => micros(stage.startTime)],
  ['duration_ms', DOUBLE, duration],
  ['num_tasks', INT, (stage) => stage.taskCount],
  ...TOTALS,
  ['attempt', INT, (stage) => stage.attempt],
];

const TASKS: readonly ColumnOf<TaskRecord>[] = [
  ['job_id', INT, (task) => task.jobId],
  ['stage_id', INT, (task) => task.stageId],
  ['partition_id', INT, (task) => task.partitionId],
  ['attempt', INT, (task) => task.attempt],
  ['executor_id', INT, (task) => task.executorId],
  ['status', STRING, (task) => task.status],
  ['locality', STRING, (task) => task.locality],
  ['duration_ms', DOUBLE, duration],
  ...METRICS.map(([name, key]): ColumnOf<TaskRecord> => [name, BIGINT, (task) => whole(task.metrics[key])]),
  ['task_id', INT, (task) => task.taskId],
  ['start_time', TIMESTAMP, (task) => micros(task.startTime)],
  ['error', STRING, (task) => task.error],
  ['stage_attempt', INT, (task) => task.stageAttempt],
  ['speculative', BOOLEAN, (task) => task.speculative],
  ['fetch_retries', INT, (task) => task.fetchRetries ?? 0],
  ['injected_delay_ms', DOUBLE, (task) => rounded(task.injectedDelay ?? 0)],
  ['shuffle_writer', STRING, (task) => task.shuffleWriter],
  ...MEMORY_METRICS.map(([name, key]): ColumnOf<TaskRecord> => [
    name,
    BIGINT,
    (task) => whole(task.metrics[key]),
  ]),
];

const EXECUTORS: readonly ColumnOf<WithTasks<ExecutorRecord>>[] = [
  ['executor_id', INT, (executor) => executor.executorId],
  ['status', STRING, (executor) => executor.status],
  ['add_time', TIMESTAMP, (executor) => micros(executor.addTime)],
  ['remove_time', TIMESTAMP, ({ removeTime }) => (removeTime === undefined ? null : micros(removeTime))],
  ['remove_reason', STRING, (executor) => executor.removeReason],
  ...TOTALS,
];

const STORAGE: readonly ColumnOf<StorageUse>[] = [
  ['kind', STRING, (use) => use.kind],
  ['name', STRING, (use) => use.name],
  ['location', STRING, (use) => use.location],
  ['executor_id', INT, (use) => use.executorId],
  ['num_partitions', INT, (use) => use.partitions],
  ['num_rows', BIGINT, (use) => whole(use.rows)],
  ['size_bytes', BIGINT, (use) => whole(use.bytes)],
  ['storage_level', STRING, (use) => use.level],
  ['fraction_cached', DOUBLE, (use) => use.fractionCached],
];

/** For each name after `system.`, a function that gives the table as it stands. */
export function systemTables(
  events: () => readonly EngineEvent[],
  storage: () => StorageUse[],
): ReadonlyMap<string, () => SystemTable> {
  const records = <K extends keyof Records>(kind: K): Records[K][] =>
    events().flatMap((event) => (event.kind === kind ? [event.record as Records[K]] : []));
  return new Map([
    ['executors', () => table(EXECUTORS, withTasks(records('executor'), records('task'), 'executorId'))],
    ['jobs', () => table(JOBS, withTasks(records('job'), records('task'), 'jobId'))],
    ['queries', () => table(QUERIES, records('query'))],
    ['stages', () => table(STAGES, withTasks(records('stage'), records('task'), 'stageId'))],
    ['storage', () => table(STORAGE, storage())],
    ['tasks', () => taskTable(records('task'))],
  ]);
}

/** Some tasks as `system.tasks` shows them. */
export function taskTable(tasks: readonly TaskRecord[]): SystemTable {
  return table(TASKS, tasks);
}

function table<R>(columns: readonly ColumnOf<R>[], records: readonly R[]): SystemTable {
  return {
    schema: columns.map(([name, type]) => ({ name, type })),
    rows: records.map((record) => columns.map(([, , value]) => value(record) ?? null)),
  };
}

function withTasks<K extends 'executorId' | 'jobId' | 'stageId', R extends Record<K, number>>(
  records: readonly R[],
  tasks: readonly TaskRecord[],
  key: K,
): WithTasks<R>[] {
  const byId = new Map<number, TaskRecord[]>(records.map((record) => [record[key], []]));
  for (const task of tasks) byId.get(task[key])?.push(task);
  return records.map((record) => ({ ...record, tasks: byId.get(record[key]) ?? [] }));
}

function succeeded(tasks: readonly TaskRecord[]): TaskRecord[] {
  return tasks.filter((task) => task.status === 'success');
}

function sum(tasks: readonly TaskRecord[], value: (task: TaskRecord) => number): number {
  return tasks.reduce((total, task) => total + value(task), 0);
}

function duration({ startTime, endTime }: { startTime: number; endTime?: number }): number | null {
  return endTime === undefined ? null : rounded(endTime - startTime);
}

function rounded(milliseconds: number): number {
  return Math.round(milliseconds * 100) / 100;
}

function micros(milliseconds: number): bigint {
  return whole(milliseconds * 1000);
}

function whole(value: number): bigint {
  return BigInt(Math.round(value));
}
