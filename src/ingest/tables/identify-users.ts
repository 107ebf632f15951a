import { quoteIdentifier } from '../contract/sql-text';

/**
 * Spark SQL for identity stitching. An action without a user id comes with its anonymous id in that place, and
 * here passes to the first user who signs in with that id, if any does.
 */
export function identifyUsersSql(actions: string, columns: readonly string[]): string {
  const user = 'CAST(user_id AS STRING)';
  const signedIn = `first_value(CASE WHEN ${user} <> anonymous_id THEN user_id END, true) OVER (
      PARTITION BY coalesce(anonymous_id, ${user}, session_id) ORDER BY action_time, seq
      ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING)`;
  const identified = `CASE WHEN ${user} = anonymous_id THEN coalesce(${signedIn}, user_id) ELSE user_id END AS user_id`;
  return `
    SELECT ${columns.map((name) => (name === 'user_id' ? identified : quoteIdentifier(name))).join(', ')}
    FROM (${actions})`;
}
