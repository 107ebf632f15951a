// Events and pages that a run asks for, and that no action has.
import { phrase, type Reason } from '../../engine';
import type { Script } from '../script/script';
import { sql } from '../script/sql-text';
import { hasOwnEvents, type Events } from './events';

const COLUMNS = { event: 'event', page: 'CAST(page_id AS STRING)' };

/** `names` are expressions of type STRING, of which nulls are passed over. `outcome` ends the warning's first sentence. */
export function warnOfUnknown(
  script: Script,
  events: Events,
  what: keyof typeof COLUMNS,
  names: readonly string[],
  outcome: Reason,
): void {
  if (names.length === 0) return;
  const known = script.cache(
    `known_${what}s`,
    `The ${what}s that occur`,
    `SELECT DISTINCT ${COLUMNS[what]} AS name FROM ${events.view}`,
  );
  const unknown = script.view(
    `unknown_${what}s`,
    `The ${what}s that were asked for and never occur, each with the nearest that does`,
    sql`
      SELECT /*+ BROADCAST(k) */
        w.name,
        min(struct(levenshtein(lower(w.name), lower(k.name)) AS distance, k.name)).name AS nearest
      FROM (
        SELECT name
        FROM (SELECT explode(array(${names.join(', ')})) AS name)
        LEFT ANTI JOIN ${known} USING (name)
        WHERE name IS NOT NULL
      ) AS w
      LEFT JOIN ${known} AS k ON k.name IS NOT NULL
      GROUP BY w.name`,
  );
  const derived =
    what === 'event' && !hasOwnEvents(script)
      ? phrase(' This log has no event column, so its events can only be pay, order, click, search and view.')
      : '';
  script.findings.push({
    description: `The ${what}s that never occur`,
    sql: `SELECT name, nearest FROM ${unknown}`,
    warnings: (rows) =>
      rows
        .map(([name, nearest]) => ({ name: JSON.stringify(name), nearest }))
        .sort((a, b) => (a.name < b.name ? -1 : 1))
        .map(({ name, nearest }) => {
          const hint =
            nearest === null ? '' : phrase(' Did you mean {nearest}?', { nearest: JSON.stringify(nearest) });
          const parameters = { name, outcome, hint, derived };
          return what === 'event'
            ? phrase(
                'The event {name} never occurs in these actions, so {outcome}.{hint}{derived}',
                parameters,
              )
            : phrase('The page {name} never occurs in these actions, so {outcome}.{hint}', parameters);
        }),
  });
}
