import type { Settings } from '../../core/settings/settings';
import type { Batch } from '../../batch/batch';
import { batchBytes } from '../../batch/layout';
import { isShareable } from '../../batch/shared-batch';
import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import {
  broadcastKey,
  cacheKey,
  fileKey,
  parseBlockKey,
  shuffleGroupKey,
  type BlockStatus,
} from '../../contract/executor-protocol';
import type { EventLog } from '../events/event-log';
import type { StorageUse } from '../events/system-tables';
import type { Platform } from './platform';
import { packBatch } from '../../batch/block';
import type { StorageLevel } from '../../contract/storage-level';
import type { Store } from '../../storage/store';
import type { TableInfo } from '../../contract/catalog';
import type { StoredCatalog } from '../../storage/stored-catalog';
import { BlockTracker } from './block-tracker';
import type { Broadcast, Cache, Cluster, Job, JobOptions } from './cluster';
import { ClusterMemory } from './cluster-memory';
import { DynamicAllocation } from './dynamic-allocation';
import { ExecutorPool } from './executor-pool';
import { engineClosed } from '../../contract/failures';
import { HeartbeatReceiver } from './heartbeat-receiver';
import { ActiveJob } from './active-job';
import { storageUse, totalSize } from './storage-use';
import { TaskScheduler } from './task-scheduler';

/** A larger broadcast is copied to each executor: unused shared memory does not trigger garbage collection. */
const MAX_SHARED_BYTES = 4 * 2 ** 20;

/** The cluster whose executors are workers. Jobs may be started while they still boot. */
export class WorkerCluster implements Cluster {
  readonly #pool: ExecutorPool;
  readonly #scheduler: TaskScheduler;
  readonly #tracker = new BlockTracker((shuffleId, filePrefixes) => {
    for (const prefix of filePrefixes) this.catalog.discard(prefix);
    this.#pool.drop((key) => key === shuffleGroupKey(shuffleId));
  });
  readonly #memory: ClusterMemory;
  readonly #jobs = new Set<ActiveJob>();
  readonly #counts = { job: 0, stage: 0, task: 0, silent: 0, cache: 0 };
  readonly #heartbeats: HeartbeatReceiver;
  readonly #allocation: DynamicAllocation;
  readonly #defaultCores: number;
  /** Those of the newest job or SET. Cluster-wide settings are read from them. */
  #settings: Settings;
  #closed = false;
  cores: number;

  constructor(
    settings: Settings,
    private readonly platform: Platform,
    private readonly store: Store,
    private readonly catalog: StoredCatalog,
    private readonly log: EventLog,
  ) {
    this.#settings = settings;
    this.#defaultCores = Math.min(8, Math.max(2, platform.cores || 2));
    this.cores = settings.get('spark.executor.instances') ?? this.#defaultCores;
    this.#memory = new ClusterMemory({
      tracker: this.#tracker,
      sharedMemory: platform.sharedMemory,
      fileOwner: store.owner,
      executors: () => this.#pool.executors,
      discardFiles: (prefix) => catalog.discard(prefix),
    });
    log.subscribe(({ kind, record }) => {
      if (kind === 'executor' && record.status === 'dead') this.#memory.executorLost(record.executorId);
    });
    this.#pool = new ExecutorPool(this.cores, platform, store.address, log, {
      ready: () => this.#scheduler.reviveOffers(),
      lost: (executorId) => {
        if (!this.#settings.get('spark.shuffle.service.enabled'))
          this.#tracker.removeOutputsOnExecutor(executorId);
        this.#scheduler.reviveOffers();
      },
      exhausted: (error) => this.#scheduler.abortAll(error),
    });
    this.#scheduler = new TaskScheduler(this.#pool, () => this.#allocation.checkBacklog());
    catalog.onRetire((fileIds) => {
      const keys = new Set(fileIds.map(fileKey));
      this.#pool.drop((key) => keys.has(key));
    });
    this.#heartbeats = new HeartbeatReceiver(this.#pool);
    this.#allocation = new DynamicAllocation(this.#pool, this.#scheduler, this.#tracker);
    this.configure(settings);
    this.#pool.ensureStarted();
  }

  configure(settings: Settings): void {
    if (this.#closed) return;
    this.#settings = settings;
    this.#heartbeats.configure(settings);
    this.#allocation.configure(settings, this.cores, this.#defaultCores);
  }

  resize(executors = this.#defaultCores): void {
    this.cores = executors;
    this.#pool.resize(executors);
    this.configure(this.#settings);
  }

  killExecutor(executorId: number): void {
    const { executors } = this.#pool;
    const executor = executors.find(({ id }) => id === executorId);
    if (!executor) {
      const live = executors.map(({ id }) => id).join(', ') || 'none';
      throw new ShufflebookError(
        'parameter',
        reason('EXECUTOR_NOT_FOUND', 'There is no live executor {executorId}. Live executors: {live}.', {
          executorId,
          live,
        }),
      );
    }
    executor.remove('killed', 'it was killed by the user');
  }

  startJob(options: JobOptions): Job {
    if (!options.silent) this.configure(options.settings);
    const job = new ActiveJob(options, {
      scheduler: this.#scheduler,
      tracker: this.#tracker,
      memory: this.#memory,
      log: this.log,
      cores: this.cores,
      fileOwner: this.store.owner,
      discardFiles: (prefix) => this.catalog.discard(prefix),
      // Silent jobs count downwards, so that they leave no gaps in the ids that users see.
      nextId: (kind) => (options.silent ? --this.#counts.silent : this.#counts[kind]++),
      ended: (ended) => {
        this.#jobs.delete(ended);
        this.#dropReleasedCaches();
        if (this.#jobs.size === 0) this.#memory.replaceBloated(options.settings);
      },
    });
    this.#jobs.add(job);
    if (this.#closed) job.abort(engineClosed());
    return job;
  }

  broadcast(batch: Batch): Broadcast {
    const types = batch.columns.map(({ type }) => type);
    const shared =
      this.platform.sharedMemory && isShareable(types, batch.length) && batchBytes(batch) <= MAX_SHARED_BYTES;
    return this.#tracker.addBroadcast(packBatch(batch, shared), (id) =>
      this.#pool.drop((key) => key === broadcastKey(id)),
    );
  }

  createCache(name: string, level: StorageLevel = 'MEMORY_AND_DISK'): Cache {
    const cacheId = this.#counts.cache++;
    this.#tracker.caches.set(cacheId, { name, level });
    return {
      cacheId,
      size: () => {
        const heldBlocks = new Map<string, BlockStatus>(
          this.#pool.executors.flatMap((e) => [...e.heldBlocks]),
        );
        return totalSize(
          [...heldBlocks].filter(([key]) => key.startsWith(cacheKey(cacheId))).map(([, size]) => size),
        );
      },
      release: () => {
        this.#tracker.caches.delete(cacheId);
        this.#dropReleasedCaches();
      },
    };
  }

  replicated(): Promise<void> {
    return this.#memory.replicated();
  }

  storageUse(tables: readonly TableInfo[]): StorageUse[] {
    return storageUse(tables, this.#tracker, this.#pool.executors);
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#heartbeats.stop();
    this.#allocation.stop();
    for (const job of this.#jobs) job.abort(engineClosed());
    await this.#pool.close();
  }

  /** Also done after each job, since one that was planned before a release computes the partitions again. */
  #dropReleasedCaches(): void {
    this.#pool.drop((key) => {
      const { kind, id } = parseBlockKey(key);
      return kind === 'cache' && !this.#tracker.caches.has(Number(id));
    });
  }
}
