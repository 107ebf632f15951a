// What passes between the page and its driver worker. Calls go through Comlink, and notices beside it on the
// same port, so that a call's events arrive before its result.
import type { EngineEvent, RddRequest } from '../../engine';
import type { ContextOptions, Shufflebook, ShufflebookOptions } from '../api';
import type { BenchMethod } from '../../compare/bench';
import type { Outcome } from '../facade/outcome';

export type Method = keyof Shufflebook;

/** The driver's methods, each with its number of parameters. */
export type Arities = Readonly<Record<Method, number>>;

/** The id of one of the `Sessions`, or nothing for the main one. */
export type SessionId = number | undefined;

export interface Driver {
  /** Gives the `Arities`. */
  start(options: ShufflebookOptions): Promise<Outcome>;
  /** With a `stopId`, the last argument gains a signal, which `stop` aborts. */
  call(session: SessionId, method: Method, args: readonly unknown[], stopId?: number): Promise<Outcome>;
  stop(stopId: number): void;
  /** Gives the id of a new SparkContext, for `rdd`. */
  openRdds(session: SessionId, options: ContextOptions): Promise<Outcome>;
  rdd(contextId: number, request: RddRequest): Promise<Outcome>;
  /** One step of a comparison. The page coordinates it, since the driver cannot run a variant's JavaScript. */
  bench(session: SessionId, step: BenchMethod, args: readonly unknown[]): Promise<Outcome>;
  show(session: SessionId): Promise<Outcome>;
}

export type Notice =
  { readonly notice: 'listening' } | { readonly notice: 'events'; readonly events: readonly EngineEvent[] };
