import { SESSION_CATEGORIES } from '../../../ingest';
import { derivedRows } from '../../filters/row-filter';
import { ofSessions, type FilteredLog } from '../../filters/session-filter';
import { sql, subquery } from '../../script/sql-text';
import type { SessionsScript } from './parameters';

/** Where the counts come from. */
interface Source {
  /** Rows of category_id, clicks, orders and payments. */
  readonly events: string;
  /** The clicks of each session in each of `top_categories`. */
  readonly clicks: string;
}

function fromLog(script: SessionsScript, { passing, weight }: FilteredLog, date: string): Source {
  const listed = (event: 'order' | 'pay', counts: string): string => sql`
    SELECT ${date}CAST(id AS ${script.context.idTypes.category}), ${counts}
    FROM ${passing}
    LATERAL VIEW explode(split(${event}_category_ids, ',')) ids AS id
    WHERE ${event}_category_ids IS NOT NULL`;
  return {
    events: sql`
      SELECT ${date}click_category_id AS category_id, ${weight} AS clicks, 0 AS orders, 0 AS payments
      FROM ${passing}
      WHERE click_category_id IS NOT NULL
      UNION ALL
      ${listed('order', `0, ${weight}, 0`)}
      UNION ALL
      ${listed('pay', `0, 0, ${weight}`)}`,
    clicks: sql`
      SELECT${script.smallSide('c')}
        ${date && `c.${date}`}c.category_id, c.rank AS category_rank, a.session_id, sum(${weight}) AS click_count
      FROM ${passing} AS a
      JOIN top_categories AS c ON a.click_category_id = c.category_id${date && ' AND a.date = c.date'}
      GROUP BY ${date && `c.${date}`}c.category_id, c.rank, a.session_id`,
  };
}

function fromLayout(script: SessionsScript, date: string): Source {
  const rows = script.view(
    'session_categories',
    'What each session clicked, ordered and paid for in the date range',
    derivedRows(script, SESSION_CATEGORIES),
  );
  const passing = script.view('passing_categories', 'Those of the sessions that pass', ofSessions(rows));
  const counts = sql`
    SELECT /*+ BROADCAST(c) */
      ${date && `c.${date}`}c.category_id, c.rank AS category_rank, a.session_key, sum(a.clicks) AS click_count
    FROM ${passing} AS a
    JOIN top_categories AS c ON a.category_id = CAST(c.category_id AS STRING)${date && ' AND a.date = c.date'}
    WHERE a.clicks > 0
    GROUP BY a.session_key, ${date && `c.${date}`}c.category_id, c.rank`;
  return {
    events: `SELECT * FROM ${passing}`,
    clicks: sql`
      SELECT /*+ SHUFFLE_HASH(s) */ counts.*, s.session_id
      FROM ${subquery(counts)} AS counts
      JOIN sessions AS s ON counts.session_key = s.session_key`,
  };
}

/** Defines `top_categories` and `top_sessions`, for the whole range or for each date. */
export function rankCategories(script: SessionsScript, log: FilteredLog): void {
  const { parameters, idTypes, strategy } = script.context;
  const date = parameters.perDay ? 'date, ' : '';
  const { events, clicks } =
    strategy.reads === 'layout' ? fromLayout(script, date) : fromLog(script, log, date);
  script.cache(
    'top_categories',
    'The top 10 categories by clicks, then orders, then payments',
    sql`
        WITH events AS ${subquery(events)},
        counts AS (
          SELECT
            ${date}CAST(category_id AS ${idTypes.category}) AS category_id,
            sum(clicks) AS click_count,
            sum(orders) AS order_count,
            sum(payments) AS pay_count
          FROM events
          GROUP BY ${date}events.category_id
        )
        SELECT ${date && '/*+ REPARTITION(1) */ '}*
        FROM (
          SELECT
            *,
            row_number() OVER (
              ${date && 'PARTITION BY date'}
              ORDER BY click_count DESC, order_count DESC, pay_count DESC, category_id
            ) AS rank
          FROM counts
        )
        WHERE rank <= 10`,
  );
  script.cache(
    'top_sessions',
    'The 10 sessions with the most clicks in each top category',
    sql`
        WITH clicks AS ${subquery(clicks)}
        SELECT /*+ REPARTITION(1) */ *
        FROM (
          SELECT
            *,
            row_number() OVER (PARTITION BY ${date}category_id ORDER BY click_count DESC, session_id) AS rank
          FROM clicks
        )
        WHERE rank <= 10`,
  );
}
