// The time zone in which the action log's `date` was counted, and how to count it in another.
import { phrase, type Reason, type Session, type TableInfo } from '../../engine';
import { recordedSources } from './file-sources';

/** A table property: the session time zone at the log's last import. */
export const DAY_ZONE = 'shufflebook.dayZone';

/**
 * An expression for a stored log's `date` in the session's zone, or nothing if it was counted in that. A date that
 * never was the day of its time, such as a business day, stays.
 */
export function recountedDate(session: Session, log: TableInfo): string | undefined {
  const sources = recordedSources(log)?.sources ?? [];
  // A log from before the property names its zones only among its sources.
  const recorded = log.properties[DAY_ZONE]
    ? [log.properties[DAY_ZONE]]
    : sources.map((each) => each.sessionTimeZone);
  const zones = recorded.length > 0 ? recorded : ['UTC'];
  const wanted = session.settings.get('spark.sql.session.timeZone');
  if (zones.every((zone) => zone === wanted)) return undefined;
  const days = [...new Set([...zones, ...sources.map(({ format }) => format.timeZone)])].map(dayIn);
  return `CASE WHEN unix_date(date) IN (${days.join(', ')}) THEN to_date(action_time) ELSE date END`;
}

export function recountNote(session: Session): Reason {
  const zone = session.settings.get('spark.sql.session.timeZone');
  return phrase('user_visit_action: the dates of its stored rows now follow the days of {zone}.', { zone });
}

/** In days since 1970. The zone may come from a backup, so it is escaped. */
function dayIn(zone: string): string {
  return `floor(unix_seconds(from_utc_timestamp(action_time, '${zone.replace(/['\\]/g, '\\$&')}')) / 86400)`;
}
