import type { Settings } from '../../core/settings/settings';
import { parseBlockKey } from '../../contract/executor-protocol';
import { now } from '../../core/clock';
import type { BlockTracker } from './block-tracker';
import type { ExecutorHandle } from './executor-handle';
import type { ExecutorPool } from './executor-pool';
import type { TaskScheduler } from './task-scheduler';

const CHECK_EVERY_MS = 100;

/**
 * Spark's ExecutorAllocationManager. While tasks are backlogged it requests 1, 2, 4 and so on more executors, and it
 * removes those that have been idle for their timeout. With dynamic allocation off, the pool has a fixed size.
 */
export class DynamicAllocation {
  #timer?: ReturnType<typeof setInterval>;
  #limits?: { settings: Settings; min: number; max: number };
  #backlogSince?: number;
  #executorsToAdd = 1;

  constructor(
    private readonly pool: ExecutorPool,
    private readonly scheduler: TaskScheduler,
    private readonly tracker: BlockTracker,
  ) {}

  configure(settings: Settings, instances: number, defaultMax: number): void {
    if (!settings.get('spark.dynamicAllocation.enabled')) {
      this.stop();
      this.pool.resize(instances);
      return;
    }
    const wanted = settings.get('spark.dynamicAllocation.minExecutors');
    const max =
      settings.get('spark.dynamicAllocation.maxExecutors') ?? Math.max(instances, defaultMax, wanted);
    const min = Math.min(wanted, max);
    this.pool.resize(Math.max(min, Math.min(max, this.pool.size)));
    this.#limits = { settings, min, max };
    this.#timer ??= setInterval(() => {
      this.checkBacklog();
      this.#removeIdleExecutors();
    }, CHECK_EVERY_MS);
  }

  stop(): void {
    clearInterval(this.#timer);
    this.#timer = this.#limits = this.#backlogSince = undefined;
  }

  /** A backlog can come and go between two ticks of the timer, so the scheduler calls this too. */
  checkBacklog(): void {
    if (!this.#limits) return;
    const { settings, max } = this.#limits;
    const { pending, running } = this.scheduler.load();
    const { size } = this.pool;
    const needed = Math.min(max, pending + running);
    if (pending === 0 || size >= needed) {
      this.#backlogSince = undefined;
      this.#executorsToAdd = 1;
      return;
    }
    this.#backlogSince ??= now();
    const timeout = settings.get('spark.dynamicAllocation.schedulerBacklogTimeout');
    if (size > 0 && now() - this.#backlogSince < timeout) return;
    this.pool.resize(Math.min(needed, size + this.#executorsToAdd));
    this.#executorsToAdd *= 2;
    this.#backlogSince = now();
  }

  #removeIdleExecutors(): void {
    if (!this.#limits || this.scheduler.load().pending > 0) return;
    const { settings, min } = this.#limits;
    for (const executor of this.pool.executors) {
      if (
        this.pool.size > min &&
        executor.free &&
        now() - executor.idleSince >= this.#idleTimeout(executor, settings)
      ) {
        this.pool.release(executor, 'it was idle (dynamic allocation)');
      }
    }
  }

  /** Without the external shuffle service, an executor that holds map outputs is never removed. */
  #idleTimeout({ id, heldBlocks }: ExecutorHandle, settings: Settings): number {
    const servesBlocks =
      !settings.get('spark.shuffle.service.enabled') &&
      this.tracker.shuffles.some(({ outputs }) => outputs.some((output) => output?.owner === id));
    if (servesBlocks) return Infinity;
    return [...heldBlocks.keys()].some((key) => parseBlockKey(key).kind === 'cache')
      ? (settings.get('spark.dynamicAllocation.cachedExecutorIdleTimeout') ?? Infinity)
      : settings.get('spark.dynamicAllocation.executorIdleTimeout');
  }
}
