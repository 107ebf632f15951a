// The event log's vocabulary. An event carries the whole new state of one record.
// Times are milliseconds since 1970, with a fraction.
import type { LoggedPlan } from './logged-plan';

export type EngineEvent =
  | { readonly kind: 'query'; readonly record: QueryRecord }
  | { readonly kind: 'job'; readonly record: JobRecord }
  | { readonly kind: 'stage'; readonly record: StageRecord }
  | { readonly kind: 'task'; readonly record: TaskRecord }
  | { readonly kind: 'executor'; readonly record: ExecutorRecord };

export type RunStatus = 'running' | 'success' | 'failed' | 'killed';

export interface QueryRecord {
  readonly queryId: number;
  readonly group?: string;
  readonly sql: string;
  /** The physical plan as EXPLAIN prints it; once the query has run, the final plan with its row counts. */
  readonly plan: string;
  /** The tree that `plan` was printed from. Absent from records that 0.1.0 stored, and for a plan hundreds of operators deep. */
  readonly planTree?: LoggedPlan;
}

export interface JobRecord {
  readonly jobId: number;
  readonly group?: string;
  readonly queryId?: number;
  readonly description: string;
  readonly pool: string;
  /** The executors wanted when it began. */
  readonly cores?: number;
  /** Those that differ from their defaults. */
  readonly settings?: Readonly<Record<string, string>>;
  readonly status: RunStatus;
  readonly startTime: number;
  readonly endTime?: number;
  readonly error?: string;
}

export interface StageRecord {
  readonly stageId: number;
  /** The newest, counted from 0. */
  readonly attempt: number;
  readonly jobId: number;
  readonly name: string;
  /** The stages whose shuffles it reads. */
  readonly parentIds: readonly number[];
  readonly status: RunStatus;
  readonly taskCount: number;
  readonly startTime: number;
  readonly endTime?: number;
  /** The shuffle blocks that its tasks read. Absent if they read none. */
  readonly flow?: ShuffleFlow;
  /** What it wrote, once it has succeeded. */
  readonly shuffle?: ShuffleSummary;
  /** The last few RDDs that it computes and does not keep, the last first. */
  readonly uncachedRdds?: readonly string[];
  /** What ran its successful tasks, the commonest first, once it has ended. */
  readonly runners?: readonly RunnerCount[];
  /** Why it failed. Only Spark's logs have it. */
  readonly error?: string;
}

/** `mixed` means that columnar steps ran parts of the task, and DuckDB the rest. RDDs run as `javascript`, which calls their Python if they have any. */
export type TaskRunner = 'columnar' | 'duckdb' | 'mixed' | 'javascript';

export interface RunnerCount {
  readonly runner: TaskRunner;
  readonly whyNotColumnar?: string;
  readonly tasks: number;
}

export interface ShuffleSummary {
  readonly reducers: number;
  readonly rows: number;
  readonly bytes: number;
  /** By map and then by reducer. To bound its size, a cell sums `mapStep` maps and `reducerStep` reducers. */
  readonly blockBytes: readonly (readonly number[])[];
  readonly mapStep: number;
  readonly reducerStep: number;
  /** The expressions that SQL hashed. */
  readonly keyNames?: readonly string[];
  /** The most frequent first, estimated from a sample of each map's rows. */
  readonly hotKeys: readonly KeyCount[];
}

/** Which map tasks' blocks go to which of a stage's tasks, after AQE has merged or split partitions. */
export interface ShuffleFlow {
  /** To bound its size, a source is a range of one stage's maps, and a target is `taskStep` neighbouring tasks. */
  readonly sources: readonly {
    readonly stageId: number;
    readonly maps: readonly [from: number, to: number];
  }[];
  readonly taskStep: number;
  /** By source and then by target. */
  readonly bytes: readonly (readonly number[])[];
  /** The values that stand out in one column of the key, so that a salted key is still one. The largest first. */
  readonly hotKeys: readonly KeyFlow[];
}

