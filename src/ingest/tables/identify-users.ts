import type { Schema } from '../../engine';
import { ANONYMOUS_PREFIX } from '../contract/input-tables';
import { quoteIdentifier } from '../contract/sql-text';

const IS_ANONYMOUS = `user_id = if(anonymous_id RLIKE '^[0-9]+$', concat('${ANONYMOUS_PREFIX}', anonymous_id), anonymous_id)`;

/**
 * Spark SQL for identity stitching. An action without a user id comes with its anonymous id in that place, and
 * here passes to the first user who signs in with that id, if any does. A log without such ids stays as it is.
 */
export function identifyUsersSql(actions: string, schema: Schema): string {
  const isText = (column: string): boolean =>
    schema.some(({ name, type }) => name === column && type.kind === 'string');
  if (!isText('anonymous_id') || !isText('user_id')) return actions;
  const user = `CASE WHEN ${IS_ANONYMOUS}
      THEN coalesce(
        first_value(CASE WHEN NOT (${IS_ANONYMOUS}) THEN user_id END, true) OVER (
          PARTITION BY coalesce(anonymous_id, user_id, session_id) ORDER BY action_time, seq
          ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING),
        user_id)
      ELSE user_id END AS user_id`;
  return `SELECT ${schema.map(({ name }) => (name === 'user_id' ? user : quoteIdentifier(name))).join(', ')}
    FROM (${actions})`;
}
