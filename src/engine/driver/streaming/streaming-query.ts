import type { Engine } from '../session/engine';
import { reason } from '../../core/reason';
import { ShufflebookError } from '../../core/errors';
import { now } from '../../core/clock';
import type { Session } from '../session/api';
import type { TableInfo } from '../../contract/catalog';
import type { QueryStatus, StreamDefinition, StreamLock, StreamPosition } from './api';
import { CheckpointStore, firstCheckpoint, slid, type Checkpoint } from './checkpoint';
import { inSession, MicroBatches } from './micro-batches';

/** The first batch does not wait a whole interval, so that something shows soon after Start. */
const FIRST_WAIT_MS = 1000;

/**
 * One stream's life. Commands and batches take turns, each starts from the stored checkpoint, and each needs
 * the lock, so no two of them, in any tabs, ever build on the same state.
 */
export class StreamingQuery<Spec> {
  readonly #store: CheckpointStore<Spec>;
  readonly #closing = new AbortController();
  #turn: Promise<unknown> = Promise.resolve();
  #unlock?: () => void;
  #batches?: MicroBatches<Spec>;
  #timer?: ReturnType<typeof setTimeout>;
  /** Kept here as well, since a storage failure cannot be stored. */
  #failure?: string;

  constructor(
    private readonly engine: Engine,
    private readonly definition: StreamDefinition<Spec>,
    private readonly lock: StreamLock,
  ) {
    this.#store = new CheckpointStore(engine.catalog, definition.name);
  }

  async status(): Promise<QueryStatus<Spec> | undefined> {
    const lockedBefore = this.#unlock !== undefined;
    const checkpoint = await this.#store.read();
    if (!checkpoint) return undefined;
    const { spec, progress, state } = checkpoint;
    const status = { ...progress, spec, state };
    if (state !== 'running' && state !== 'paused') return { ...status, problem: checkpoint.problem };
    const taken = await this.lock.isTaken();
    if (lockedBefore || this.#unlock) return { ...status, problem: await this.#batches?.source.problem?.() };
    if (taken) return { ...status, state: 'elsewhere' };
    if (this.#failure) return { ...status, state: 'failed', problem: this.#failure };
    return state === 'running' ? { ...status, state: 'interrupted' } : status;
  }

  /** Stores a new stream with the tables that `prepare` drafts, and starts it. */
  create(
    prepare: (session: Session) => Promise<{ spec: Spec; tables: readonly TableInfo[] }>,
  ): Promise<void> {
    return this.#inTurn(async (checkpoint) => {
      if (checkpoint) {
        throw new ShufflebookError(
          'parameter',
          reason('STREAM_ALREADY_EXISTS', 'There is a stream already. Reset it before giving a new source.'),
        );
      }
      await inSession(this.engine, async (session) => {
        const { spec, tables } = await prepare(session);
        await this.#run(await this.#store.commit(firstCheckpoint(spec), tables));
      });
    });
  }

  /** Goes on from the committed position. */
  start(revise: (spec: Spec) => Spec): Promise<void> {
    return this.#command((checkpoint) => this.#run({ ...checkpoint, spec: revise(checkpoint.spec) }));
  }

