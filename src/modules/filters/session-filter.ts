// The filters that every analysis of the action log shares.
import { phrase } from '../../engine';
import { SESSION_DAYS } from '../../ingest';
import { behavioursOf, ofChosenUsers, userKeyOf, type Behaviour } from './filter-conditions';
import { theParameter } from '../parameters/errors';
import { sql, subquery } from '../script/sql-text';
import { grouped, type Measure } from '../strategies/grouping';
import { unlessHot } from '../strategies/hot-keys';
import { joined } from '../strategies/joining';
import type { FilteredScript } from './filter-parameters';
import { actionsView, columnSql, derivedRows } from './row-filter';

export interface SessionUse {
  /** The columns that the analysis reads, spelt as in the log's schema. `event` is derived if the log has none. */
  readonly columns: readonly string[];
  /** If it reads `sessions` too, and not only through the filters: the columns that it adds to their totals. */
  readonly addsToSessions?: readonly string[];
  /** Whether filter-hot-keys drops hot sessions, rather than some other key. */
  readonly dropsHotSessions?: boolean;
  /** Whether pre-aggregate may merge the actions that are equal in `columns`. */
  readonly mergeable?: boolean;
  /** Whether only one statement reads the actions, so that the layout's sessions need no caching. */
  readonly readsOnce?: boolean;
}

export interface FilteredLog {
  /** The view of all actions that pass the filters on rows: the dates, `where`, `excludeUsers` and `excludeBots`. */
  readonly actions: string;
  /** The view of the actions, or merged actions, of the sessions that pass. It has `seq`, the script's `sessionKey` and the analysis's columns. */
  readonly passing: string;
  /** How many actions a row of `passing` stands for. */
  readonly weight: string;
}

const SESSIONS = 'One row for each session that passes the filters';
const TOTALS: readonly Measure[] = [
  { name: 'start_time', of: 'min(action_time)', merge: 'min' },
  { name: 'end_time', of: 'max(action_time)', merge: 'max' },
  { name: 'step_length', of: 'count(*)', merge: 'sum' },
];
const FIRST_ACTION: Measure = {
  name: 'first_action',
  of: 'min(struct(action_time, seq, user_id))',
  merge: 'min',
};

/** Where it is needed, it also defines `sessions`: a row for each session that passes. */
export function filterSessions(script: FilteredScript, use: SessionUse): FilteredLog {
  const userKey = userKeyOf(script.context.parameters);
  script.inputs.push({ table: 'user_visit_action', neededBy: phrase('This analysis') });
  if (userKey) script.inputs.push({ table: 'user_info', neededBy: theParameter(userKey) });
  const filter = script.context.strategy.reads === 'layout' ? filterLayout : filterLog;
  return filter(
    script,
    { ...use, columns: use.columns.map(columnSql) },
    behavioursOf(script),
    userKey !== undefined,
  );
}

/** Every table here is in the same buckets, so no join or aggregate moves a row. */
function filterLayout(
  script: FilteredScript,
  use: SessionUse,
  behaviours: readonly Behaviour[],
  byUser: boolean,
): FilteredLog {
  const actions = actionsView(script, use.columns);
  const dropsSessions = behaviours.length > 0 || byUser;
  if (dropsSessions || use.addsToSessions) sessionsFromDays(script, use, behaviours, byUser, actions);
  if (!dropsSessions) return { actions, passing: actions, weight: '1' };
  return {
    actions,
    // The view is defined only for an analysis that reads it.
    get passing(): string {
      return script.view('session_actions', 'The actions of those sessions', ofSessions(actions));
    },
    weight: '1',
  };
}

/** The rows of a layout table whose sessions pass. */
export function ofSessions(rows: string): string {
  return sql`
    SELECT /*+ SHUFFLE_HASH(s) */ a.*
    FROM ${rows} AS a
    LEFT SEMI JOIN sessions AS s ON a.session_key = s.session_key`;
}

