import type { EngineEvent } from '../../engine';
import type { RunOptions, Shufflebook } from '../../host/api';
import { toProblem, type Problem } from '../common/problem';
import { NO_RECORDS, RunLog } from './run-log';

const REDRAW_MS = 250;
let groups = 0;

export type Outcome<T> =
  | { readonly kind: 'done'; readonly value: T; readonly events: EngineEvent[] }
  | { readonly kind: 'failed'; readonly problem: Problem }
  | { readonly kind: 'stopped' }
  /** A later call took over, and its outcome is the one to show. */
  | { readonly kind: 'replaced' };

/** Runs one engine call at a time, follows its jobs, and can stop it. */
export class Run {
  running = $state(false);
  /** The jobs, stages and tasks of the newest call, while it runs and afterwards. */
  records = $state.raw(NO_RECORDS);
  startTime = $state(0);
  now = $state(0);
  private controller?: AbortController;
  private last: Promise<unknown> = Promise.resolve();

  constructor(private readonly engine: Promise<Shufflebook>) {}

  /** Stops any call in progress, and makes this one once that has ended. */
  async start<T>(call: (engine: Shufflebook, options: RunOptions) => Promise<T>): Promise<Outcome<T>> {
    this.stop();
    const controller = (this.controller = new AbortController());
    this.running = true;
    this.records = NO_RECORDS;
    this.startTime = this.now = Date.now();
    const following = this.last.then(() => this.follow(call, controller.signal));
    this.last = following;
    const outcome = await following;
    if (this.controller !== controller) return { kind: 'replaced' };
    this.running = false;
    return outcome;
  }

  stop(): void {
    this.controller?.abort();
  }

  /** Stops any call in progress, discards its outcome, and forgets the last call. */
  discard(): void {
    this.stop();
    this.controller = undefined;
    this.running = false;
    this.records = NO_RECORDS;
  }

  /** Settles when the calls so far have ended. */
  get ended(): Promise<unknown> {
    return this.last;
  }

  private async follow<T>(
    call: (engine: Shufflebook, options: RunOptions) => Promise<T>,
    signal: AbortSignal,
  ): Promise<Outcome<T>> {
    const group = `notebook-${++groups}`;
    const log = new RunLog(group);
    const redraw = (): void => {
      if (signal !== this.controller?.signal) return;
      this.records = log.records();
      this.now = Date.now();
    };
    const timer = setInterval(redraw, REDRAW_MS);
    let unsubscribe: (() => void) | undefined;
    try {
      const engine = await this.engine;
      signal.throwIfAborted();
      unsubscribe = engine.subscribe((events) => log.add(events));
      let events: EngineEvent[] = [];
      const value = await call(engine, { signal, group }).finally(async () => {
        // The last batch of events can arrive after the call's answer.
        events = await engine.events(group);
        log.add(events);
      });
      return { kind: 'done', value, events };
    } catch (error) {
      return signal.aborted ? { kind: 'stopped' } : { kind: 'failed', problem: toProblem(error) };
    } finally {
      clearInterval(timer);
      unsubscribe?.();
      redraw();
    }
  }
}
