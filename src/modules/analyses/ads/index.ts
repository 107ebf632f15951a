import { phrase, translatable } from '../../../engine';
import { COALESCED_CACHES } from '../../script/script';
import { defineAnalysis } from '../../script/analysis';
import { PARAMETERS, type AdsScript } from './parameters';
import { inTheFuture, writeBatch } from './batch';
import { adResults } from './results';
import { emptyState, stateTables, STREAM_STATE } from './state';

const NOW = 'current_timestamp()';
const SUBJECT = phrase('The ad analysis');

function viewOf(table: string): string {
  return `${table}_rows`;
}

/** The whole log is one batch, so the state starts empty, and what the batch adds is all of it. */
function write(script: AdsScript): void {
  script.inputs.push({ table: 'ad_log', neededBy: SUBJECT });
  if (script.context.strategy.joining === 'planned') {
    script.steps.push(COALESCED_CACHES);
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
            phrase(
              'Set aside for being dated more than a day into the future: {count} of the events, the first at seq {first}.',
              { count: Number(count), first: Number(first) },
            ),
          ],
  });
  for (const { table, description, query } of adResults(state))
    script.view(viewOf(table), description, query);
}

export const ADS = defineAnalysis({
  name: 'ads',
  title: translatable('Ad clicks'),
  subject: SUBJECT,
  log: 'ad_log',
  parameters: PARAMETERS,
  // The tables have the same shape over any state.
  tables: adResults(STREAM_STATE).map((result) => ({ ...result, view: viewOf(result.table) })),
  strategies: ['tuned', 'baseline', 'more-partitions', 'two-phase', 'broadcast-join'],
  write,
});
