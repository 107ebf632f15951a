/** An executor that answered this recently is not sent a heartbeat before a call, which halves the messages. */
const JUST_HEARD_MS = 100;

/**
 * How long one executor has been silent. The driver asks for each heartbeat, since timers in a hidden tab are
 * throttled and messages are not.
 */
export class Heartbeat {
  /** Its heartbeats are ignored until this time, which simulates a GC pause. */
  pausedUntil = 0;
  #silence = 0;
  #unanswered = 0;
  #calls = 0;
  #heardAt = -Infinity;

  constructor(private readonly ask: () => Promise<void> | undefined) {}

  /**
   * An executor has one thread, so it cannot answer from inside DuckDB or user code. Silence therefore does not
   * count during a call, provided that the executor was responsive when the call began: it had just answered, or
   * it answers a heartbeat sent ahead of the call.
   */
  async during<T>(call: () => Promise<T>): Promise<T> {
    const responsive = performance.now() - this.#heardAt < JUST_HEARD_MS;
    const started = (responsive ? Promise.resolve() : this.#request()).then(() => this.#calls++);
    try {
      const result = await call();
      this.#heardAt = performance.now();
      return result;
    } finally {
      void started.then(() => this.#calls--);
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
    // A failed request stays unanswered, and so leads to the timeout.
    await this.ask()?.then(
      () => this.#unanswered--,
      () => undefined,
    );
  }
}
