// What the stored logs hold, and so which analyses they support.
import { toJson, type Session } from '../../engine';
import type { AnalysisNeeds, LogReport, RunOptions, SupportOf } from '../contract/api';
import { ACTIONS_BY_SESSION, SESSION_DAYS } from './session-layout';

export interface LogSummary extends Omit<LogReport, 'duplicates'> {
  /** The columns that hold any value, among those that an analysis needs. */
  readonly filled: readonly string[];
}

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
      ? ['SELECT min(time), max(time) FROM ad_log', table]
      : [
          `SELECT min(start_time), max(end_time), count(DISTINCT session_key) FROM ${SESSION_DAYS}`,
          ACTIONS_BY_SESSION,
        ];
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
  const [firstTime, lastTime, sessions] = values;
  return {
    table,
    firstTime: firstTime as string | null,
    lastTime: lastTime as string | null,
    ...(sessions !== undefined && { sessions: Number(sessions) }),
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
  if (firstTime === null) return { module, supported: false, note: 'The log has no rows.' };
  const unmet = needs.filter(({ column, table }) => !filled.includes(column) || (table && !hasTable(table)));
  const required = unmet.find(({ optional }) => !optional);
  const note = (required ?? unmet.at(0))?.note;
  return { module, supported: !required, ...(note && { note }) };
}
