import type { Settings } from '../../core/settings/settings';
import type { TaskRecord } from '../../contract/events';
import { localityOf, type ExecutorView, type PreferredLocations } from './locality';
import { timerDelay } from './timers';

export interface Placement {
  readonly index: number;
  readonly locality: TaskRecord['locality'];
}

type Level = 'process' | 'node';

/**
 * Delay scheduling chooses the most local pending task for a free executor. If every task prefers another executor,
 * it declines the offer until `spark.locality.wait` has passed, since waiting is often cheaper than moving the data.
 */
export class DelayScheduling {
  readonly #waits: Record<Level, number>;
  readonly #timers = new Map<Level, ReturnType<typeof setTimeout>>();

  constructor(
    settings: Settings,
    private readonly reviveOffers: () => void,
  ) {
    this.#waits = {
      process: settings.get('spark.locality.wait.process') ?? settings.get('spark.locality.wait'),
      node: settings.get('spark.locality.wait.node'),
    };
  }

  choose(
    pending: readonly PreferredLocations[],
    executor: ExecutorView,
    all: readonly ExecutorView[],
  ): Placement | undefined {
    let nodeLocal: number | undefined;
    let noPreference: number | undefined;
    // Of the tasks that prefer another executor, take the last, which would have waited longest there.
    const last = new Map<Level, number>();
    for (const [index, task] of pending.entries()) {
      const where = localityOf(task, executor, all);
      if (where === 'process here') return { index, locality: 'PROCESS_LOCAL' };
      if (where === 'node here') nodeLocal ??= index;
      else if (where === 'no preference') noPreference ??= index;
      else last.set(where === 'process elsewhere' ? 'process' : 'node', index);
    }
    if (nodeLocal !== undefined) return { index: nodeLocal, locality: 'NODE_LOCAL' };
    if (noPreference !== undefined) return { index: noPreference, locality: 'PROCESS_LOCAL' };
    for (const [level, index] of last) {
      if (this.#waits[level] === 0) return { index, locality: 'ANY' };
      this.#startWait(level);
    }
    return undefined;
  }

  stop(): void {
    for (const timer of this.#timers.values()) clearTimeout(timer);
  }

  /**
   * The wait runs once for each task set. Spark restarts it at every local launch, which could idle
   * one of few cores for a whole stage.
   */
  #startWait(level: Level): void {
    if (this.#timers.has(level)) return;
    const end = (): void => {
      this.#waits[level] = 0;
      this.reviveOffers();
    };
    this.#timers.set(level, setTimeout(end, timerDelay(this.#waits[level])));
  }
}
