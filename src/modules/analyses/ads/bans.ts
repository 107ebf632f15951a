// Finds the click at which a user reaches the threshold.
import { sql } from '../../script/sql-text';
import { grouped, type Measure } from '../../strategies/grouping';
import type { AdsScript } from './parameters';
import type { StateViews } from './state';

export interface EarlierClicks extends Pick<StateViews, 'clicks'> {
  /** The most rows that one key can have in `clicks`, where that is known. */
  readonly rowsPerKey?: number;
}

export const CLICK_KEYS = ['user_id', 'ad_id', 'date', 'lifts'];
export const CLICKS: Measure = { name: 'click_count', of: 'count(*)', merge: 'sum' };

/** The share of the threshold that small rows may add up to. More reads fewer rows, and keeps more keys. */
const SMALL_SHARE = 0.7;

function sameKeys(left: string, right: string): string {
  return CLICK_KEYS.map((key) => `${left}.${key} = ${right}.${key}`).join(' AND ');
}

/**
 * The rows of batch_clicks that may reach the threshold. A key's total is at most `small` for each of its rows, plus
 * what they have above that. So only the few rows above it are grouped, and the state is not joined with every click.
 */
function nearThreshold(script: AdsScript, { clicks, rowsPerKey }: EarlierClicks): string {
  if (rowsPerKey === undefined) return 'batch_clicks';
  const threshold = script.context.parameters.blacklistThreshold;
  const rows = rowsPerKey + 1;
  const small = Math.floor((SMALL_SHARE * threshold) / rows);
  if (small === 0) return 'batch_clicks';
  const keys = CLICK_KEYS.join(', ');
  return script.cache(
    'near_threshold',
    'Those that may reach the threshold',
    sql`
      SELECT${script.smallSide('h')} ${keys}, click_count
      FROM batch_clicks AS b
      LEFT SEMI JOIN (
        SELECT ${keys}
        FROM (
          SELECT ${keys}, click_count FROM batch_clicks
          UNION ALL
          SELECT ${keys}, click_count FROM ${clicks}
        )
        WHERE click_count > ${small}
        GROUP BY ${keys}
        HAVING sum(click_count - ${small}) >= ${threshold - rows * small}
      ) AS h ON ${sameKeys('b', 'h')}`,
  );
}

export function findBans(script: AdsScript, admitted: string, earlier: EarlierClicks): string {
  const threshold = script.value('blacklistThreshold', script.context.parameters.blacklistThreshold);
  const rows = script.view(
    'user_clicks',
    'The clicks that can lead to a ban',
    `SELECT seq, ${CLICK_KEYS.join(', ')} FROM ${admitted} WHERE is_click AND user_id IS NOT NULL`,
  );
  script.cache(
    'batch_clicks',
    "Each user's clicks on each ad in this batch",
    grouped(script, { rows, keys: CLICK_KEYS, measures: [CLICKS] }),
  );
  const keys = CLICK_KEYS.join(', ');
  const candidates = nearThreshold(script, earlier);
  script.view(
    'suspects',
    'Those that reach the threshold together with earlier clicks',
    sql`
      SELECT ${keys}, sum(earlier) AS earlier
      FROM (
        SELECT ${keys}, click_count, 0 AS earlier FROM ${candidates}
        UNION ALL
        SELECT${script.smallSide('b')} ${keys}, click_count, click_count AS earlier
        FROM ${earlier.clicks} AS e
        LEFT SEMI JOIN ${candidates} AS b ON ${sameKeys('e', 'b')}
      )
      GROUP BY ${keys}
      HAVING sum(click_count) >= ${threshold}`,
  );
  // With `nth <= threshold`, each map task sends on only its first clicks of a bot, and not all of them.
  return script.cache(
    'new_bans',
    'The click at which each of them is banned',
    sql`
      SELECT user_id, min(seq) AS seq, 1L AS bans, 0L AS lifts
      FROM (
        SELECT${script.smallSide('s')} c.user_id, c.seq, s.earlier,
          row_number() OVER (PARTITION BY c.user_id, c.ad_id, c.date ORDER BY c.seq) AS nth
        FROM user_clicks AS c
        JOIN suspects AS s ON ${sameKeys('c', 's')}
      )
      WHERE nth <= ${threshold} AND earlier + nth = ${threshold}
      GROUP BY user_id`,
  );
}
