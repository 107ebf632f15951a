import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import type { EventLog } from '../events/event-log';
import type { ExecutorRecord } from '../../contract/events';
import type { Platform } from './platform';
import { ExecutorHandle } from './executor-handle';
import { firstIdle } from './first-idle';

export interface PoolListener {
  ready(): void;
  lost(executorId: number): void;
  /** No executor is left, and none would start. */
  exhausted(error: ShufflebookError): void;
}

/** Keeps a number of executors alive, replacing those that die. */
export class ExecutorPool {
  readonly #executors = new Set<ExecutorHandle>();
  #duckdb?: Promise<WebAssembly.Module>;
  #duckdbDue?: Promise<void>;
  #nextId = 0;
  #failedStarts = 0;
  #closed = false;

  constructor(
    public size: number,
    private readonly platform: Platform,
    private readonly storeAddress: string,
    private readonly log: EventLog,
    private readonly listener: PoolListener,
  ) {
    if (platform.duckdbCanWait) this.#duckdbDue = firstIdle(log);
  }

  /** Those that are starting or alive. */
  get executors(): ExecutorHandle[] {
    return [...this.#executors];
  }

  /** Starts executors if there are none: at first, and when all have failed to start and more work comes. */
  ensureStarted(): void {
    if (this.#executors.size > 0 || this.#closed) return;
    this.#failedStarts = 0;
    this.#fill();
  }

  /** When shrinking, it removes starting executors first, then idle ones, the newest first. A busy one finishes its task. */
  resize(size: number): void {
    if (size === this.size || this.#closed) return;
    this.size = size;
    const cost = ({ record, free }: ExecutorHandle): number =>
      record.status === 'starting' ? 0 : free ? 1 : 2;
    const active = this.#active().sort((a, b) => cost(b) - cost(a) || a.id - b.id);
    for (const executor of active.slice(size)) executor.decommission('the pool was made smaller');
    this.#fill();
  }

  /** Makes the pool smaller by this executor. */
  release(executor: ExecutorHandle, reason: string): void {
    this.size--;
    executor.decommission(reason);
  }

  drop(matches: (blockKey: string) => boolean): void {
    for (const executor of this.#executors) executor.drop(matches);
  }

  async close(): Promise<void> {
    this.#closed = true;
    const { executors } = this;
    for (const executor of executors) executor.kill('the engine was closed');
    await Promise.all(executors.map((executor) => executor.terminated));
  }

  #active(): ExecutorHandle[] {
    return this.executors.filter((executor) => executor.decommissionReason === undefined);
  }

  #fill(): void {
    for (let count = this.#active().length; count < this.size; count++) this.#spawn();
  }

  #spawn(): void {
    const executor = new ExecutorHandle(this.#nextId++, (changed, before) => this.#changed(changed, before));
    this.#executors.add(executor);
    this.log.emit({ kind: 'executor', record: executor.record });
    const { platform, storeAddress } = this;
    const options = { executorId: executor.id, sharedMemory: platform.sharedMemory, storeAddress };
    void executor.start(platform, options, () => this.#compileDuckdb(), this.#duckdbDue);
  }

  #compileDuckdb(): Promise<WebAssembly.Module> {
    this.#duckdbDue = undefined;
    this.#duckdb ??= this.platform.compileDuckdb().catch((error: unknown) => {
      this.#duckdb = undefined;
      throw error;
    });
    return this.#duckdb;
  }

  #changed(executor: ExecutorHandle, before: ExecutorRecord['status']): void {
    const { record } = executor;
    this.log.emit({ kind: 'executor', record });
    if (record.status === 'alive') {
      this.#failedStarts = 0;
      this.listener.ready();
      return;
    }
    this.#executors.delete(executor);
    if (this.#closed) return;
    if (executor.lossReason === 'released') {
      // Tasks may have been waiting for its data.
      this.listener.ready();
      return;
    }
    this.listener.lost(executor.id);
    const failedToStart = before === 'starting' && executor.lossReason === 'crashed';
    if (!failedToStart || ++this.#failedStarts <= this.size) this.#fill();
    else if (this.#executors.size === 0) {
      this.listener.exhausted(
        new ShufflebookError(
          'execution',
          reason('NO_EXECUTOR', 'No executor could start: {cause}', {
            cause: String(record.removeReason),
          }),
        ),
      );
    }
  }
}