  /** The source stays open, and its lines wait. */
  pause(): Promise<void> {
    return this.#command(async (checkpoint) => {
      if (checkpoint.state === 'running') await this.#store.commit({ ...slid(checkpoint), state: 'paused' });
    });
  }

  stop(): Promise<void> {
    this.#batches?.close();
    return this.#command(async (checkpoint) => {
      this.#halt();
      if (checkpoint.state === 'finished') return;
      await this.#store.commit({ ...slid(checkpoint), state: 'stopped', problem: undefined });
    });
  }

  /** Forgets the stream, and drops those of its tables that are still its own. */
  reset(isOurs: (table: TableInfo) => boolean): Promise<void> {
    this.#batches?.close();
    return this.#inTurn(async (checkpoint) => {
      this.#halt();
      if (checkpoint) await this.#store.drop(checkpoint, isOurs);
    });
  }

  /** Changes the state between two batches. */
  amend(change: (session: Session, spec: Spec, at: StreamPosition) => Promise<TableInfo>): Promise<void> {
    return this.#command((checkpoint) =>
      inSession(this.engine, async (session) => {
        const { spec, progress } = checkpoint;
        for (const { name } of this.definition.state(spec)) this.#store.table(checkpoint, name);
        await this.#store.commit(slid(checkpoint), [await change(session, spec, progress.position)]);
      }),
    );
  }

  /** Takes over a stream that is marked as running, as soon as no other tab has it. */
  async recover(): Promise<void> {
    const wanted = (checkpoint?: Checkpoint<Spec>): checkpoint is Checkpoint<Spec> =>
      checkpoint?.state === 'running' && this.definition.resumesAlone(checkpoint.spec);
    if (!wanted(await this.#store.read())) return;
    const unlock = await this.lock.take(this.#closing.signal);
    await this.#inTurn(async (checkpoint) => {
      if (wanted(checkpoint)) await this.#run(checkpoint);
    }, unlock);
  }

  /** Leaves the checkpoint as it is, as closing the tab would. */
  async close(): Promise<void> {
    this.#closing.abort();
    this.#halt();
    await this.#turn;
    this.#halt();
    this.#unlockIfIdle();
  }

  #inTurn(work: (checkpoint?: Checkpoint<Spec>) => Promise<void>, unlock?: () => void): Promise<void> {
    const result = this.#turn.then(async () => {
      try {
        if (!this.#unlock) {
          this.#unlock = unlock ?? (await this.lock.takeIfFree());
          if (!this.#unlock) {
            throw new ShufflebookError(
              'storage',
              reason(
                'STREAM_IN_OTHER_TAB',
                'The stream is open in another tab. Control it there, or close that tab.',
              ),
            );
          }
          // Takes in what the last holder of the lock committed.
          await this.engine.catalog.commit({});
        }
        await work(await this.#store.read());
      } finally {
        this.#unlockIfIdle();
      }
    });
    this.#turn = result.catch(() => undefined);
    return result;
  }

  #command(work: (checkpoint: Checkpoint<Spec>) => Promise<void>): Promise<void> {
    return this.#inTurn((checkpoint) => {
      if (checkpoint) return work(checkpoint);
      throw new ShufflebookError(
        'parameter',
        reason('STREAM_NOT_FOUND', 'There is no stream yet. Start one with a source.'),
      );
    });
  }

  #unlockIfIdle(): void {
    if (this.#batches) return;
    this.#unlock?.();
    this.#unlock = undefined;
  }

  #halt(): void {
    clearTimeout(this.#timer);
    this.#batches?.close();
    this.#batches = undefined;
  }

  async #run(checkpoint: Checkpoint<Spec>): Promise<void> {
    await this.#store.commit({ ...checkpoint, state: 'running', problem: undefined });
    this.#failure = undefined;
    this.#batches ??= new MicroBatches(this.engine, this.definition, this.#store, checkpoint);
    this.#schedule(this.#batches, Math.min(FIRST_WAIT_MS, this.#interval()));
  }

  #interval(): number {
    return this.engine.session.settings.get('shufflebook.streaming.batchInterval');
  }

  #schedule(batches: MicroBatches<Spec>, waitMs: number): void {
    clearTimeout(this.#timer);
    const fire = (): void => {
      this.#command((checkpoint) => this.#trigger(batches, checkpoint)).catch((error: unknown) => {
        if (!batches.closed) void this.#fail(error);
      });
    };
    if (!batches.closed) this.#timer = setTimeout(fire, waitMs);
  }

  async #trigger(batches: MicroBatches<Spec>, checkpoint: Checkpoint<Spec>): Promise<void> {
    if (batches.closed || checkpoint.state !== 'running') return;
    const start = now();
    if (await batches.step(checkpoint)) return this.#schedule(batches, start + this.#interval() - now());
    await this.#store.commit({ ...slid(checkpoint), state: 'finished' });
    this.#halt();
  }

  async #fail(error: unknown): Promise<void> {
    const problem = error instanceof Error ? error.message : String(error);
    this.#halt();
    this.#failure = problem;
    await this.#command(async (checkpoint) => {
      if (this.#batches || checkpoint.state !== 'running') return;
      await this.#store.commit({ ...slid(checkpoint), state: 'failed', problem });
    }).catch(() => undefined);
  }
}
