import { now } from '../../core/clock';
import type { TaskRecord } from '../../contract/events';
import type { Attempt } from './executor-handle';

/** The record of an attempt that has ended. One that was killed stays so, whatever it went on to report. */
export function endedRecord(record: TaskRecord, attempt: Attempt): TaskRecord {
  const killed = record.status === 'killed';
  const ended = (error: string | undefined): TaskRecord => ({
    ...record,
    status: killed ? 'killed' : error === undefined ? 'success' : 'failed',
    error: record.error ?? error,
  });
  if (attempt.kind === 'lost') {
    return cutShort(ended(`The executor was lost: ${attempt.reason}`));
  }
  const { outcome, metrics, duration, injectedDelay, fetchRetries } = attempt.report;
  return {
    ...ended(outcome.kind === 'failure' ? outcome.message : undefined),
    metrics,
    injectedDelay,
    fetchRetries,
    // The executor's own clock leaves out the time that its report waited for a busy driver.
    endTime: record.startTime + duration,
  };
}

/** Ends a record without a report, and so with no more of its stall than it had time for. */
export function cutShort(record: TaskRecord): TaskRecord {
  const endTime = now();
  const injectedDelay = record.injectedDelay && Math.min(record.injectedDelay, endTime - record.startTime);
  return { ...record, endTime, injectedDelay };
}
