// What the driver and an executor say to each other. All of it is plain data.
import type { Columnar } from './steps';
import type { Reason } from '../core/reason';
import type { MemoryRegions } from '../core/settings/memory-regions';
import type { Batch } from '../batch/batch';
import type { DataType } from '../core/types';
import type { ErrorKind } from '../core/errors';
import type { TaskMetrics, TaskRunner } from './events';
import type { Program } from './rdd/program';
import type {
  WrittenFile,
  Direct,
  Division,
  FileInput,
  FileLayout,
  RowsInput,
  ShuffleLayout,
  SourceInput,
  WriterName,
} from './stage';
import type { MapOutput, StoredBlock } from './shuffle-blocks';
import type { StorageLevel } from './storage-level';

/** The driver calls `run` and `drop` only while no task is running. */
export interface ExecutorApi {
  start(options: ExecutorOptions): void;
  /** Settles once a task cannot go on without DuckDB. */
  wantsDuckdb(): Promise<void>;
  openDuckdb(module: WebAssembly.Module): Promise<void>;
  /** Settles when a task needs Python and the executor has not got its files. */
  wantsPython(): Promise<void>;
  /** Takes what `Platform.pythonFiles` gave, or why it failed. */
  openPython(outcome: { readonly files: unknown } | { readonly failure: string }): void;
  /** It first drops the blocks with these keys. */
  run(request: TaskRequest, dropped?: readonly string[]): Promise<TaskReport>;
  /** Makes the running task fail at its next pause. */
  cancel(): void;
  /** The answer is the heartbeat. */
  heartbeat(): void;
  holdLifeLock(): Promise<string | undefined>;
  drop(blockKeys: readonly string[]): void;
  /** May come at any time. Undefined if there was no room. */
  replicate(replica: Replica): Promise<BlockStatus | undefined>;
}

export interface ExecutorOptions {
  readonly executorId: number;
  readonly sharedMemory: boolean;
  /** Where the table files are. */
  readonly storeAddress: string;
}

export interface TaskRequest {
  readonly fragment: ResolvedTask;
  readonly output: TaskOutput;
  readonly memory: MemoryPlan;
  readonly faults?: TaskFaults;
}

/** What a task may use. It comes with each task, since each session has settings of its own. */
export interface MemoryPlan {
  readonly regions: MemoryRegions;
  readonly fileBuffer: number;
  readonly maxSizeInFlight: number;
  /** How much shuffle output it may leave in memory. */
  readonly outputRoom: number;
  /** Start the ids of the files of this attempt, and of those that go with the executor. */
  readonly taskFiles: string;
  readonly executorFiles: string;
  /** How errors name the stage. */
  readonly stage: string;
}

/** A cached partition on its way to other executors. */
export interface Replica {
  readonly key: string;
  readonly level: StorageLevel;
  readonly types: readonly DataType[];
  readonly buffer: ArrayBufferLike;
  readonly rows: number;
  readonly regions: MemoryRegions;
  readonly executorFiles: string;
}

/** A `Fragment` with the rows that the executor cannot get by itself. */
export interface ResolvedFragment {
  readonly sql: string;
  readonly types: readonly DataType[];
  readonly inputs: readonly ResolvedInput[];
  readonly division?: Division;
  readonly direct?: Direct;
  readonly columnar?: Columnar;
  readonly repeatsSteps?: boolean;
}

export interface ResolvedProgram {
  readonly program: Program;
  readonly types: readonly DataType[];
  readonly inputs: readonly ResolvedInput[];
  readonly queries: readonly { readonly relation: string; readonly compute: ResolvedFragment }[];
}

export type ResolvedTask = ResolvedFragment | ResolvedProgram;

export type ResolvedInput =
  FileInput | SourceInput | RowsInput | ResolvedShuffle | ResolvedBroadcast | ResolvedCache;

export interface ResolvedShuffle {
  readonly kind: 'shuffle';
  readonly relation: string;
  readonly types: readonly DataType[];
  /** Those with rows, in map order, each with the executor that wrote it. */
  readonly blocks: readonly (StoredBlock & { readonly owner: number })[];
}

export interface ResolvedBroadcast {
  readonly kind: 'broadcast';
  readonly relation: string;
  readonly key: string;
  readonly types: readonly DataType[];
  /** A packed batch, unless the executor has the rows already. */
  readonly content?: ArrayBufferLike;
}

