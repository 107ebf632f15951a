import { throwIfStopped, fieldsIn, ShufflebookError, type Engine, type Json } from '../../engine';
import { exclusively, runInQueue, type RunOptions } from '../../ingest';
import { type ModuleName, checkRun } from '../analyses/registry';
import type { TaskOptions, TaskResult, ResultOptions, SubmitOptions, TaskQueue } from './api';
import { execute, pinInputs } from './execute';
import {
  activeEntry,
  changeHistory,
  readHistory,
  withProgress,
  withQueued,
  type NewRun,
  type RunEntry,
} from './history';
import { joinPool, queueFor } from './queues';
import { refreshTaskTable } from './task-table';
import { withDates } from '../parameters/yesterday';

const CANCEL_CHECK_MS = 500;

const queues = new WeakMap<Engine, Record<TaskQueue, object>>();

/** Runs an analysis. Its results, and its end in the history, are stored in one commit. */
export async function runAnalysis(
  engine: Engine,
  module: ModuleName,
  param: Record<string, Json> = {},
  options: TaskOptions = {},
): Promise<TaskResult> {
  const run = newRun(engine, module, param, options);
  throwIfStopped(options.signal);
  return perform(engine, run, enqueue(engine, run), options);
}

/** Queues a run and gives its id. How it ends is in the history. */
export function submitTask(
  engine: Engine,
  module: ModuleName,
  param: Record<string, Json> = {},
  options: SubmitOptions = {},
): Promise<number> {
  const run = newRun(engine, module, param, options);
  const queued = enqueue(engine, run);
  perform(engine, run, queued, { detail: false }).catch(() => undefined);
  return queued;
}

export function newRun(
  engine: Engine,
  module: ModuleName,
  given: Record<string, Json>,
  { name, strategy, queue }: SubmitOptions,
): NewRun {
  const param = withDates(given, engine.session.settings.get('spark.sql.session.timeZone'));
  const checked = checkRun(module, param, strategy);
  return {
    name: String(name ?? '').trim() || checked.analysis.title,
    module,
    param,
    strategy: checked.strategy,
    queue: queueFor(engine, checked.analysis, queue),
  };
}

async function enqueue(engine: Engine, run: NewRun): Promise<number> {
  return (await changeHistory(engine, (history) => withQueued(history, run, engine.catalog.owner))).lastId;
}

/** Joins the queue for the import lock at once, so that the run reads the tables as they were when it was submitted. */
export async function perform(
  engine: Engine,
  run: NewRun,
  queued: Promise<number>,
  { signal: callers, group, detail = true }: RunOptions & ResultOptions,
  timeZone?: string,
): Promise<TaskResult> {
  const cancel = new AbortController();
  const signal = callers ? AbortSignal.any([callers, cancel.signal]) : cancel.signal;
  const watch = setInterval(() => void watchForCancel(engine, queued, cancel), CANCEL_CHECK_MS);
  const session = engine.session.newSession();
  try {
    const [execution, pinned] = await exclusively(engine.root, signal, async () => {
      const taskId = await queued;
      const checked = checkRun(run.module, run.param, run.strategy);
      const options = { signal, group: group ?? `task-${taskId}` };
      const earlier = new Set(engine.log.events(options.group).map(({ record }) => record));
      const execution = { engine, session, taskId, run, checked, options, detail, earlier };
      return [execution, await pinInputs(execution)] as const;
    });
    joinPool(session, run.queue);
    if (timeZone) session.settings.set('spark.sql.session.timeZone', timeZone);
    return await runInQueue(queueOf(engine.root, run.queue), signal, async () => {
      const { taskId } = execution;
      const started = changeHistory(engine, (history) =>
        withProgress(history, taskId, { status: 'running', startTime: Date.now() }),
      );
      // It is planned while that is stored.
      started.then(
        (history) => activeEntry(history, taskId) ?? cancel.abort(),
        () => undefined,
      );
      return execute(execution, pinned, started);
    });
  } catch (error) {
    await recordFailure(engine, queued, error);
    throw error;
  } finally {
    clearInterval(watch);
    session.close();
  }
}

function queueOf(engine: Engine, queue: TaskQueue): object {
  const own = queues.get(engine) ?? { short: {}, long: {} };
  queues.set(engine, own);
  return own[queue];
}

/** Any tab cancels a run by ending or deleting it in the history. */
async function watchForCancel(
  engine: Engine,
  queued: Promise<number>,
  cancel: AbortController,
): Promise<void> {
  const wanted = await queued
    .then(async (taskId) => activeEntry(await readHistory(engine.catalog), taskId) !== undefined)
    .catch(() => true);
  if (!wanted) cancel.abort();
}

/** The run's own error is the one to report, so this never throws. */
async function recordFailure(engine: Engine, queued: Promise<number>, error: unknown): Promise<void> {
  const end = endingFor(error);
  await queued
    .then((taskId) =>
      changeHistory(engine, (history) => withProgress(history, taskId, { ...end, finishTime: Date.now() })),
    )
    .catch(() => undefined);
  await refreshTaskTable(engine);
}

function endingFor(error: unknown): Pick<RunEntry, 'status' | 'error' | 'errorReason'> {
  const failed = { status: 'failed', error: error instanceof Error ? error.message : String(error) } as const;
  if (!(error instanceof ShufflebookError)) return failed;
  if (error.kind === 'cancelled') return { status: 'cancelled' };
  return error.kind === 'execution' && fieldsIn(error.reason).length === 0
    ? failed
    : { ...failed, errorReason: error.reason };
}
