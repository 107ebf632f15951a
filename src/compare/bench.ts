// The driver's side of a comparison. Every run has a fork of the engine, so none sees or stores what another did.
import {
  reason,
  reasonText,
  ShufflebookError,
  stoppedError,
  taskTable,
  toJson,
  verbatim,
  type Engine,
  type EngineEvent,
  type Json,
  type RddLink,
  type RddReply,
  type RddRequest,
  type Reason,
} from '../engine';
import { checkRun, runUnrecorded, strategiesOf, type ModuleName } from '../modules';
import { generate, type GeneratorSettings } from '../modules/generator';
import type { Compare } from './comparer';
import { runScript, type SqlResult } from '../export/script-result';
import type { Result } from './results';

interface ActiveTrial {
  readonly engine: Engine;
  readonly options: { readonly group: string; readonly signal: AbortSignal };
  readonly stopper: AbortController;
  readonly warnings: Reason[];
  rdds?: RddLink;
  /** What the set-up had logged when the clock started. */
  earlier?: { readonly jobId: number; readonly queryId: number };
}

export interface TrialLog {
  readonly events: EngineEvent[];
  readonly tasks: Record<string, Json>[];
  readonly warnings: Reason[];
}

export interface Timed<T> {
  readonly value: T;
  readonly ms: number;
}

/** An executor that never starts is the job's to report. */
const LONGEST_WAIT_MS = 20_000;
/** Undoing these would change what the figures are about to read. */
const KEPT_FOR_FIGURES = /^spark\.(executor\.instances|dynamicAllocation\.|sql\.session\.)/;

