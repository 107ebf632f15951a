// The executor's half of the `shufflebook.faults` settings. The driver has chosen what goes wrong.
import { now } from '../core/clock';
import { reason, type Reason } from '../core/reason';
import {
  NO_METRICS,
  type TaskFailure,
  type TaskReport,
  type TaskFaults,
} from '../contract/executor-protocol';
import type { TaskContext } from './memory/task-context';

export async function runWithFaults(
  faults: TaskFaults | undefined,
  task: TaskContext,
  run: (task: TaskContext) => Promise<TaskReport>,
): Promise<TaskReport> {
  if (!faults) return run(task);
  const { stall, throws, fetch } = faults;
  const start = performance.now();
  let fetchRetries = 0;

  async function obstacle(): Promise<TaskFailure | undefined> {
    if (!(await wait(stall, task))) return stopped();
    if (fetch?.kind === 'lost') {
      return fetchFailed(
        `the output of map ${fetch.map} of shuffle ${fetch.shuffleId} is gone`,
        'shuffleLossRate',
      );
    }
    while (fetch && now() < fetch.until) {
      if (fetchRetries === fetch.maxRetries) {
        const tries = fetchRetries === 0 ? '1 try' : `${fetchRetries + 1} tries`;
        return fetchFailed(`executor ${fetch.executorId} did not answer in ${tries}`, 'fetchOutage');
      }
      if (!(await wait(fetch.retryWait, task))) return stopped();
      fetchRetries++;
    }
    return undefined;
  }

  const outcome = await obstacle();
  const waited = performance.now() - start;
  const delays = { fetchRetries, injectedDelay: stall > 0 || fetch?.kind === 'outage' ? waited : 0 };
  if (outcome) {
    return {
      outcome,
      runner: task.runner,
      duration: waited,
      metrics: NO_METRICS,
      rowCounts: new Map(),
      blockChanges: new Map(),
      ...delays,
    };
  }
  const report = await run(task);
  const delayed = { ...report, ...delays, duration: waited + report.duration };
  if (!throws || report.outcome.kind === 'failure') return delayed;
  const injected = reason('INJECTED_FAILURE', 'A failure injected by shufflebook.faults.taskFailureRate.');
  return { ...delayed, outcome: { ...failure(injected), retryable: true } };
}

/** False if the task was cancelled meanwhile. That ends the wait at once, so that the next job finds the executor free. */
async function wait(milliseconds: number, task: TaskContext): Promise<boolean> {
  const end = performance.now() + milliseconds;
  for (let left = milliseconds; left > 0; left = end - performance.now()) {
    if (await Promise.race([task.whenCancelled, new Promise((resolve) => setTimeout(resolve, left))]))
      return false;
  }
  return true;
}

function failure(why: Reason): TaskFailure {
  return { kind: 'failure', errorKind: 'execution', reason: why, fatal: false };
}

function stopped(): TaskFailure {
  return { ...failure(reason('CANCELLED', 'The task was stopped.')), errorKind: 'cancelled' };
}

function fetchFailed(cause: string, setting: string): TaskFailure {
  return {
    ...failure(
      reason('FETCH_FAILED', 'FetchFailed: {cause} (injected by shufflebook.faults.{setting}).', {
        cause,
        setting,
      }),
    ),
    fetchFailed: true,
  };
}
