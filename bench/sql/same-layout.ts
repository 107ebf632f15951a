// Our layout and our modules' statements in DuckDB's dialect, with the sorts dropped that our planner drops.
// A cached view is a temporary table. Keep it in step with `src/modules` and `src/ingest/tables/session-layout.ts`.
import { FLOW, type Filter } from '../workload';
import { ACTION_COLUMNS, ARRIVALS, chosenUsers, flowTables, inRange, LENGTH_SHARES, SAMPLE } from './common';
import { sampleSummaries, table, topCategories, topProducts, topSessions, view } from './common';
import { withLot } from './load';

/** Sorting a bucket at a time keeps within the 4 GB heap. */
const BUCKETS = 8;

function bucket(n: number): string {
  return `SELECT *, rowid + 1 AS seq, hash(session_id) AS session_key
    FROM user_visit_action WHERE session_key % ${BUCKETS} = ${n} ORDER BY session_key, action_time, seq`;
}

function listed(event: string, counts: string): string {
  return `SELECT session_key, date, unnest(string_split(${event}_category_ids, ',')), ${counts}
    FROM by_session WHERE ${event}_category_ids IS NOT NULL`;
}

/** DuckDB lacks Spark's `hash`, so this peer has each session's lot stored, where we compute it in every run. */
export const LAY_OUT = [
  `CREATE TABLE by_session AS ${bucket(0)}`,
  ...Array.from({ length: BUCKETS - 1 }, (_, n) => `INSERT INTO by_session ${bucket(n + 1)}`),
  'DROP TABLE user_visit_action',
  `CREATE TABLE session_day AS ${withLot(`
    SELECT session_key, session_id, date, min(action_time) AS start_time, max(action_time) AS end_time,
      count(*) AS step_length, arg_min(seq, rowid) AS first_seq, arg_min_null(user_id, rowid) AS first_user_id
    FROM by_session GROUP BY session_key, session_id, date`)}
   ORDER BY session_key, start_time, first_seq`,
  `CREATE TABLE session_category AS
   SELECT session_key, date, click_category_id::VARCHAR AS category_id, count(*)::INTEGER AS clicks, 0 AS orders, 0 AS payments
   FROM by_session WHERE click_category_id IS NOT NULL GROUP BY session_key, date, click_category_id
   UNION ALL ${listed('order', '0, 1, 0')} UNION ALL ${listed('pay', '0, 0, 1')}
   ORDER BY session_key`,
  // As in our executors. The log must be the probe side of a join to keep its order.
  "SET disabled_optimizers = 'join_order,build_side_probe_side'",
];

function filterSessions(filter: Filter, kept: 'totals' | 'keys' | 'nothing'): string[] {
  // A view cannot replace a table.
  const sessions = kept === 'nothing' ? 'chosen_sessions' : 'sessions';
  const chosen = `
    SELECT session_key
    FROM (SELECT *, lag(session_key) OVER () AS key_before FROM session_days)
    SEMI JOIN (${chosenUsers(filter)}) ON first_user_id = user_id
    WHERE key_before IS DISTINCT FROM session_key`;
  const totals = `
    SELECT session_key, session_id, min(start_time) AS start_time, max(end_time) AS end_time,
      sum(step_length)::BIGINT AS step_length, any_value(lot) AS lot
    FROM session_days SEMI JOIN (${chosen}) USING (session_key) GROUP BY ALL`;
  return [
    view('actions', `FROM by_session WHERE ${inRange(filter)}`),
    view('session_days', `FROM session_day WHERE ${inRange(filter)}`),
    (kept === 'nothing' ? view : table)(sessions, kept === 'totals' ? totals : chosen),
    view('session_actions', `FROM actions SEMI JOIN ${sessions} USING (session_key)`),
  ];
}

function funnel(): string {
  const letters = FLOW.map((_, i) => String.fromCharCode(65 + i));
  const steps = letters.map((letter) => `[^${letter}]*${letter}`);
  const tests = steps.map(
    (_, i) => `WHEN NOT regexp_matches(path, '^${steps.slice(0, i + 1).join('')}') THEN ${i}`,
  );
  return `
    SELECT step, coalesce(sum(sessions), 0)::BIGINT AS sessions
    FROM flow LEFT JOIN (
      SELECT CASE ${tests.join(' ')} ELSE ${FLOW.length} END AS reached, count(*) AS sessions
      FROM (
        SELECT string_agg(CASE page_id ${FLOW.map((page, i) => `WHEN ${page} THEN '${letters[i]}'`).join(' ')} END, '') AS path
        FROM page_views WHERE page_id IN (${FLOW.join(', ')}) GROUP BY session_key
      )
      GROUP BY reached
    ) ON reached >= step
    GROUP BY step`;
}

export function sameLayoutSql(filter: Filter): string[] {
  return [
    ...filterSessions(filter, 'totals'),
    LENGTH_SHARES,
    SAMPLE,
    view('session_categories', `FROM session_category WHERE ${inRange(filter)}`),
    view('passing_categories', 'FROM session_categories SEMI JOIN sessions USING (session_key)'),
    topCategories(
      `SELECT category_id::BIGINT AS category_id, sum(clicks) AS clicks, sum(orders) AS orders, sum(payments) AS payments
       FROM passing_categories AS a GROUP BY a.category_id`,
    ),
    ...topSessions(
      `SELECT counts.*, session_id
       FROM (
         SELECT c.category_id, rank AS category_rank, session_key, sum(clicks) AS click_count
         FROM passing_categories AS a JOIN top10_category AS c ON a.category_id = c.category_id::VARCHAR
         WHERE clicks > 0 GROUP BY ALL
       ) AS counts
       JOIN sessions USING (session_key)`,
    ),
    view(
      'details',
      `FROM actions
       SEMI JOIN (SELECT session_key FROM sampled_sessions UNION ALL SELECT session_key FROM top_sessions) USING (session_key)`,
    ),
    sampleSummaries('details', 'session_key'),
    table('session_detail', `SELECT ${ACTION_COLUMNS}, seq FROM details`),

    ...filterSessions(filter, 'keys'),
    view('page_views', 'SELECT session_key, page_id FROM session_actions WHERE page_id IS NOT NULL'),
    ARRIVALS,
    ...flowTables(funnel()),

    ...filterSessions(filter, 'nothing'),
    topProducts('session_actions'),
  ];
}
