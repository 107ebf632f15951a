// Each queue runs one task at a time, in a scheduler pool of its own, so a short task never waits for a long one.
import { ShufflebookError, type Engine, type Session } from '../../engine';
import { rowCount } from '../../ingest';
import type { ModuleName } from '../analyses/registry';
import type { TaskQueue } from './api';

const LONG_ABOVE_ROWS = 1_000_000;

export function queueFor(engine: Engine, module: ModuleName, wanted: TaskQueue | undefined): TaskQueue {
  if (wanted === 'short' || wanted === 'long') return wanted;
  if (wanted !== undefined) {
    throw new ShufflebookError(
      'parameter',
      `The queue must be short or long, but got ${JSON.stringify(wanted)}.`,
    );
  }
  const log = engine.catalog.table(module === 'ads' ? 'ad_log' : 'user_visit_action');
  return log && rowCount(log) > LONG_ABOVE_ROWS ? 'long' : 'short';
}

/** A mode or pool that the user has set stands. */
export function joinPool({ settings }: Session, queue: TaskQueue): void {
  const chosen = settings.list().flatMap(({ key, explicit }) => (explicit ? [key] : []));
  if (!chosen.includes('spark.scheduler.mode')) settings.set('spark.scheduler.mode', 'FAIR');
  if (!chosen.includes('spark.scheduler.pool')) settings.set('spark.scheduler.pool', queue);
}
