import type { Engine, EngineEvent } from '../../engine';
import type { KeptLogs } from '../../history';
import { exportMysql } from '../../export/mysql';
import { exportRows } from '../../export/rows';
import {
  dropTable,
  fileReader,
  fileWriter,
  importFiles,
  previewFiles,
  renameTable,
  tableSummaries,
  UserFiles,
} from '../../ingest';
import {
  ANALYSES,
  lastResult,
  moduleSql,
  runAnalysis,
  strategiesOf,
  addSchedule,
  cancelTask,
  deleteTask,
  listSchedules,
  listRuns,
  removeSchedule,
  submitTask,
  taskResult,
  startSchedules,
} from '../../modules';
import { AdStream, type StreamHost } from '../../modules/ad-stream/ad-stream';
import { generate } from '../../modules/generator';
import type { Shufflebook } from '../api';
import { runScript } from '../../export/script-result';
import { Bench, benchLink, exposeBench } from '../../compare/bench';
import { comparer } from '../../compare/comparer';
import { runTrialHere } from '../program/trial-here';
import type { PythonTrials } from '../python/python-trials';
import { closedError } from '../facade/interruptions';
import { Listeners } from '../facade/listeners';
import { withRddLinks } from '../facade/rdd-contexts';
import { ResultPages } from './result-pages';
import { restoreWorkspace } from './restore';
import { SessionGroup } from './session-group';
import { withSessions } from '../facade/sessions';
import { functionSource, sourceOf, sourcesOf } from '../facade/user-functions';
import { exportTask } from '../../export/task-file';
import { addBundle, makeBundle, readBundle } from './bundles';

const BATCH_MILLISECONDS = 50;

/** Keeps a caller's documents apart from those that the modules store. */
const DOCUMENT_PREFIX = 'client/';

/**
 * The public interface over an engine in this thread. Closing it closes the engine. A page's client is generated from
 * these methods and their `length`, so none may have a default or rest parameter.
 */
