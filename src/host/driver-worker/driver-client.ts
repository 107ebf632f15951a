import { wrap, type Endpoint } from 'comlink';
import { ShufflebookError, type RddReply } from '../../engine';
import type { RunOptions, Shufflebook, ShufflebookOptions } from '../api';
import type { BenchLink } from '../../compare/bench';
import { comparer } from '../../compare/comparer';
import { valueOf } from '../facade/outcome';
import type { Driver, Method, Notice, SessionId, StoppableMethod } from './driver-protocol';
import { closedError } from '../facade/interruptions';
import { stoppedError } from '../../modules/runs/stopped';
import { Listeners } from '../facade/listeners';
import { runTrialInWorker } from '../program/program-client';
import { withRddLinks } from '../facade/rdd-contexts';
import { withSessions } from '../facade/sessions';
import { sourceOf, sourcesOf } from '../facade/user-functions';

export interface DriverWorker extends Endpoint {
  terminate(): void;
}

type Result<M extends Method> = Promise<Awaited<ReturnType<Shufflebook[M]>>>;

/** Comlink leaves the calls to a dead worker pending for ever. This rejects them, and all later ones. */
class Connection {
  readonly #pending = new Set<(error: Error) => void>();
  #ended: Error | undefined;

  constructor(private readonly worker: DriverWorker) {}

  request<T>(send: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.#ended) throw this.#ended;
      this.#pending.add(reject);
      send()
        .then(resolve, reject)
        .finally(() => this.#pending.delete(reject));
    });
  }

  end(error: Error): void {
    this.#ended ??= error;
    this.worker.terminate();
    for (const reject of this.#pending) reject(this.#ended);
    this.#pending.clear();
  }
}

/** A script that cannot be fetched gives an event without a message. */
function crashError(event: Event): ShufflebookError {
  const what =
    'message' in event ? `crashed (${String(event.message)})` : 'could not start: its script did not load';
  return new ShufflebookError('execution', `The driver ${what}. Reload the page; stored tables are kept.`);
}

/** The page's side: a Shufflebook whose calls run in the worker. */
export async function connectDriver(worker: DriverWorker, options: ShufflebookOptions): Promise<Shufflebook> {
  const driver = wrap<Driver>(worker);
  const connection = new Connection(worker);
  const listeners = new Listeners();
  const compareOn = comparer(runTrialInWorker);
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
    valueOf(await connection.request(async () => driver.start(options)));
  } catch (error) {
    worker.terminate();
    throw error;
  }

  function over(session: SessionId): Shufflebook {
    function call<M extends Method>(method: M, args: unknown[], stopId?: number): Result<M> {
      return connection
        .request(async () => driver.call(session, method, args, stopId))
        .then(valueOf) as Result<M>;
    }

    function stoppable<M extends StoppableMethod>(
      method: M,
      args: unknown[],
      run: RunOptions = {},
    ): Result<M> {
      const { signal, ...rest } = run;
      if (signal?.aborted) return Promise.reject(stoppedError());
      const stopId = nextStopId++;
      const stop = (): void => void driver.stop(stopId);
      signal?.addEventListener('abort', stop);
      return call(method, [...args, rest], stopId).finally(() => signal?.removeEventListener('abort', stop));
    }

    const bench: BenchLink = async (step, ...args) =>
      valueOf(await connection.request(async () => driver.bench(session, step, args))) as never;

    const calls: Omit<Shufflebook, 'sparkContext'> = {
      sql: (text, run) => stoppable('sql', [text], run),
      resultPage: (query, options) => stoppable('resultPage', [query], options),
      registerFunction: (name, code, returns, own) =>
        call('registerFunction', [name, sourceOf(code), returns, own]),
      registerAggregate: (name, aggregator, returns) =>
        call('registerAggregate', [name, sourcesOf(aggregator), returns]),
      previewFiles: (files, run) => stoppable('previewFiles', [files], run),
      importFiles: (files, run) => stoppable('importFiles', [files], run),
      generate: (settings, run) => stoppable('generate', [settings], run),
      run: (module, param, run) => stoppable('run', [module, param], run),
      lastResult: (module, own) => call('lastResult', [module, own]),
      submitTask: (module, param, own) => call('submitTask', [module, param, own]),
      tasks: () => call('tasks', []),
      taskResult: (taskId, own) => call('taskResult', [taskId, own]),
      cancelTask: (taskId) => call('cancelTask', [taskId]),
      deleteTask: (taskId) => call('deleteTask', [taskId]),
      schedule: (cron, module, param, own) => call('schedule', [cron, module, param, own]),
      schedules: () => call('schedules', []),
      unschedule: (scheduleId) => call('unschedule', [scheduleId]),
      moduleSql: (module, param, strategy) => call('moduleSql', [module, param, strategy]),
      strategies: (module) => call('strategies', [module]),
      compare: compareOn(bench),
      controlStream: (command) => call('controlStream', [command]),
      streamStatus: () => call('streamStatus', []),
      tables: () => call('tables', []),
      renameTable: (from, to) => call('renameTable', [from, to]),
      dropTable: (name) => call('dropTable', [name]),
      readDocument: (key) => call('readDocument', [key]),
      writeDocument: (key, value) => call('writeDocument', [key, value]),
      exportRows: (source, format, run) => stoppable('exportRows', [source, format], run),
      sparkJob: (request) => call('sparkJob', [request]),
      exportMysql: (taskId, run) => stoppable('exportMysql', [taskId], run),
      backUp: (run) => stoppable('backUp', [], run),
      restore: (backup, run) => stoppable('restore', [backup], run),
      subscribe: (listener) => listeners.add(listener),
      events: (group) => call('events', [group]),
      status: () => call('status', []),
      killExecutor: (executorId) => call('killExecutor', [executorId]),
      resize: (executors) => call('resize', [executors]),
      close: () => (session === undefined ? (closing ??= close()) : call('close', [])),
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
