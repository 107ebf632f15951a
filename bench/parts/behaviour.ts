// Trends, funnels, retention and paths on a shop's event log, against the peer's own SQL for each.
import { funnelSql, pathsSql, retentionSql, trendsSql, type PeerScript } from '../sql/behaviour';
import { CREATE_EVENT_LOG } from '../sql/load';
import { eventLog } from '../support/data';
import { figure } from '../support/output';
import { runDuel, type Case, type DuelFigures } from './duel';
import type { Bench } from './part';

const FIRST_DAY = Date.UTC(2025, 5, 2);
const DAY_MS = 86_400_000;

/** Each round starts a day later, and adds what `parameters` makes of its number. */
function analysisCase<P extends object>(
  name: string,
  module: 'trends' | 'funnel' | 'retention' | 'paths',
  script: (parameters: P & { startDate: string }) => PeerScript,
  parameters: (round: number) => P,
): Case {
  const ofRound = (round: number): P & { startDate: string } => ({
    ...parameters(round),
    startDate: new Date(FIRST_DAY + round * DAY_MS).toISOString().slice(0, 10),
  });
  return {
    name,
    ordered: true,
    async ours(page, round, group) {
      const { ms, json } = await page.evaluate(
        async ({ module, param, group }) => {
          const start = performance.now();
          const { tables, columns } = await shufflebook.run(module, JSON.parse(param), { group });
          const ms = performance.now() - start;
          const rows = Object.entries(tables).map(([table, rows]) => {
            const shown = columns[table].filter((column) => column !== 'task_id');
            return [table, rows.map((row) => shown.map((column) => row[column]))];
          });
          return { ms, json: JSON.stringify(Object.fromEntries(rows)) };
        },
        { module, param: JSON.stringify(ofRound(round)), group },
      );
      return { ms, tables: JSON.parse(json) };
    },
    async peer({ time, query }, round) {
      const { steps, results } = script(ofRound(round));
      const kept = Object.entries({ ...steps, ...results });
      const { ms } = await time(
        kept.map(([table, sql]) => `CREATE TEMP TABLE ${table} AS ${sql}`).join(';\n'),
      );
      const tables = await Promise.all(
        Object.keys(results).map(async (table) => [table, await query(`FROM ${table}`)]),
      );
      await query(kept.map(([table]) => `DROP TABLE ${table}`).join(';\n'));
      return { ms, tables: Object.fromEntries(tables) };
    },
  };
}

const CASES = [
  analysisCase('Trends by day', 'trends', trendsSql, () => ({ interval: 'day' as const })),
  analysisCase('Trends by week and channel', 'trends', trendsSql, () => ({
    interval: 'week' as const,
    breakdown: 'channel',
  })),
  analysisCase('Funnel of users', 'funnel', funnelSql, (round) => ({
    steps: ['view', 'cart', 'purchase'],
    unit: 'user' as const,
    window: 86_400 * (1 + round),
  })),
  analysisCase('Funnel of sessions by device', 'funnel', funnelSql, (round) => ({
    steps: ['search', 'view', 'cart', 'checkout'],
    unit: 'session' as const,
    window: 600 * (1 + round),
    breakdown: 'device',
  })),
  analysisCase('Retention by week', 'retention', retentionSql, () => ({ interval: 'week' as const })),
  analysisCase('Retention of buyers by day', 'retention', retentionSql, () => ({
    interval: 'day' as const,
    startEvent: 'purchase',
    returnEvent: 'view',
  })),
  analysisCase('Paths', 'paths', pathsSql, (round) => ({ depth: 4 + (round % 3) })),
  analysisCase('Paths from a page', 'paths', pathsSql, (round) => ({
    depth: 5,
    start: ['product', 'search', 'category'][round % 3],
  })),
];

export async function behaviour(bench: Bench): Promise<DuelFigures> {
  const files = [await eventLog(bench.queryActions)];
  return runDuel(bench, {
    title: `The behaviour analyses, ${figure(bench.queryActions)} actions`,
    cases: CASES,
    files,
    peer: { files, load: [CREATE_EVENT_LOG] },
    reach: { mean: 2 },
  });
}
