// The figures of each period. A new user and a session belong to the period and the segment of their first action.
import type { Output } from '../script/analysis';
import { sql } from '../script/sql-text';
import { ACTOR, guestSession, isTuned, revenue, type Events } from './events';
import {
  definePeriods,
  FEWER_PERIODS,
  periodKey,
  periodName,
  unlessTooMany,
  type PeriodScript,
} from './periods';

export const TREND: Output = {
  table: 'trend',
  view: 'period_figures',
  columns: ['period', 'events', 'users', 'new_users', 'sessions', 'bounce_rate', 'buyers', 'revenue'],
  orderBy: ['period'],
  segmented: true,
};

const COUNTS = ['actions', 'users', 'new_users', 'sessions', 'bounces', 'buyers'] as const;

/** A view with a row for each segment and period that it knows of, and some of the figures. */
interface Part {
  readonly view: string;
  readonly has: readonly ((typeof COUNTS)[number] | 'amount')[];
}

/** The log shrinks to visits where it lies, and only users' totals are shuffled. */
function fromVisits(script: PeriodScript, { view, by }: Events): Part[] {
  const keys = `${by}period_key`;
  script.cache(
    'visits',
    'What each session did in each period. Sessions lie together, so no row moves',
    sql`
      SELECT
        session_key, user_id, ${keys},
        ${guestSession(script)},
        count(*) AS actions,
        min(${by ? 'struct(action_time, seq)' : 'action_time'}) AS first_action
      FROM (SELECT *, ${periodKey(script)} AS period_key FROM ${view})
      GROUP BY session_key, user_id, ${keys}`,
  );
  const sessions = script.view(
    'period_sessions',
    'The actions of each period, and the sessions that start in it',
    sql`
      SELECT ${keys}, sum(actions) AS actions, count_if(nth = 1) AS sessions, count_if(length = 1) AS bounces
      FROM (
        SELECT
          *,
          row_number() OVER (PARTITION BY session_key ORDER BY first_action) AS nth,
          sum(actions) OVER (PARTITION BY session_key) AS length
        FROM visits
      )
      GROUP BY ${keys}`,
  );
  const users = script.view(
    'period_users',
    'The users of each period, and those whose first action is in it',
    sql`
      SELECT ${keys}, count(*) AS users, count_if(nth = 1) AS new_users
      FROM (
        SELECT ${keys}, row_number() OVER (PARTITION BY ${ACTOR} ORDER BY min(first_action)) AS nth
        FROM (SELECT * FROM visits DISTRIBUTE BY ${ACTOR})
        GROUP BY ${ACTOR}, ${keys}
      )
      GROUP BY ${keys}`,
  );
  const payments = script.view(
    'period_payments',
    'The buyers of each period, and what they paid',
    sql`
      SELECT ${keys}, count(*) AS buyers, sum(amount) AS amount
      FROM (
        SELECT ${keys}, sum(amount) AS amount
        FROM (SELECT *, ${periodKey(script)} AS period_key FROM ${view} WHERE paid)
        GROUP BY ${ACTOR}, ${keys}
      )
      GROUP BY ${keys}`,
  );
  return [
    { view: sessions, has: ['actions', 'sessions', 'bounces'] },
    { view: users, has: ['users', 'new_users'] },
    { view: payments, has: ['buyers', 'amount'] },
  ];
}

/** Every action is shuffled three times: by user, by session and by period. */
function fromActions(script: PeriodScript, { view, by }: Events): Part[] {
  script.view(
    'numbered_actions',
    "Each action's place among its user's and its session's",
    sql`
      SELECT
        *,
        ${periodKey(script)} AS period_key,
        row_number() OVER (PARTITION BY ${ACTOR} ORDER BY action_time, seq) AS of_user,
        row_number() OVER (PARTITION BY session_id ORDER BY action_time, seq) AS of_session,
        count(*) OVER (PARTITION BY session_id) AS length
      FROM ${view}`,
  );
  const totals = script.view(
    'period_totals',
    'The totals of each period that has actions',
    sql`
      SELECT
        ${by}period_key,
        count(*) AS actions,
        count(DISTINCT struct(${ACTOR})) AS users,
        count_if(of_user = 1) AS new_users,
        count_if(of_session = 1) AS sessions,
        count_if(length = 1) AS bounces,
        count(DISTINCT if(paid, struct(${ACTOR}), NULL)) AS buyers,
        sum(amount) AS amount
      FROM (SELECT * FROM numbered_actions DISTRIBUTE BY ${by}period_key)
      GROUP BY ${by}period_key`,
  );
  return [{ view: totals, has: [...COUNTS, 'amount'] }];
}

/** Every period, of every segment. */
function emptyPeriods(script: PeriodScript, events: Events): string {
  const periods = definePeriods(script, events);
  if (!events.by) return periods;
  const segments = script.cache('segments', 'The segments', `SELECT DISTINCT segment FROM ${events.view}`);
  const advice = `${FEWER_PERIODS}, or break down by a column with fewer values.`;
  return script.view(
    'segment_periods',
    'Every period of every segment',
    sql`
      SELECT /*+ BROADCAST(p) */ segment, explode(period_keys) AS period_key
      FROM ${segments}
      CROSS JOIN (
        SELECT /*+ BROADCAST(s) */
          ${unlessTooMany('size(period_keys) * segment_count', 'period_keys', advice)} AS period_keys
        FROM (SELECT collect_list(period_key) AS period_keys FROM ${periods})
        CROSS JOIN (SELECT count(*) AS segment_count FROM ${segments}) AS s
      ) AS p`,
  );
}

/** Defines TREND's view. The events need the field `payment`. */
export function writeTrend(script: PeriodScript, events: Events): void {
  const { by } = events;
  const empty: Part = { view: emptyPeriods(script, events), has: [] };
  const parts = [empty, ...(isTuned(script) ? fromVisits : fromActions)(script, events)];
  const selects = parts.map(({ view, has }) => {
    const counts = COUNTS.map((name) => (has.includes(name) ? name : `0 AS ${name}`));
    const amount = has.includes('amount') ? 'amount' : 'NULL AS amount';
    return `SELECT ${by}period_key, ${counts.join(', ')}, ${amount}\nFROM ${view}`;
  });
  script.view(
    TREND.view,
    'The figures of every period, empty ones included',
    sql`
      SELECT
        ${by}${periodName(script)} AS period,
        sum(actions) AS events,
        sum(users) AS users,
        sum(new_users) AS new_users,
        sum(sessions) AS sessions,
        try_divide(sum(bounces), sum(sessions)) AS bounce_rate,
        sum(buyers) AS buyers,
        ${revenue(script)} AS revenue
      FROM (
        ${selects.join('\nUNION ALL\n')}
      )
      GROUP BY ${by}period_key`,
  );
}