function sessionsFromDays(
  script: FilteredScript,
  { addsToSessions, readsOnce }: SessionUse,
  behaviours: readonly Behaviour[],
  byUser: boolean,
  actions: string,
): void {
  const days = script.view(
    'session_days',
    "Each session's totals for each date in the range",
    derivedRows(script, SESSION_DAYS),
  );
  const firstDays = sql`
    SELECT session_key, first_user_id
    FROM (SELECT *, lag(session_key) OVER (PARTITION BY session_key ORDER BY start_time, first_seq) AS key_before FROM ${days})
    WHERE key_before IS NULL`;
  const joins = behaviours.map(
    ({ name, condition }) =>
      `LEFT SEMI JOIN (SELECT session_key FROM ${actions} WHERE ${condition}) AS ${name} USING (session_key)`,
  );
  const chosen = sql`
    SELECT${joins.length > 0 ? ` /*+ SHUFFLE_HASH(${behaviours.map(({ name }) => name).join(', ')}) */` : ''} session_key
    FROM ${subquery(firstDays)} AS s
    ${[ofChosenUsers(script, 's.first_user_id'), ...joins].filter(Boolean).join('\n')}`;
  if (!addsToSessions) return void script[readsOnce ? 'view' : 'cache']('sessions', SESSIONS, chosen);
  const rows =
    byUser || joins.length > 0
      ? script.view(
          'chosen_days',
          'Those of the sessions that pass the filters',
          sql`
            SELECT /*+ SHUFFLE_HASH(chosen) */ *
            FROM ${days}
            LEFT SEMI JOIN ${subquery(chosen)} AS chosen USING (session_key)`,
        )
      : days;
  const totals = grouped(script, { rows, keys: script.sessionColumns, measures: TOTALS.map(merged) });
  script.cache(
    'sessions',
    SESSIONS,
    `SELECT ${['*', ...addsToSessions].join(', ')}\nFROM ${subquery(totals)}`,
  );
}

function filterLog(
  script: FilteredScript,
  use: SessionUse,
  behaviours: readonly Behaviour[],
  byUser: boolean,
): FilteredLog {
  const { strategy, partitions } = script.context;
  const all = actionsView(script, use.columns);
  const actions = use.dropsHotSessions ? unlessHot(script, all, 'session_id') : all;
  const formsSessions = behaviours.length > 0 || byUser || use.addsToSessions !== undefined;
  const measures = [
    ...TOTALS,
    ...(byUser ? [FIRST_ACTION] : []),
    ...behaviours.map(({ name, condition }): Measure => ({
      name,
      of: `bool_or(${condition})`,
      merge: 'bool_or',
    })),
  ];

  const merges = strategy.reads === 'pre-aggregated' && use.mergeable === true;
  const keys = [...new Set([...(formsSessions ? ['session_id'] : []), ...use.columns])];
  const rows = merges
    ? script.upstream(
        'merged_actions',
        `one row for each ${keys.join(', ')}`,
        grouped(script, {
          rows: actions,
          keys,
          measures: [...measures, { name: 'seq', of: 'min(seq)', merge: 'min' }],
        }),
      )
    : actions;
  const weight = merges ? 'step_length' : '1';
  if (!formsSessions) return { actions, passing: rows, weight };

  const perSession = grouped(script, {
    rows,
    keys: ['session_id'],
    measures: merges ? measures.map(merged) : measures,
    having: behaviours.map(({ name }) => name),
  });
  // Repartitioning the sessions makes the planner shuffle both sides of the next join, which AQE needs to split it.
  script.cache(
    'sessions',
    SESSIONS,
    sql`
      SELECT /*+ REPARTITION(${partitions}) */ ${['session_id', 'start_time', 'end_time', 'step_length', ...(use.addsToSessions ?? [])].join(', ')}
      FROM ${subquery(perSession)} AS s
      ${ofChosenUsers(script, 's.first_action.user_id')}`,
  );
  const select = [...new Set([...keys, 'seq', ...(merges ? [weight] : [])])].map((column) => `a.${column}`);
  const query = joined(script, { rows, lookup: 'sessions', key: 'session_id', type: 'LEFT SEMI', select });
  return {
    actions,
    passing: script.cache('session_actions', 'The actions of those sessions', query),
    weight,
  };
}

/** The aggregate that merges a measure's partial results. */
function merged(measure: Measure): Measure {
  return { ...measure, of: `${measure.merge}(${measure.name})` };
}
