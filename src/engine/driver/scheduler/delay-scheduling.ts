import type { Settings } from '../../core/settings/settings';
import type { TaskRecord } from '../../contract/events';
import { placeOf, type Holder, type Preferences } from './locality';
import { timerDelay } from './timers';

export interface Placement {
  readonly index: number;
  readonly locality: TaskRecord['locality'];
}

type Level = 'process' | 'node';

/** Chooses a stage's task for a free executor, and leaves the executor idle for a while rather than move data. */
export class DelayScheduling {
  readonly #waits: Record<Level, number>;
  readonly #timers = new Map<Level, ReturnType<typeof setTimeout>>();

  constructor(
    settings: Settings,
    private readonly wake: () => void,
  ) {
    this.#waits = {
      process: settings.get('spark.locality.wait.process') ?? settings.get('spark.locality.wait'),
      node: settings.get('spark.locality.wait.node'),
    };
  }

  choose(pending: readonly Preferences[], executor: Holder, all: readonly Holder[]): Placement | undefined {
    let nodeLocal: number | undefined;
    let unclaimed: number | undefined;
    // The last task is the one that its own executor would have reached last.
    const last = new Map<Level, number>();
    for (const [index, task] of pending.entries()) {
      const place = placeOf(task, executor, all);
      if (place === 'process here') return { index, locality: 'PROCESS_LOCAL' };
      if (place === 'node here') nodeLocal ??= index;
      else if (place === 'no preference') unclaimed ??= index;
      else last.set(place === 'process elsewhere' ? 'process' : 'node', index);
    }
    if (nodeLocal !== undefined) return { index: nodeLocal, locality: 'NODE_LOCAL' };
    if (unclaimed !== undefined) return { index: unclaimed, locality: 'PROCESS_LOCAL' };
    for (const [level, index] of last) {
      if (this.#waits[level] === 0) return { index, locality: 'ANY' };
      this.#startWait(level);
    }
    return undefined;
  }

  stop(): void {
    for (const timer of this.#timers.values()) clearTimeout(timer);
  }

  /** Spark restarts the wait at every local launch. With few cores that could idle one for a whole stage. */
  #startWait(level: Level): void {
    if (this.#timers.has(level)) return;
    const end = (): void => {
      this.#waits[level] = 0;
      this.wake();
    };
    this.#timers.set(level, setTimeout(end, timerDelay(this.#waits[level])));
  }
}
