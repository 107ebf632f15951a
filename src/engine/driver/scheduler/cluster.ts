// All that the SQL layer asks of the scheduler.
import type { Settings } from '../../core/settings/settings';
import type { Batch } from '../../batch/batch';
import type { StorageLevel } from '../../contract/storage-level';
import type { FileLayout, ShuffleLayout, StageSpec, WrittenFile } from '../../contract/stage';

export interface Cluster {
  /** Executors wanted, each with one core: Spark's total cores. */
  readonly cores: number;
  /** Applies the cluster-wide settings, such as dynamic allocation. Starting a job does so too. */
  configure(settings: Settings): void;
  /** Without a number, goes back to the default. */
  resize(executors?: number): void;
  /** Terminates its worker. Another takes its place. */
  killExecutor(executorId: number): void;
  startJob(options: JobOptions): Job;
  broadcast(batch: Batch): Broadcast;
  /** Makes an id for `CachedInput`s. Releasing it drops its partitions from every executor. */
  createCache(name: string, level?: StorageLevel): Cache;
  /** Settles once the copies of cached partitions that are on their way to other executors have arrived. */
  replicated(): Promise<void>;
}

export interface JobOptions {
  readonly description: string;
  /** The caller's tag for related jobs, such as a cell's run. */
  readonly group?: string;
  readonly queryId?: number;
  readonly settings: Settings;
  /** Aborting rejects every pending call of the job with a `cancelled` error. */
  readonly signal?: AbortSignal;
  /** Leaves no trace in the event log: for reading the system tables, and for queries that the planner runs. */
  readonly silent?: boolean;
  /**
   * Receives the updates of each attempt that counts, as in Spark: once for each partition of a final stage, and
   * for every successful run of a map task, recomputation included. Throwing fails the stage.
   */
  readonly onAccumulatorUpdates?: (updates: unknown) => void;
}

/** Stages of one job may run at the same time. Each call settles when its stage's last task has. */
export interface Job {
  shuffle(stage: StageSpec, layout: ShuffleLayout): Promise<StageResult<Shuffle>>;
  /** One batch for each task, in partition order. */
  collect(stage: StageSpec): Promise<StageResult<Batch[]>>;
  /** Files in partition order, stored but part of no table until the catalog commits them. */
  write(stage: StageSpec, layout: FileLayout): Promise<StageResult<WrittenFile[]>>;
  /** Closes the job's record, and cancels whatever still runs. */
  end(error?: unknown): void;
}

export interface StageResult<T> {
  readonly stageId: number;
  readonly output: T;
  /** The totals of the statements' row counters over the successful tasks, by counter id. */
  readonly rowCounts: ReadonlyMap<number, number>;
}

export interface Shuffle {
  readonly shuffleId: number;
  /** Measured sizes, by map and then by reducer. */
  readonly blockBytes: readonly ArrayLike<number>[];
  readonly blockRows: readonly ArrayLike<number>[];
  /** Frees the blocks. Until then any job may read them, and lost ones are computed again. */
  release(): void;
}

export interface Broadcast {
  readonly broadcastId: number;
  release(): void;
}

export interface Cache {
  readonly cacheId: number;
  /** Measured over the partitions computed so far. */
  size(): { readonly partitions: number; readonly rows: number; readonly bytes: number };
  release(): void;
}
