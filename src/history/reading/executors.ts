// Follows a log's executors.
import type { LoggedExecutor } from '../contract/api';
import { fieldsOf, intOf, textOf, timeOf, wholeOf, type Fields } from './fields';
import { safeText } from './secrets';
import { MAX_ERROR_LENGTH, noTotals, type Totals } from './tasks';

type Executor = { -readonly [Key in keyof LoggedExecutor]: LoggedExecutor[Key] } & {
  readonly totals: Totals;
};

export class Executors {
  readonly #byName = new Map<string, Executor>();
  #unnumbered = 0;

  /** Any event that names an executor makes it known. */
  named(id: unknown, host?: unknown, time?: unknown): Executor {
    const name = textOf(id);
    let executor = this.#byName.get(name);
    if (!executor) {
      const executorId = /^(0|[1-9]\d{0,8})$/.test(name) ? Number(name) : -++this.#unnumbered;
      const rest = { host: '', cores: 0, addTime: 0, peakHeapBytes: 0, totals: noTotals() };
      this.#byName.set(name, (executor = { executorId, name, status: 'alive', ...rest }));
    }
    executor.host ||= textOf(host);
    executor.addTime ||= timeOf(time) ?? 0;
    return executor;
  }

  add(event: Fields): void {
    const info = fieldsOf(event['Executor Info']);
    this.named(event['Executor ID'], info.Host, event.Timestamp).cores = intOf(info['Total Cores']);
  }

  remove(event: Fields): void {
    const executor = this.named(event['Executor ID']);
    executor.status = 'dead';
    executor.removeTime = timeOf(event.Timestamp);
    executor.removeReason = safeText(event['Removed Reason'], MAX_ERROR_LENGTH);
  }

  measure(id: unknown, metrics: unknown): void {
    const executor = this.named(id);
    executor.peakHeapBytes = Math.max(executor.peakHeapBytes, wholeOf(fieldsOf(metrics).JVMHeapMemory));
  }

  records(): LoggedExecutor[] {
    return [...this.#byName.values()].sort((a, b) => a.executorId - b.executorId);
  }
}
