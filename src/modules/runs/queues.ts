// Each queue executes one analysis run at a time, in a scheduler pool of its own, so a short run never waits for a long one.
import { phrase, type Engine, type Session } from '../../engine';
import { rowCount } from '../../ingest';
import { parameterError } from '../parameters/errors';
import type { Analysis } from '../script/analysis';
import type { TaskQueue } from './api';

const LONG_ABOVE_ROWS = 1_000_000;

export function queueFor(engine: Engine, analysis: Analysis, wanted: TaskQueue | undefined): TaskQueue {
  if (wanted === 'short' || wanted === 'long') return wanted;
  if (wanted !== undefined) {
    throw parameterError('INVALID_OPTION_VALUE', '{option} must be short or long, but got {given}.', {
      option: { field: 'queue', text: phrase('The queue') },
      given: JSON.stringify(wanted),
    });
  }
  const log = engine.catalog.table(analysis.log);
  return log && rowCount(log) > LONG_ABOVE_ROWS ? 'long' : 'short';
}

/** A mode or pool that the user has set stands. */
export function joinPool({ settings }: Session, queue: TaskQueue): void {
  const chosen = settings.list().flatMap(({ key, explicit }) => (explicit ? [key] : []));
  if (!chosen.includes('spark.scheduler.mode')) settings.set('spark.scheduler.mode', 'FAIR');
  if (!chosen.includes('spark.scheduler.pool')) settings.set('spark.scheduler.pool', queue);
}
