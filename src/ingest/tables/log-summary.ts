// What the stored logs hold, and so which analyses they support.
import { toJson, type Session } from '../../engine';
import type { AnalysisSupport, LogReport, RunOptions } from '../contract/api';
import { ACTIONS_BY_SESSION, SESSION_DAYS } from './session-layout';

export interface LogSummary extends Omit<LogReport, 'duplicates'> {
  /** The columns that hold any value, among those that an analysis needs. */
  readonly filled: readonly string[];
}

const NEEDED = ['page_id', 'click_category_id', 'click_product_id', 'city_id'];

export async function summariseLog(
  session: Session,
  table: string,
  options: RunOptions,
): Promise<LogSummary> {
  const query =
    table === 'ad_log'
      ? 'SELECT min(time), max(time) FROM ad_log'
      : `SELECT *
         FROM (SELECT min(start_time), max(end_time), count(DISTINCT session_key) FROM ${SESSION_DAYS})
         CROSS JOIN (SELECT ${NEEDED.map((name) => `count(${name})`).join(', ')} FROM ${ACTIONS_BY_SESSION})`;
  const { schema, rows } = await session.sql(query, { ...options, description: `Summarise ${table}` });
  const timeZone = session.settings.get('spark.sql.session.timeZone');
  const [firstTime, lastTime, sessions, ...counts] = rows[0].map((value, i) =>
    toJson(value, schema[i].type, timeZone),
  );
  return {
    table,
    firstTime: firstTime as string | null,
    lastTime: lastTime as string | null,
    ...(sessions !== undefined && { sessions: Number(sessions) }),
    filled: NEEDED.filter((_, i) => counts[i]),
  };
}

/** For the analyses that read the logs just imported. */
export function supportedAnalyses(
  logs: readonly LogSummary[],
  hasTable: (name: string) => boolean,
): AnalysisSupport[] {
  return logs.flatMap(({ table, firstTime, filled }): AnalysisSupport[] => {
    const empty = firstTime === null && 'The log has no rows.';
    if (table === 'ad_log') return [support('ads', empty, false)];
    const lacks = (column: string): boolean => !filled.includes(column);
    const noAreas = lacks('city_id') || !hasTable('city_info');
    return [
      support(
        'sessions',
        empty,
        lacks('click_category_id') &&
          'No row is a click on a category, so categories are not ranked by clicks.',
      ),
      support('page-flow', empty || (lacks('page_id') && 'No row has a page or an event.'), false),
      support(
        'hot-products',
        empty || (lacks('click_product_id') && 'No row is a click on a product.'),
        noAreas && 'Without city ids and a city table, every click is in the area Unknown.',
      ),
    ];
  });
}

function support(
  module: AnalysisSupport['module'],
  obstacle: string | false,
  gap: string | false,
): AnalysisSupport {
  const note = obstacle || gap;
  return { module, supported: !obstacle, ...(note && { note }) };
}
