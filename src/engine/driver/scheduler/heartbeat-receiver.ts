import type { Settings } from '../../core/settings/settings';
import { now } from '../../core/clock';
import type { ExecutorPool } from './executor-pool';
import { timerDelay } from './timers';

/** Removes executors that have been silent for `spark.network.timeout`. */
export class HeartbeatReceiver {
  #timer?: ReturnType<typeof setInterval>;
  #interval = 0;
  #timeout = 0;

  constructor(private readonly pool: ExecutorPool) {}

  configure(settings: Settings): void {
    this.#timeout = settings.get('spark.network.timeout');
    // One late heartbeat must never be enough.
    const interval = timerDelay(
      Math.min(settings.get('spark.executor.heartbeatInterval'), this.#timeout / 4),
    );
    if (interval === this.#interval) return;
    this.#interval = interval;
    this.stop();
    this.#timer = setInterval(() => this.#check(), interval);
  }

  stop(): void {
    clearInterval(this.#timer);
  }

  #check(): void {
    for (const executor of this.pool.executors) {
      if (executor.record.status !== 'alive') continue;
      if (executor.heartbeat.tick(this.#interval, now()) >= this.#timeout) {
        executor.kill(`it sent no heartbeat for ${this.#timeout} ms (spark.network.timeout)`);
      }
    }
  }
}
