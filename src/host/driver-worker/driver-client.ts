import { wrap, type Endpoint } from 'comlink';
import { stoppedError, ShufflebookError, type RddReply, reason } from '../../engine';
import type { Shufflebook, ShufflebookOptions } from '../api';
import type { BenchLink } from '../../compare/bench';
import { comparer } from '../../compare/comparer';
import { valueOf } from '../facade/outcome';
import type { Arities, Driver, Method, Notice, SessionId } from './driver-protocol';
import { closedError } from '../facade/interruptions';
import { Listeners } from '../facade/listeners';
import { loadPython } from '../python/load-python';
import { runTrialInWorker } from '../program/program-client';
import { withRddLinks } from '../facade/rdd-contexts';
import { withSessions } from '../facade/sessions';
import { sourceOf, sourcesOf } from '../facade/user-functions';
import { WorkerConnection } from '../facade/worker-connection';

export interface DriverWorker extends Endpoint {
  terminate(): void;
}

/** A script that cannot be fetched gives an event without a message. */
function crashError(event: Event): ShufflebookError {
  return new ShufflebookError(
    'execution',
    'message' in event
      ? reason('DRIVER_LOST', 'The driver crashed ({error}). Reload the page; stored tables are kept.', {
          error: String(event.message),
        })
      : reason(
          'DRIVER_LOST',
          'The driver could not start: its script did not load. Reload the page; stored tables are kept.',
        ),
  );
}

/** A signal cannot be cloned, so it is taken out of a call's last argument. The copy also unwraps a state proxy. */
function withoutSignal(args: readonly unknown[]): { args: readonly unknown[]; signal?: AbortSignal } {
  const last = args.at(-1);
  if (typeof last !== 'object' || last === null) return { args };
  const { signal, ...rest } = last as { signal?: AbortSignal };
  if (typeof signal?.addEventListener === 'function') return { args: args.with(-1, rest), signal };
  return { args: Object.getPrototypeOf(last) === Object.prototype ? args.with(-1, { ...last }) : args };
}

/** The page's side: a Shufflebook whose calls run in the worker. */
export async function connectDriver(worker: DriverWorker, options: ShufflebookOptions): Promise<Shufflebook> {
  const driver = wrap<Driver>(worker);
  const connection = new WorkerConnection(worker);
  const listeners = new Listeners();
  const compareOn = comparer({
    js: runTrialInWorker,
    python: async (...trial) => (await loadPython()).trials.run(...trial),
  });
  let arities: Arities;
  let nextStopId = 0;
  let closing: Promise<void> | undefined;

  worker.addEventListener('error', (event) => connection.end(crashError(event)));
  const listening = new Promise<void>((resolve) => {
    worker.addEventListener('message', (event) => {
      const { data } = event as MessageEvent<Notice>;
      if (data.notice === 'listening') resolve();
      else if (data.notice === 'events') listeners.emit(data.events);
    });
  });

  async function close(): Promise<void> {
    // A driver that has died has nothing left to close.
    await connection.request(async () => driver.call(undefined, 'close', [])).catch(() => undefined);
    connection.end(closedError());
  }

  try {
    // Comlink loses a call that is made before the worker listens.
    await connection.request(() => listening);
    arities = valueOf(await connection.request(async () => driver.start(options))) as Arities;
  } catch (error) {
    worker.terminate();
    throw error;
  }

  function over(session: SessionId): Shufflebook {
    function send(method: Method, args: readonly unknown[], stopId?: number): Promise<unknown> {
      return connection.request(async () => driver.call(session, method, args, stopId)).then(valueOf);
    }

    function forward(method: Method, given: readonly unknown[]): Promise<unknown> {
      // Surplus arguments, such as a listener's event, might not be cloneable.
      const { args, signal } = withoutSignal(Array.from({ length: arities[method] }, (_, i) => given[i]));
      if (!signal) return send(method, args);
      if (signal.aborted) return Promise.reject(stoppedError());
      const stopId = nextStopId++;
      const stop = (): void => void driver.stop(stopId);
      signal.addEventListener('abort', stop);
      return send(method, args, stopId).finally(() => signal.removeEventListener('abort', stop));
    }

    const remote = Object.fromEntries(
      Object.keys(arities).map((method) => [method, (...args: unknown[]) => forward(method as Method, args)]),
    ) as unknown as Shufflebook;

    const bench: BenchLink = async (step, ...args) =>
      valueOf(await connection.request(async () => driver.bench(session, step, args))) as never;

    // Only the methods that take functions, or that end the worker, need more than forwarding.
    const calls: Shufflebook = {
      ...remote,
      registerFunction: (name, code, returns, own) =>
        remote.registerFunction(name, sourceOf(code), returns, own),
      registerAggregate: (name, aggregator, returns) =>
        remote.registerAggregate(name, sourcesOf(aggregator), returns),
      compare: compareOn(bench),
      subscribe: (listener) => listeners.add(listener),
      close: () => (session === undefined ? (closing ??= close()) : remote.close()),
    };
    return withRddLinks(calls, async (own) => {
      const id = valueOf(await connection.request(async () => driver.openRdds(session, own))) as number;
      return async (request) =>
        valueOf(await connection.request(async () => driver.rdd(id, request))) as RddReply;
    });
  }

  return withSessions(over(undefined), over, async (session) => {
    valueOf(await connection.request(async () => driver.show(session)));
  });
}
