// What the stored logs hold, and so which analyses they support.
import { phrase, toJson, translatable, worded, type Session } from '../../engine';
import type { AnalysisNeeds, LogReport, RunOptions, SupportOf } from '../contract/api';
import { ownerDoubts, timeDoubts } from './plausibility';
import { ACTIONS_BY_SESSION, SESSION_DAYS } from './session-layout';

export interface LogSummary extends Omit<LogReport, 'duplicates'> {
  /** The columns that hold any value, among those that an analysis needs. */
  readonly filled: readonly string[];
}

/** Grouping by the key needs no shuffle. */
const SESSION_FIGURES = `SELECT min(start_time), max(end_time), sum(actions), count(*), max(actions),
  count_if(unix_timestamp(end_time) - unix_timestamp(start_time) > 86400)
FROM (
  SELECT min(start_time) AS start_time, max(end_time) AS end_time, sum(step_length) AS actions
  FROM ${SESSION_DAYS}
  GROUP BY session_key
)`;

export async function summariseLog(
  session: Session,
  table: string,
  analyses: readonly AnalysisNeeds[],
  options: RunOptions,
): Promise<LogSummary> {
  const needed = [
    ...new Set(
      analyses.flatMap(({ log, needs = [] }) => (log === table ? needs.map(({ column }) => column) : [])),
    ),
  ];
  const [times, rowsIn] =
    table === 'ad_log'
      ? ['SELECT min(time), max(time), count(*) FROM ad_log', table]
      : [SESSION_FIGURES, ACTIONS_BY_SESSION];
  const query =
    needed.length === 0
      ? times
      : `SELECT *
         FROM (${times})
         CROSS JOIN (SELECT ${needed.map((name) => `count(${name})`).join(', ')} FROM ${rowsIn})`;
  const { schema, rows } = await session.sql(query, { ...options, description: `Summarise ${table}` });
  const timeZone = session.settings.get('spark.sql.session.timeZone');
  const values = rows[0].map((value, i) => toJson(value, schema[i].type, timeZone));
  const counts = values.splice(values.length - needed.length);
  const [firstTime, lastTime] = values as (string | null)[];
  const [total, sessions, longestRows, overADay] = values.slice(2).map(Number);
  const ofActions = table !== 'ad_log';
  const doubts = [
    ...(firstTime && lastTime
      ? timeDoubts(ofActions ? 'action_time' : 'time', firstTime, lastTime, total)
      : []),
    ...(ofActions
      ? await ownerDoubts(session, { rows: total, sessions, longestRows, overADay }, options)
      : []),
  ];
  return {
    table,
    firstTime,
    lastTime,
    ...(ofActions && { sessions }),
    ...(doubts.length > 0 &&
      worded({ doubts: doubts.map((doubt) => phrase('{table} may be misread: {doubt}', { table, doubt })) })),
    filled: needed.filter((_, i) => counts[i]),
  };
}

/** For the analyses that read the logs just imported. */
export function supportedAnalyses<Name extends string>(
  analyses: readonly AnalysisNeeds<Name>[],
  logs: readonly LogSummary[],
  hasTable: (name: string) => boolean,
): SupportOf<Name>[] {
  return logs.flatMap((summary) =>
    analyses
      .filter(({ log }) => log === summary.table)
      .map((analysis) => supportOf(analysis, summary, hasTable)),
  );
}

function supportOf<Name extends string>(
  { name: module, needs = [] }: AnalysisNeeds<Name>,
  { firstTime, filled }: LogSummary,
  hasTable: (name: string) => boolean,
): SupportOf<Name> {
  if (firstTime === null) return { module, supported: false, note: translatable('The log has no rows.') };
  const unmet = needs.filter(({ column, table }) => !filled.includes(column) || (table && !hasTable(table)));
  const required = unmet.find(({ optional }) => !optional);
  const note = (required ?? unmet.at(0))?.note;
  return { module, supported: !required, ...(note && { note }) };
}
