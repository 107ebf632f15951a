/** An executor that has ended a call within this time is taken to be listening, which spares half the messages. */
const JUST_HEARD_MS = 100;

/**
 * How long one executor has been silent. The driver asks for each heartbeat, since timers in a hidden tab are
 * throttled and messages are not.
 */
export class Heartbeat {
  /** Until this time its answers go unheard, as in a GC pause. */
  pausedUntil = 0;
  #silence = 0;
  #unanswered = 0;
  #calls = 0;
  #heardAt = -Infinity;

  constructor(private readonly ask: () => Promise<void> | undefined) {}

  /**
   * An executor has one thread, so it cannot answer from inside DuckDB or user code. Silence does not count during
   * a call that it has taken up, which it shows by answering the heartbeat sent just ahead of the call,
   * unless it has just been heard from.
   */
  async during<T>(call: () => Promise<T>): Promise<T> {
    const listens = performance.now() - this.#heardAt < JUST_HEARD_MS;
    const taken = (listens ? Promise.resolve() : this.#request()).then(() => this.#calls++);
    try {
      const result = await call();
      this.#heardAt = performance.now();
      return result;
    } finally {
      void taken.then(() => this.#calls--);
    }
  }

  /** Gives the silence so far. It grows by intervals rather than by the clock, which runs on while a tab sleeps. */
  tick(interval: number, time: number): number {
    const silent = time < this.pausedUntil || (this.#unanswered > 0 && this.#calls === 0);
    this.#silence = silent ? this.#silence + interval : 0;
    if (this.#unanswered === 0) void this.#request();
    return this.#silence;
  }

  async #request(): Promise<void> {
    this.#unanswered++;
    // A call that cannot be made is no answer, and the timeout deals with that.
    await this.ask()?.then(
      () => this.#unanswered--,
      () => undefined,
    );
  }
}
