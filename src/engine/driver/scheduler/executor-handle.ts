import { wrap, type Remote } from 'comlink';
import { reasonText } from '../../core/reason';
import { whenLifeLockFreed } from '../../contract/life-lock';
import type {
  ExecutorApi,
  ExecutorOptions,
  Replica,
  BlockStatus,
  TaskReport,
  TaskRequest,
} from '../../contract/executor-protocol';
import { now } from '../../core/clock';
import type { ExecutorRecord } from '../../contract/events';
import type { Platform, WorkerHandle } from './platform';
import { messageOf } from '../../contract/failures';
import { Heartbeat } from './heartbeat';

/** How long a cancelled task may take to notice before its worker is terminated. */
const CANCEL_GRACE_MS = 600;
/** Requests to drop blocks wait this long, so that they can be sent along with the next task. */
const DROP_DELAY_MS = 50;

/** Only a crash counts against the task that was running. A released executor leaves its map outputs behind. */
export type LossReason = 'crashed' | 'killed' | 'released';

export type AttemptEnd =
  | { readonly kind: 'reported'; readonly report: TaskReport }
  | { readonly kind: 'lost'; readonly reason: string; readonly lossReason: LossReason };

/** The driver's side of one executor. */
export class ExecutorHandle {
  record: ExecutorRecord;
  /** The blocks that it keeps between tasks, by key: table files, cached partitions and broadcasts. */
  readonly heldBlocks = new Map<string, BlockStatus>();
  /** Settles once the worker is gone. */
  terminated: Promise<void> = Promise.resolve();
  readonly heartbeat = new Heartbeat(() => this.#remote?.heartbeat());
  idleSince = now();
  lossReason: LossReason = 'crashed';
  /** Set while it is decommissioned: it takes no more tasks, and is removed once the running one has ended. */
  decommissionReason?: string;
  readonly #onChange: (executor: ExecutorHandle, before: ExecutorRecord['status']) => void;
  /** Ends the wait for each replica on its way, since a dead worker never answers. */
  readonly #awaitedCopies = new Set<() => void>();
  #worker?: WorkerHandle;
  #port?: MessagePort;
  #remote?: Remote<ExecutorApi>;
  #finishAttempt?: (attempt: AttemptEnd) => void;
  #graceTimer?: ReturnType<typeof setTimeout>;
  #dropsAfterTask: ((key: string) => boolean)[] = [];
  readonly #unsentDrops: string[] = [];
  #dropTimer?: ReturnType<typeof setTimeout>;

  constructor(
    readonly id: number,
    onChange: (executor: ExecutorHandle, before: ExecutorRecord['status']) => void,
  ) {
    this.record = { executorId: id, status: 'starting', addTime: now() };
    this.#onChange = onChange;
  }

  get free(): boolean {
    return this.record.status === 'alive' && !this.#finishAttempt;
  }

  /** The executor is alive once DuckDB is open. With `duckdbDue` it is alive at once, and opens DuckDB then or on demand. */
  async start(
    platform: Platform,
    options: ExecutorOptions,
    duckdb: () => Promise<WebAssembly.Module>,
    duckdbDue?: Promise<void>,
  ): Promise<void> {
    try {
      const connected = new Promise<MessagePort>((resolve) => {
        this.#worker = platform.spawnExecutor({ connected: resolve, crashed: (reason) => this.kill(reason) });
      });
      const [port, module] = await Promise.all([connected, duckdbDue ? undefined : duckdb()]);
      this.#port = port;
      const remote = (this.#remote = wrap<ExecutorApi>(port));
      whenLifeLockFreed(await remote.holdLifeLock(), () => this.kill('its worker ended'));
      await remote.start(options);
      void supplyPython(remote, platform).catch(() => undefined);
      if (module) await remote.openDuckdb(module);
      else {
        Promise.race([duckdbDue, remote.wantsDuckdb()])
          .then(duckdb)
          .then((late) => remote.openDuckdb(late))
          .catch((error: unknown) => this.kill(messageOf(error)));
      }
    } catch (error) {
      this.kill(messageOf(error));
    }
    this.idleSince = now();
    if (this.record.status === 'starting') this.#update({ status: 'alive' });
  }

  /** `done` is called exactly once, even if the worker dies, which leaves a Comlink call pending for ever. */
  run(request: TaskRequest, done: (attempt: AttemptEnd) => void): void {
    this.#finishAttempt = done;
    const dropped = this.#takeDrops();
    this.#call((remote) => remote.run(request, dropped))?.then(
      (report) => this.#reported(report),
      (error: unknown) => this.kill(messageOf(error)),
    );
  }

  cancel(grace = CANCEL_GRACE_MS): void {
    if (!this.#finishAttempt || this.#graceTimer !== undefined) return;
    void this.#remote?.cancel();
    this.#graceTimer = setTimeout(() => this.remove('killed', 'its task did not stop when asked'), grace);
  }

  /** Removes the executor gracefully: a running task finishes first. */
  decommission(reason: string): void {
    this.decommissionReason = reason;
    if (!this.#finishAttempt) this.remove('released', reason);
  }

  remove(lossReason: LossReason, reason: string): void {
    if (this.record.status === 'dead') return;
    this.lossReason = lossReason;
    this.kill(reason);
  }

  /** Drops blocks, after the running task if there is one, since that may read them or add to them. */
  drop(matches: (key: string) => boolean): void {
    if (this.#finishAttempt) {
      this.#dropsAfterTask.push(matches);
      return;
    }
    const keys = [...this.heldBlocks.keys()].filter(matches);
    for (const key of keys) this.heldBlocks.delete(key);
    this.#unsentDrops.push(...keys);
    if (keys.length > 0) this.#dropTimer ??= setTimeout(() => this.#sendDrops(), DROP_DELAY_MS);
  }

  /** A replica that cannot be stored is no failure: the first copy and the lineage remain. */
  replicate(replica: Replica): Promise<void> {
    return new Promise((resolve) => {
      const ended = (size?: BlockStatus): void => {
        if (size && this.record.status === 'alive') this.heldBlocks.set(replica.key, size);
        this.#awaitedCopies.delete(ended);
        resolve();
      };
      this.#awaitedCopies.add(ended);
      this.#sendDrops();
      this.#remote?.replicate(replica).then(ended, () => ended());
    });
  }

  kill(
    reason: string,
    lastAttempt: AttemptEnd = { kind: 'lost', reason, lossReason: this.lossReason },
  ): void {
    if (this.record.status === 'dead') return;
    this.#port?.close();
    this.terminated = this.#worker?.terminate() ?? this.terminated;
    this.heldBlocks.clear();
    this.#takeDrops();
    for (const ended of this.#awaitedCopies) ended();
    const done = this.#takeAttempt();
    this.#update({ status: 'dead', removeTime: now(), removeReason: reason });
    done?.(lastAttempt);
  }

  #reported(report: TaskReport): void {
    if (this.record.status === 'dead') return;
    if (report.outcome.kind === 'failure' && report.outcome.fatal) {
      this.kill(reasonText(report.outcome.reason), { kind: 'reported', report });
      return;
    }
    for (const [key, size] of report.blockChanges) {
      if (size) this.heldBlocks.set(key, size);
      else this.heldBlocks.delete(key);
    }
    const done = this.#takeAttempt();
    for (const matches of this.#dropsAfterTask.splice(0)) this.drop(matches);
    this.idleSince = now();
    done?.({ kind: 'reported', report });
    if (this.decommissionReason !== undefined) this.decommission(this.decommissionReason);
  }

  #call<T>(call: (remote: Remote<ExecutorApi>) => Promise<T>): Promise<T> | undefined {
    const remote = this.#remote;
    return remote && this.heartbeat.during(() => call(remote));
  }

  #sendDrops(): void {
    const keys = this.#takeDrops();
    if (keys.length > 0)
      this.#call((remote) => remote.drop(keys))?.catch((error: unknown) => this.kill(messageOf(error)));
  }

  #takeDrops(): string[] {
    clearTimeout(this.#dropTimer);
    this.#dropTimer = undefined;
    return this.#unsentDrops.splice(0);
  }

  #takeAttempt(): ((attempt: AttemptEnd) => void) | undefined {
    const done = this.#finishAttempt;
    clearTimeout(this.#graceTimer);
    this.#finishAttempt = this.#graceTimer = undefined;
    return done;
  }

  #update(change: Partial<ExecutorRecord>): void {
    const before = this.record.status;
    this.record = { ...this.record, ...change };
    this.#onChange(this, before);
  }
}

/** An executor asks again if the files could not be had. */
async function supplyPython(remote: Remote<ExecutorApi>, platform: Platform): Promise<never> {
  for (;;) {
    await remote.wantsPython();
    try {
      await remote.openPython({ files: await platform.pythonFiles?.() });
    } catch (error) {
      await remote.openPython({ failure: messageOf(error) });
    }
  }
}
