import type { ExecutorPool } from './executor-pool';
import type { TaskSet } from './task-set';

/**
 * Offers free executors to task sets: silent jobs first, since someone is planning on them, then to the pool that
 * runs the fewest tasks, and within a pool to the oldest job. In FIFO mode every job is in the same pool.
 */
export class TaskScheduler {
  #sets: TaskSet[] = [];
  /** The pools with work, from the one that was served longest ago. Without turns, one executor would starve some. */
  #turns: string[] = [];
  #awake = false;

  constructor(
    private readonly pool: ExecutorPool,
    /** After each round of offers, when the tasks that are still pending are those that must wait. */
    private readonly offered: () => void,
  ) {}

  async run(set: TaskSet): Promise<ReadonlyMap<number, number>> {
    this.#sets.push(set);
    this.pool.revive();
    this.wake();
    try {
      return await set.done;
    } finally {
      this.#sets = this.#sets.filter((other) => other !== set);
      this.#turns = this.#turns.filter((pool) => this.#sets.some(({ job }) => job.pool === pool));
    }
  }

  /** Offers are made in a microtask, so that none begins in the middle of another change. */
  wake(): void {
    if (this.#awake) return;
    this.#awake = true;
    queueMicrotask(() => {
      this.#awake = false;
      const executors = this.pool.executors.filter((executor) => !executor.leaving);
      for (const executor of executors) {
        const served = executor.free && this.#inOrder().find((set) => set.offer(executor, executors));
        if (served)
          this.#turns = [...this.#turns.filter((pool) => pool !== served.job.pool), served.job.pool];
      }
      this.offered();
    });
  }

  load(): { pending: number; running: number } {
    return {
      pending: this.#sets.reduce((sum, set) => sum + set.pending, 0),
      running: this.#sets.reduce((sum, set) => sum + set.running, 0),
    };
  }

  abortAll(error: unknown): void {
    for (const set of this.#sets) set.abort(error);
  }

  #inOrder(): TaskSet[] {
    const running = new Map<string, number>();
    for (const set of this.#sets) running.set(set.job.pool, (running.get(set.job.pool) ?? 0) + set.running);
    return this.#sets.toSorted(
      ({ job: a }, { job: b }) =>
        Number(b.silent) - Number(a.silent) ||
        (running.get(a.pool) ?? 0) - (running.get(b.pool) ?? 0) ||
        this.#turns.indexOf(a.pool) - this.#turns.indexOf(b.pool) ||
        a.jobId - b.jobId,
    );
  }
}