export interface KeyFlow {
  /** The hashed expression, if SQL has one. */
  readonly column?: string;
  /** As JSON. */
  readonly key: string;
  /** Its part of `ShuffleFlow.bytes`, estimated from a sample of each map's rows. */
  readonly bytes: readonly (readonly number[])[];
}

export interface KeyCount {
  /** Each part of the key as JSON, with times in UTC. */
  readonly key: string;
  readonly rows: number;
}

/** One attempt at one partition. */
export interface TaskRecord {
  readonly taskId: number;
  readonly jobId: number;
  readonly stageId: number;
  readonly partitionId: number;
  readonly attempt: number;
  readonly executorId: number;
  readonly status: RunStatus;
  readonly locality: 'PROCESS_LOCAL' | 'NODE_LOCAL' | 'ANY';
  readonly stageAttempt: number;
  /** A speculative copy of a slow attempt. */
  readonly speculative: boolean;
  /** The milliseconds that it waited at its start because of a fault setting. While it runs, the planned wait. */
  readonly injectedDelay?: number;
  readonly fetchRetries?: number;
  readonly startTime: number;
  readonly endTime?: number;
  readonly error?: string;
  readonly metrics: TaskMetrics;
  readonly shuffleWriter?: string;
  /** Known once its executor has reported. */
  readonly runner?: TaskRunner;
  /** A sentence that says why DuckDB ran all or part of it. */
  readonly whyNotColumnar?: string;
  /** Set if it ran Python: the milliseconds that it waited for its executor's Python to start. */
  readonly pythonStartTime?: number;
  /** Set for a task from a log of Spark's. */
  readonly jvm?: JvmMetrics;
}

/** What a task on a cluster has, and one of ours lacks. */
export interface JvmMetrics {
  readonly host: string;
  /** Spark has more levels than `TaskRecord.locality`. */
  readonly locality: string;
  readonly runTime: number;
  readonly cpuTime: number;
  readonly gcTime: number;
  readonly fetchWaitTime: number;
  readonly schedulerDelay: number;
  /** The size in memory of what `spillBytes` measures on disk. */
  readonly memorySpillBytes: number;
  readonly outputBytes: number;
}

export interface TaskMetrics {
  readonly inputRows: number;
  readonly inputBytes: number;
  readonly outputRows: number;
  readonly shuffleReadRows: number;
  readonly shuffleReadBytes: number;
  /** Of the rows read, those that another executor wrote. */
  readonly shuffleRemoteRows: number;
  /** Of the rows read, those that the task found in a SharedArrayBuffer. */
  readonly shuffleSharedRows: number;
  readonly shuffleWriteRows: number;
  readonly shuffleWriteBytes: number;
  readonly spillBytes: number;
  /** The buffers and files that it made for its shuffle output. */
  readonly blocksWritten: number;
  readonly recordsSorted: number;
  readonly bufferFlushes: number;
  readonly fetchRounds: number;
  /** Cached blocks and broadcasts that it evicted from memory. */
  readonly evictions: number;
  /** Partitions of a cache that it computed, for the first time or again. */
  readonly partitionsComputed: number;
  /** Table files and cached partitions that it read from disk. */
  readonly partitionLoads: number;
  /** 0 if the task did all its work on Arrow columns. */
  readonly duckdbStatements: number;
  readonly peakFetchedBytes: number;
  readonly peakExecutionMemory: number;
  /** The size of its executor's WebAssembly heap when it ended. */
  readonly heapBytes: number;
  /** The functions that came with the task, and the values that they were given. */
  readonly closureBytes: number;
  /** The broadcast variables that the task had to fetch, being the first on its executor to need them. */
  readonly broadcastBytes: number;
}

export interface ExecutorRecord {
  readonly executorId: number;
  readonly status: 'starting' | 'alive' | 'dead';
  readonly addTime: number;
  readonly removeTime?: number;
  readonly removeReason?: string;
}