export interface ResolvedCache {
  readonly kind: 'cached';
  readonly relation: string;
  readonly key: string;
  readonly level: StorageLevel;
  /** Absent when the executor has the partition. */
  readonly compute?: ResolvedTask;
}

export type TaskOutput =
  | { readonly kind: 'collect'; readonly maxBytes: number }
  | {
      readonly kind: 'shuffle';
      readonly layout: ShuffleLayout;
      readonly shuffleId: number;
      readonly writer: WriterName;
      /** Takes over in a task that meets an object, since JavaScript records have no type to choose by beforehand. */
      readonly writerForObjects?: WriterName;
    }
  | {
      readonly kind: 'write';
      readonly layout: FileLayout;
      readonly filePrefix: string;
      readonly keep: boolean;
    };

export type TaskResult =
  | { readonly kind: 'collect'; readonly batch: Batch }
  | { readonly kind: 'shuffle'; readonly output: MapOutput }
  | { readonly kind: 'write'; readonly files: WrittenFile[] };

export interface TaskFailure {
  readonly kind: 'failure';
  readonly errorKind: ErrorKind;
  readonly reason: Reason;
  /** The executor's DuckDB can run nothing more. */
  readonly fatal: boolean;
  /** Another attempt may succeed, as after an error in user code. Otherwise the job fails at once. */
  readonly retryable?: boolean;
  /** A shuffle block could not be had, which is no fault of the task. */
  readonly fetchFailed?: boolean;
}

export interface TaskReport {
  readonly runner: TaskRunner;
  /** A sentence that says why steps that were planned left the task to DuckDB. */
  readonly fallback?: string;
  readonly outcome: TaskResult | TaskFailure;
  readonly duration: number;
  readonly metrics: TaskMetrics;
  readonly rowCounts: ReadonlyMap<number, number>;
  /** What the task added to accumulators. The scheduler passes it on unread. */
  readonly pythonStartTime?: number;
  readonly accumulatorUpdates?: unknown;
  readonly injectedDelay?: number;
  readonly fetchRetries?: number;
  /** The status of each block that the task added or moved, by key, and undefined for each that it evicted. */
  readonly blockChanges: ReadonlyMap<string, BlockStatus | undefined>;
  readonly replicas?: readonly Replica[];
}

export interface BlockStatus {
  readonly rows: number;
  readonly bytes: number;
  /** Of a file that a scan by buckets loaded. */
  readonly bucket?: string;
  /** Absent for the executor's own memory. */
  readonly location?: 'disk' | 'shared memory';
}

export const NO_METRICS: TaskMetrics = {
  inputRows: 0,
  inputBytes: 0,
  outputRows: 0,
  shuffleReadRows: 0,
  shuffleReadBytes: 0,
  shuffleRemoteRows: 0,
  shuffleSharedRows: 0,
  shuffleWriteRows: 0,
  shuffleWriteBytes: 0,
  spillBytes: 0,
  blocksWritten: 0,
  recordsSorted: 0,
  bufferFlushes: 0,
  fetchRounds: 0,
  evictions: 0,
  partitionsComputed: 0,
  partitionLoads: 0,
  duckdbStatements: 0,
  peakFetchedBytes: 0,
  peakExecutionMemory: 0,
  heapBytes: 0,
  closureBytes: 0,
  broadcastBytes: 0,
};

// The keys of the blocks that an executor holds between tasks.

export function fileKey(fileId: string): string {
  return `file:${fileId}`;
}

export function broadcastKey(broadcastId: number): string {
  return `broadcast:${broadcastId}`;
}

export function cacheKey(cacheId: number, partition: number | '' = ''): string {
  return `cache:${cacheId}:${partition}`;
}

export function shuffleGroupKey(shuffleId: number): string {
  return `shuffle:${shuffleId}`;
}

export function parseBlockKey(key: string): { readonly kind: string; readonly id: string } {
  const [kind, id] = key.split(':');
  return { kind, id };
}

export interface TaskFaults {
  /** Milliseconds to stand still before the work. */
  readonly stall: number;
  /** The attempt fails once its work is done, so that there is output to throw away. */
  readonly throws: boolean;
  /** A block that the task needs and cannot have. */
  readonly fetch?:
    | { readonly kind: 'lost'; readonly shuffleId: number; readonly map: number }
    | {
        readonly kind: 'outage';
        readonly executorId: number;
        readonly until: number;
        readonly maxRetries: number;
        readonly retryWait: number;
      };
}
