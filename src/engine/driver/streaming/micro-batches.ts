import type { Engine } from '../session/engine';
import { now } from '../../core/clock';
import type { Session } from '../session/api';
import type { Slice, Source, StreamDefinition } from './api';
import { FIRST_LIMIT, nextLimit } from './back-pressure';
import { advanced, slid, type Checkpoint, type CheckpointStore } from './checkpoint';
import { compacted } from './state-table';

export async function inSession<T>(engine: Engine, work: (session: Session) => Promise<T>): Promise<T> {
  const session = engine.session.newSession();
  try {
    return await work(session);
  } finally {
    session.close();
  }
}

/** The batches of one open source. Nothing here outlives a commit except measurements. */
export class MicroBatches<Spec> {
  readonly source: Source;
  readonly #stopper = new AbortController();
  #limit = FIRST_LIMIT;
  #arrived: { lines: number; time: number };
  #slideTime = -Infinity;
  #unseen = false;

  constructor(
    private readonly engine: Engine,
    private readonly definition: StreamDefinition<Spec>,
    private readonly store: CheckpointStore<Spec>,
    { spec, progress }: Checkpoint<Spec>,
  ) {
    this.source = definition.open(spec, progress.position);
    this.#arrived = { lines: progress.position.lines, time: now() };
  }

  get closed(): boolean {
    return this.#stopper.signal.aborted;
  }

  /** A batch that is under way is given up, and its lines are read again at the next start. */
  close(): void {
    this.#stopper.abort();
    this.source.close?.();
  }

  /** Runs a batch if lines are waiting. False once the source has ended. */
  async step(checkpoint: Checkpoint<Spec>): Promise<boolean> {
    const most = this.engine.session.settings.get('shufflebook.streaming.maxLinesPerBatch');
    const slice = await this.source.next(checkpoint.progress.position, Math.min(this.#limit, most));
    if (slice === 'ended') return false;
    if (slice !== 'nothing yet') await this.#compact(await this.#batch(checkpoint, slice));
    else if (this.#unseen && this.#slides()) await this.store.commit(slid(checkpoint));
    return true;
  }

  #slides(): boolean {
    const { settings } = this.engine.session;
    // Timers are not exact, and a slide that just missed its batch would wait a whole interval.
    const slack = settings.get('shufflebook.streaming.batchInterval') / 2;
    this.#unseen = now() - this.#slideTime + slack < settings.get('shufflebook.streaming.slideInterval');
    if (!this.#unseen) this.#slideTime = now();
    return !this.#unseen;
  }

  #batch(checkpoint: Checkpoint<Spec>, slice: Slice): Promise<Checkpoint<Spec>> {
    const { spec, progress } = checkpoint;
    const startTime = now();
    const slides = this.#slides();
    const batchId = (progress.batches.at(-1)?.batchId ?? 0) + 1;
    const lines = slice.end.lines - progress.position.lines;
    const arrived = { lines: slice.end.lines + slice.backlog, time: startTime };
    const inputRate =
      (1000 * (arrived.lines - this.#arrived.lines)) / Math.max(1, startTime - this.#arrived.time);
    this.#arrived = arrived;
    for (const { name } of this.definition.state(spec)) this.store.table(checkpoint, name);
    return inSession(this.engine, async (session) => {
      const options = { signal: this.#stopper.signal, group: `stream-batch-${batchId}` };
      const outcome = await this.definition.process(session, slice, spec, options);
      const processingMs = now() - startTime;
      const interval = session.settings.get('shufflebook.streaming.batchInterval');
      this.#limit = nextLimit(this.#limit, lines, processingMs, interval);
      const batch = { batchId, startTime, lines, inputRate, processingMs, backlog: slice.backlog };
      const next = { ...checkpoint, progress: advanced(progress, slice, outcome, batch) };
      return this.store.commit(slides ? slid(next) : next, outcome.put);
    });
  }

  #compact(checkpoint: Checkpoint<Spec>): Promise<void> {
    return inSession(this.engine, async (session) => {
      const options = { signal: this.#stopper.signal, group: 'stream-compaction' };
      const put = [];
      for (const state of this.definition.state(checkpoint.spec)) {
        const table = await compacted(session, state, this.store.table(checkpoint, state.name), options);
        if (table) put.push(table);
      }
      if (put.length > 0) await this.store.commit(checkpoint, put);
    });
  }
}
