import type { ExecutorPool } from './executor-pool';
import type { TaskSetManager } from './task-set-manager';

/**
 * Makes resource offers: each free executor is afterOffers to the task sets in scheduling order, until one launches a task.
 *
 * In FAIR mode the pool that runs the fewest tasks comes first, and within a pool the oldest job. In FIFO mode every
 * job is in one pool. Silent jobs come before all others, because the planner is waiting for them.
 */
export class TaskScheduler {
  #taskSets: TaskSetManager[] = [];
  /** The pools with work, least recently served first. This breaks ties, which with one executor would starve a pool. */
  #poolsByLastOffer: string[] = [];
  #offersScheduled = false;

  constructor(
    private readonly executorPool: ExecutorPool,
    /** Called after each round of offers, when the tasks that are still pending are the backlog. */
    private readonly afterOffers: () => void,
  ) {}

  /** Settles when the task set has finished. */
  async submitTasks(set: TaskSetManager): Promise<ReadonlyMap<number, number>> {
    this.#taskSets.push(set);
    this.executorPool.ensureStarted();
    this.reviveOffers();
    try {
      return await set.done;
    } finally {
      this.#taskSets = this.#taskSets.filter((other) => other !== set);
      this.#poolsByLastOffer = this.#poolsByLastOffer.filter((pool) =>
        this.#taskSets.some(({ job }) => job.pool === pool),
      );
    }
  }

  /** Starts a round of offers, in a microtask so that it never runs in the middle of a change of state. */
  reviveOffers(): void {
    if (this.#offersScheduled) return;
    this.#offersScheduled = true;
    queueMicrotask(() => {
      this.#offersScheduled = false;
      const executors = this.executorPool.executors.filter((executor) => !executor.decommissionReason);
      for (const executor of executors) {
        const served =
          executor.free && this.#sortedTaskSets().find((set) => set.resourceOffer(executor, executors));
        if (served)
          this.#poolsByLastOffer = [
            ...this.#poolsByLastOffer.filter((pool) => pool !== served.job.pool),
            served.job.pool,
          ];
      }
      this.afterOffers();
    });
  }

  load(): { pending: number; running: number } {
    return {
      pending: this.#taskSets.reduce((sum, set) => sum + set.pending, 0),
      running: this.#taskSets.reduce((sum, set) => sum + set.running, 0),
    };
  }

  abortAll(error: unknown): void {
    for (const set of this.#taskSets) set.abort(error);
  }

  #sortedTaskSets(): TaskSetManager[] {
    const running = new Map<string, number>();
    for (const set of this.#taskSets)
      running.set(set.job.pool, (running.get(set.job.pool) ?? 0) + set.running);
    return this.#taskSets.toSorted(
      ({ job: a }, { job: b }) =>
        Number(b.silent) - Number(a.silent) ||
        (running.get(a.pool) ?? 0) - (running.get(b.pool) ?? 0) ||
        this.#poolsByLastOffer.indexOf(a.pool) - this.#poolsByLastOffer.indexOf(b.pool) ||
        a.jobId - b.jobId,
    );
  }
}