/** It serves one comparison at a time, from `open` to `close`. */
export class Bench {
  readonly #engine: Engine;
  #base?: Engine;
  #trial?: ActiveTrial;
  #cores = 0;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  open(): void {
    this.#base = this.#engine.fork();
    this.#cores = this.#engine.cores;
  }

  /** Checks a module's variant, and names the module's strategies. */
  check(module: string, param: Json, strategy?: string): string[] {
    checkRun(module, param, strategy);
    return strategiesOf(module as ModuleName).map(({ name }) => name);
  }

  /** Demo data in place of the input tables, for all later runs. Its session layout takes as long again to build. */
  async generate(settings: GeneratorSettings, readsLayout: boolean): Promise<void> {
    if (!this.#base) return;
    const { options } = this.#current;
    // One of the caller's views may read it.
    const withoutLayout =
      !readsLayout && (await runScript(this.#base, 'SHOW VIEWS', options)).rows.length === 0;
    await generate(this.#base, settings, { ...options, withoutLayout });
  }

  /** What this SQL makes or sets is there for all later runs. */
  async prepare(text: string): Promise<void> {
    if (this.#base) await runScript(this.#base, text, this.#current.options);
  }

  begin(group: string): void {
    if (!this.#base) throw stoppedError();
    const stopper = new AbortController();
    const trial: ActiveTrial = {
      engine: this.#base.fork(() => measuredEvents(trial)),
      options: { group, signal: stopper.signal },
      stopper,
      warnings: [],
    };
    this.#trial = trial;
  }

  async startClock(settings: string): Promise<void> {
    const trial = this.#current;
    await this.sql(settings);
    await this.#executorsStarted(trial.options.signal);
    const events = this.#engine.log.events(trial.options.group);
    trial.earlier = {
      jobId: events.findLast((event) => event.kind === 'job')?.record.jobId ?? -1,
      queryId: events.findLast((event) => event.kind === 'query')?.record.queryId ?? -1,
    };
  }

  async sql(text: string): Promise<Timed<SqlResult>> {
    const { engine, options, warnings } = this.#current;
    const start = performance.now();
    const value = await runScript(engine, text, options);
    warnings.push(...value.warnings.map(verbatim));
    return { value, ms: performance.now() - start };
  }

  /** A query about the run. It is no part of it, and is spared the variant's faults and limits. */
  measure(text: string): Promise<SqlResult> {
    const { engine, options } = this.#current;
    const { settings } = engine.session;
    for (const key of Object.keys(settings.changed())) if (!KEPT_FOR_FIGURES.test(key)) settings.reset(key);
    return runScript(engine, text, { signal: options.signal, group: `${options.group}/figures` });
  }

  async module(task: Parameters<typeof runUnrecorded>[1]): Promise<Timed<Result>> {
    const { engine, options, warnings } = this.#current;
    const start = performance.now();
    const outcome = await runUnrecorded(engine, task, options);
    warnings.push(...outcome.warnings);
    return { value: outcome.tables, ms: performance.now() - start };
  }

  rdd(request: RddRequest): Promise<RddReply> {
    const trial = this.#current;
    // The run's end frees everything. Until then the figures must not depend on the garbage collector.
    if (request.kind === 'forget') return Promise.resolve({ records: [], accumulators: [] });
    trial.rdds ??= trial.engine.session.openRddContext({ group: trial.options.group });
    return trial.rdds(request);
  }

  stop(): void {
    this.#trial?.stopper.abort();
  }

  /** Frees what the run made, and gives what it logged after its clock started. */
  async end(): Promise<TrialLog> {
    const trial = this.#current;
    const { engine, stopper, rdds, warnings } = trial;
    this.#trial = undefined;
    stopper.abort();
    await rdds?.({ kind: 'stop' });
    await engine.close();
    const events = measuredEvents(trial).filter(({ kind }) => kind !== 'executor');
    const { schema, rows } = taskTable(
      events.flatMap((event) => (event.kind === 'task' ? event.record : [])),
    );
    const timeZone = engine.session.settings.get('spark.sql.session.timeZone');
    const tasks = rows.map((row) =>
      Object.fromEntries(schema.map(({ name, type }, i) => [name, toJson(row[i], type, timeZone)])),
    );
    return {
      events,
      tasks,
      warnings: [...new Map(warnings.map((warning) => [reasonText(warning), warning])).values()],
    };
  }

  /** Undoes what a variant's settings did to the cluster, which all sessions share. */
  async restore(): Promise<void> {
    const { session, cores } = this.#engine;
    const wanted = session.settings.get('spark.executor.instances') ?? this.#cores;
    if (cores !== wanted) this.#base?.resize(wanted);
    await session.sql('SET');
  }

  async close(): Promise<void> {
    await this.#base?.close();
    this.#base = undefined;
  }

  get #current(): ActiveTrial {
    if (!this.#trial) throw new ShufflebookError('cancelled', reason('CANCELLED', 'The run has ended.'));
    return this.#trial;
  }

  #executorsStarted(signal: AbortSignal): Promise<void> {
    const { log } = this.#engine;
    const starting = (): boolean =>
      log.events('').some(({ kind, record }) => kind === 'executor' && record.status === 'starting');
    if (signal.aborted || !starting()) return Promise.resolve();
    return new Promise((resolve) => {
      const timer = setTimeout(done, LONGEST_WAIT_MS);
      const unsubscribe = log.subscribe(({ kind }) => kind === 'executor' && !starting() && done());
      signal.addEventListener('abort', done);
      function done(): void {
        clearTimeout(timer);
        unsubscribe();
        resolve();
      }
    });
  }
}

/** The executors, and what the run has logged since its clock started. */
function measuredEvents({ engine, options, earlier }: ActiveTrial): EngineEvent[] {
  return engine.log.events(options.group).filter(({ kind, record }) => {
    if (kind === 'executor' || !earlier) return kind === 'executor';
    return kind === 'query' ? record.queryId > earlier.queryId : record.jobId > earlier.jobId;
  });
}

export type BenchMethod = keyof Bench;

export type BenchLink = <S extends BenchMethod>(
  step: S,
  ...args: Parameters<Bench[S]>
) => Promise<Awaited<ReturnType<Bench[S]>>>;

export function benchLink(bench: Bench, call: <T>(work: () => T) => Promise<T>): BenchLink {
  return (step, ...args) => call(() => Reflect.apply(bench[step], bench, args) as never);
}

// A WeakMap keeps the link out of the public interface.
const links = new WeakMap<Compare, BenchLink>();

export function exposeBench(compare: Compare, link: BenchLink): Compare {
  links.set(compare, link);
  return compare;
}

export function benchLinkOf(compare: Compare): BenchLink {
  const link = links.get(compare);
  if (!link) throw new Error('This Shufflebook has no bench.');
  return link;
}
