import { now } from '../../core/clock';
import { reasonText } from '../../core/reason';
import type { TaskRecord } from '../../contract/events';
import type { TaskFragment } from '../../contract/stage';
import type { AttemptEnd } from './executor-handle';

/** The record of an attempt that has ended. A killed attempt stays killed, whatever it reports afterwards. */
export function endedRecord(record: TaskRecord, end: AttemptEnd, fragment: TaskFragment): TaskRecord {
  const killed = record.status === 'killed';
  const ended = (error: string | undefined): TaskRecord => ({
    ...record,
    status: killed ? 'killed' : error === undefined ? 'success' : 'failed',
    error: record.error ?? error,
  });
  if (end.kind === 'lost') {
    return endedWithoutReport(ended(`The executor was lost: ${end.reason}`));
  }
  const { outcome, metrics, duration, injectedDelay, fetchRetries, runner, fallback } = end.report;
  const planned = 'sql' in fragment ? fragment.whyNotColumnar : undefined;
  return {
    ...ended(outcome.kind === 'failure' ? reasonText(outcome.reason) : undefined),
    metrics,
    shuffleWriter: outcome.kind === 'shuffle' ? outcome.output.writer : record.shuffleWriter,
    runner,
    whyNotColumnar: runner === 'duckdb' || runner === 'mixed' ? (fallback ?? planned) : undefined,
    pythonStartTime: end.report.pythonStartTime,
    injectedDelay,
    fetchRetries,
    // The executor's own clock leaves out the time that its report waited for a busy driver.
    endTime: record.startTime + duration,
  };
}

/** For an attempt that was killed or lost. Its injected delay is capped at the time for which it ran. */
export function endedWithoutReport(record: TaskRecord): TaskRecord {
  const endTime = now();
  const injectedDelay = record.injectedDelay && Math.min(record.injectedDelay, endTime - record.startTime);
  return { ...record, endTime, injectedDelay };
}