export function shufflebookOver(engine: Engine, streamHost: StreamHost, python?: PythonTrials): Shufflebook {
  const listeners = new Listeners();
  const pages = new ResultPages();
  const sessions = new SessionGroup(engine);
  const compareOn = comparer({
    js: runTrialHere,
    python: python?.run ?? (() => Promise.reject(new Error('This host has no Python.'))),
  });
  let batch: EngineEvent[] = [];
  let timer: ReturnType<typeof setTimeout> | undefined;
  let closing: Promise<void> | undefined;

  const userFiles = new UserFiles(engine.lasting);
  engine.readFilesWith(fileReader(engine, userFiles));
  engine.writeFilesWith(
    fileWriter(userFiles, async (schema, rows) =>
      (await import('../../export/parquet')).parquetFile(schema, rows.length > 0 ? [rows] : []),
    ),
  );

  let keptLogs: Promise<KeptLogs> | undefined;
  const withLogs = <T>(work: (logs: KeptLogs) => T | Promise<T>): Promise<T> =>
    call(async () =>
      work(await (keptLogs ??= import('../../history').then((code) => new code.KeptLogs(engine)))),
    );

  // The stream reads its settings for each batch, and outlasts the visit to the notebook that started it.
  const streamSession = sessions.pinned();
  const stream = new AdStream(streamSession.engine, streamHost);
  // A stream that cannot be taken up says why in its status.
  stream.recover().catch(() => undefined);

  const stopSchedules = startSchedules(engine);

  function flush(): void {
    const events = batch;
    batch = [];
    clearTimeout(timer);
    if (events.length > 0) listeners.emit(events);
  }

  const unsubscribe = engine.log.subscribe((event) => {
    if (batch.push(event) === 1) timer = setTimeout(flush, BATCH_MILLISECONDS);
  });

  /** Listeners hear all of a call's events before it settles. */
  async function call<T>(work: () => T | Promise<T>): Promise<T> {
    if (closing) throw closedError();
    try {
      sessions.synchronise();
      return await work();
    } catch (error) {
      throw closing ? closedError() : error;
    } finally {
      if (!closing) sessions.synchronise();
      flush();
    }
  }

  async function close(): Promise<void> {
    python?.close();
    await stream.close();
    stopSchedules();
    unsubscribe();
    flush();
    await engine.close();
  }

  const shared = {
    previewFiles: (files, options) => call(() => previewFiles(engine, files, options)),
    importFiles: (files, options) => call(() => importFiles(engine, files, options, ANALYSES)),
    keepFiles: (files, options) => call(() => userFiles.keep(files, options)),
    files: () => call(() => userFiles.list()),
    deleteFiles: (names) => call(() => userFiles.delete(names)),
    findEventLogs: (files, options) => withLogs((logs) => logs.find(files, options)),
    importEventLogs: (files, options) => withLogs((logs) => logs.import(files, options)),
    eventLogProgress: () => withLogs((logs) => logs.progress),
    eventLogs: () => withLogs((logs) => logs.list()),
    eventLog: (id) => withLogs((logs) => logs.get(id)),
    eventLogTasks: (id, page) => withLogs((logs) => logs.tasks(id, page)),
    deleteEventLog: (id) => withLogs((logs) => logs.delete(id)),
    generate: (settings, options) => call(() => generate(engine, settings, options)),
    lastResult: (module, options) => call(() => lastResult(engine, module, options)),
    submitTask: (module, param, options) => call(() => submitTask(engine, module, param, options)),
    tasks: () => call(() => listRuns(engine)),
    taskResult: (taskId, options) => call(() => taskResult(engine, taskId, options)),
    cancelTask: (taskId) => call(() => cancelTask(engine, taskId)),
    deleteTask: (taskId) => call(() => deleteTask(engine, taskId)),
    schedule: (cron, module, param, options) => call(() => addSchedule(engine, cron, module, param, options)),
    schedules: () => call(() => listSchedules(engine)),
    unschedule: (scheduleId) => call(() => removeSchedule(engine, scheduleId)),
    strategies: (module) => call(() => strategiesOf(module)),
    controlStream: (command) =>
      call(() => {
        streamSession.pinToShown();
        return stream.control(command);
      }),
    streamStatus: () => call(() => stream.status()),
    tables: () => call(() => tableSummaries(engine)),
    renameTable: (from, to) => call(() => renameTable(engine, from, to)),
    dropTable: (name) => call(() => dropTable(engine, name)),
    readDocument: (key) => call(() => engine.catalog.document(DOCUMENT_PREFIX + key)),
    writeDocument: (key, value) =>
      call(() => engine.catalog.commit({ documents: { [DOCUMENT_PREFIX + key]: value } })),
    exportMysql: (taskId, options) => call(() => exportMysql(engine, taskId, options)),
    exportTask: (taskId, format, options) => call(() => exportTask(engine, taskId, format, options)),
    bundle: (notebook, tables, options) => call(() => makeBundle(engine, notebook, tables, options)),
    readBundle: (bundle) => call(() => readBundle(engine, bundle)),
    addBundle: (bundle, tables, options) => call(() => addBundle(engine, bundle, tables, options)),
    backUp: (options) => call(() => engine.backUp(options?.signal)),
    restore: (backup, options) => call(() => restoreWorkspace(engine, stream, backup, options?.signal)),
    subscribe: (listener) => listeners.add(listener),
    events: (group) => call(() => engine.log.events(group)),
    killExecutor: (executorId) => call(() => engine.killExecutor(executorId)),
    resize: (executors) => call(() => engine.resize(executors)),
  } satisfies Partial<Shufflebook>;

  /** The interface whose queries run in the session of `own`. */
  function over(own: Engine, end: () => Promise<void>): Shufflebook {
    const { session } = own;
    const bench = benchLink(new Bench(own), call);
    const calls: Omit<Shufflebook, 'sparkContext'> = {
      ...shared,
      sql: (text, options) => call(() => runScript(own, text, options)),
      resultPage: (query, options) => call(() => pages.read(own, query, options)),
      registerFunction: (name, code, returns, options) =>
        call(() =>
          session.defineFunction(functionSource('scalar', name, { call: sourceOf(code) }, returns, options)),
        ),
      registerAggregate: (name, aggregator, returns) =>
        call(() => session.defineFunction(functionSource('aggregate', name, sourcesOf(aggregator), returns))),
      run: (module, param, options) => call(() => runAnalysis(own, module, param, options)),
      moduleSql: (module, param, strategy) => call(() => moduleSql(own, module, param, strategy)),
      compare: exposeBench(compareOn(bench), bench),
      exportRows: (source, format, options) => call(() => exportRows(own, source, format, options)),
      sparkJob: (request) => call(async () => (await import('../../export/spark')).sparkJob(own, request)),
      status: () =>
        call(() => ({
          executors: engine.cores,
          sharedMemory: engine.sharedMemory,
          lasting: engine.lasting,
          timeZone: session.settings.get('spark.sql.session.timeZone'),
        })),
      close: end,
    };
    return withRddLinks(calls, async (options) => {
      const link = await call(() => session.openRddContext(options));
      return (request) => call(() => link(request));
    });
  }

  return withSessions(
    over(engine, () => (closing ??= close())),
    (id) => over(sessions.open(id), () => call(() => sessions.close(id))),
    (id) => call(() => void (sessions.shownId = id)),
  );
}
