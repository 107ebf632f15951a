import type { Module, Output } from '../../script/analysis';
import type { Script } from '../../script/script';
import { inTheFuture, writeBatch } from './batch';
import { adResults } from './results';
import { emptyState, stateTables } from './state';

const NOW = 'current_timestamp()';

/** The whole log is one batch, so the state starts empty, and what the batch adds is all of it. */
function write(script: Script): readonly Output[] {
  script.inputs.push({ table: 'ad_log', neededBy: 'The ad analysis' });
  if (script.context.strategy.joining === 'planned') {
    script.steps.push({
      description: 'Let AQE merge the small partitions of cached tables too',
      sql: 'SET spark.sql.optimizer.canChangeCachedPlanOutputPartitioning = true',
    });
  }
  const tables = stateTables(script.context.idTypes);
  const state = writeBatch(script, {
    events: 'ad_log',
    now: NOW,
    bans: script.view('earlier_bans', 'The state before the batch: no bans yet', emptyState(tables.bans)),
    clicks: script.view('earlier_clicks', 'And no clicks', emptyState(tables.clicks)),
  });
  script.findings.push({
    description: 'The events that were set aside',
    sql: `SELECT count(*), min(seq) FROM ad_log WHERE ${inTheFuture(NOW)}`,
    warnings: ([[count, first]]) =>
      count === 0
        ? []
        : [
            `Set aside for being dated more than a day into the future: ${count} of the events, the first at seq ${first}.`,
          ],
  });
  return adResults(state).map(({ description, query, ...output }) => ({
    ...output,
    view: script.view(`${output.table}_rows`, description, query),
  }));
}

export const ADS: Module = {
  title: 'Ad clicks',
  strategies: ['tuned', 'baseline', 'more-partitions', 'two-phase', 'broadcast-join'],
  write,
};
