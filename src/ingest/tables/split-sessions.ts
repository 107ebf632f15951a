import type { Schema } from '../../engine';
import { freeName, quoteIdentifier } from '../contract/sql-text';

/** A table property: the log has sessions that were found by their gaps, so an append must find them again. */
export const SPLIT_SESSIONS = 'shufflebook.splitSessions';

/** A stored row's session id, or null if it has the form that splitting gives. */
export const GIVEN_SESSION_ID = `CASE WHEN regexp_replace(session_id, '-[0-9]+$', '') = CAST(user_id AS STRING)
  AND session_id <> CAST(user_id AS STRING) THEN NULL ELSE session_id END`;

/** Spark SQL that gives the actions without a session id one of the form `<user_id>-<n>`. */
export function splitSessionsSql(
  actions: string,
  schema: Schema,
  gapMilliseconds: number,
  without: 'all' | 'some',
): string {
  const columns = schema.map(({ name }) => name);
  const starts = freeName('starts_session', new Set(columns.map((name) => name.toLowerCase())));
  const byUser = 'PARTITION BY user_id ORDER BY action_time, seq';
  const sessionId = `concat(CAST(user_id AS STRING), '-',
    CAST(sum(${starts}) OVER (${byUser} ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW) AS STRING))`;
  const split = `
    SELECT ${columns.map((name) => (name === 'session_id' ? `${sessionId} AS ${name}` : quoteIdentifier(name))).join(', ')}
    FROM (
      SELECT *,
        CASE WHEN unix_micros(action_time) - lag(unix_micros(action_time)) OVER (${byUser})
          <= ${Math.round(gapMilliseconds * 1000)} THEN 0 ELSE 1 END AS ${starts}
      FROM (${actions})
      WHERE session_id IS NULL)`;
  return without === 'all'
    ? split
    : `SELECT * FROM (${actions}) WHERE session_id IS NOT NULL UNION ALL ${split}`;
}
