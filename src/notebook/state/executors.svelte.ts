import type { EngineEvent, ExecutorRecord } from '../../engine';
import type { Shufflebook } from '../../host/api';
import { toProblem } from '../common/problem';

/** The executors that are starting or alive, and what the user can do to them. */
export class Executors {
  live = $state.raw<readonly ExecutorRecord[]>([]);
  /** The value of `spark.executor.instances`. */
  wanted = $state(0);
  problem = $state<string>();

  constructor(private readonly engine: Shufflebook) {}

  /** Returns a function that stops watching. */
  watch(): () => void {
    // Events arrive before the result of a later call, so the log's answer is never the older one.
    const unsubscribe = this.engine.subscribe((events) => this.#add(events));
    void this.#attempt(async () => this.#add(await this.engine.events('')));
    return unsubscribe;
  }

  kill(executorId: number): Promise<void> {
    return this.#attempt(() => this.engine.killExecutor(executorId));
  }

  resize(change: number): Promise<void> {
    this.wanted += change;
    return this.#attempt(() => this.engine.resize(this.wanted));
  }

  #add(events: readonly EngineEvent[]): void {
    const changed = events.flatMap((event) => (event.kind === 'executor' ? [event.record] : []));
    if (changed.length === 0) return;
    const all = [...this.live, ...changed];
    this.live = all
      .filter((record) => record === all.findLast(({ executorId }) => executorId === record.executorId))
      .filter(({ status }) => status !== 'dead')
      .sort((a, b) => a.executorId - b.executorId);
    void this.#attempt(async () => void (this.wanted = (await this.engine.status()).executors));
  }

  async #attempt(work: () => Promise<void>): Promise<void> {
    try {
      await work();
      this.problem = undefined;
    } catch (error) {
      this.problem = toProblem(error).message;
    }
  }
}
