import * as v from 'valibot';
import { phrase, translatable } from '../../../engine';
import { ACTOR, defineEvents, guestSession, isTuned, type Events } from '../../behaviour/events';
import {
  definePeriods,
  FEWER_PERIODS,
  interval,
  periodKey,
  periodName,
  periodPlaceholders,
  spanOutput,
  unlessTooMany,
} from '../../behaviour/periods';
import { warnOfUnknown } from '../../behaviour/unknown-names';
import { FILTERS } from '../../filters/filter-parameters';
import { text } from '../../parameters/schemas';
import { defineAnalysis, type Output } from '../../script/analysis';
import type { Script } from '../../script/script';
import { sql, stringLiteral } from '../../script/sql-text';

const PARAMETERS = v.object({
  ...FILTERS.entries,
  interval: interval('week'),
  startEvent: text(),
  returnEvent: text(),
});

type RetentionScript = Script<v.InferOutput<typeof PARAMETERS>>;

const EVENT_KEYS = ['startEvent', 'returnEvent'] as const;

const TABLE: Output = {
  table: 'retention',
  view: 'cohort_rates',
  columns: ['cohort', 'periods_later', 'cohort_size', 'users', 'rate'],
  orderBy: ['cohort', 'periods_later'],
  key: ['cohort', 'periods_later'],
};

/** The event's name as a literal, unless any event will do. */
function eventLiteral(script: RetentionScript, key: (typeof EVENT_KEYS)[number]): string | undefined {
  const name = script.context.parameters[key];
  return name && script.value(key, stringLiteral(name));
}

function is(script: RetentionScript, key: (typeof EVENT_KEYS)[number]): string {
  const literal = eventLiteral(script, key);
  return literal ? `event = ${literal}` : 'true';
}

const COUNTED =
  'For each cohort and period, the users who started in it, and those who had a return event in it';

/** One row for each user and period is shuffled, once. */
function countUserPeriods(script: RetentionScript, { view }: Events): void {
  const { startEvent, returnEvent } = script.context.parameters;
  const [starts, returns] = EVENT_KEYS.map((key) => is(script, key));
  script.view(
    'visits',
    'What each session did in each period. Sessions lie together, so no row moves',
    sql`
      SELECT
        user_id, period_key,
        ${guestSession(script)},
        min(${startEvent ? `if(${starts}, action_time, NULL)` : 'action_time'}) AS start_time,
        ${returnEvent ? `bool_or(${returns})` : 'true'} AS returned
      FROM (SELECT *, ${periodKey(script)} AS period_key FROM ${view} WHERE ${starts} OR ${returns})
      GROUP BY session_key, user_id, period_key`,
  );
  script.view(
    'user_periods',
    "Each user's periods, with the period of their first start event",
    sql`
      SELECT period_key, returned, ${periodKey(script)} AS cohort_key
      FROM (
        SELECT period_key, bool_or(returned) AS returned, min(min(start_time)) OVER (PARTITION BY ${ACTOR}) AS action_time
        FROM (SELECT * FROM visits DISTRIBUTE BY ${ACTOR})
        GROUP BY ${ACTOR}, period_key
      )`,
  );
  script.cache(
    'cohort_counts',
    COUNTED,
    sql`
      SELECT cohort_key, period_key, count_if(period_key = cohort_key) AS started, count_if(returned) AS users
      FROM user_periods
      WHERE cohort_key IS NOT NULL
      GROUP BY cohort_key, period_key`,
  );
}

/** Every return event is joined with its user's cohort. */
function countJoinedReturns(script: RetentionScript, { view }: Events): void {
  script.cache(
    'user_cohorts',
    "The period of each user's first start event",
    sql`
      SELECT ${ACTOR}, ${periodKey(script)} AS cohort_key
      FROM (
        SELECT ${ACTOR}, min(action_time) AS action_time
        FROM (SELECT * FROM ${view} WHERE ${is(script, 'startEvent')} DISTRIBUTE BY ${ACTOR})
        GROUP BY ${ACTOR}
      )`,
  );
  script.cache(
    'cohort_counts',
    COUNTED,
    sql`
      SELECT cohort_key, cohort_key AS period_key, count(*) AS started, 0 AS users
      FROM user_cohorts
      GROUP BY cohort_key
      UNION ALL
      SELECT cohort_key, period_key, 0, count(DISTINCT struct(r.user_id, r.guest_session))
      FROM (SELECT *, ${periodKey(script)} AS period_key FROM ${view} WHERE ${is(script, 'returnEvent')}) AS r
      JOIN user_cohorts AS c ON r.user_id <=> c.user_id AND r.guest_session <=> c.guest_session
      GROUP BY cohort_key, period_key`,
  );
}

function write(script: RetentionScript): void {
  const names = EVENT_KEYS.flatMap((key) => eventLiteral(script, key) ?? []);
  const events = defineEvents(script, { fields: names.length > 0 ? ['event'] : [] });
  const periods = definePeriods(script, events);
  (isTuned(script) ? countUserPeriods : countJoinedReturns)(script, events);
  script.cache(
    'numbered_periods',
    'The periods, each with its name, its number and how many follow it',
    sql`
      SELECT
        period_key,
        ${periodName(script)} AS period,
        row_number() OVER (ORDER BY period_key) AS number,
        row_number() OVER (ORDER BY period_key DESC) - 1 AS following
      FROM ${periods}`,
  );
  script.view(
    'cohort_periods',
    "Each cohort with every period from its own to the log's last",
    sql`
      SELECT cohort_key, cohort, cohort_size, number, explode(sequence(0, following)) AS periods_later
      FROM (
        SELECT /*+ BROADCAST(p) */
          cohort_key,
          period AS cohort,
          cohort_size,
          number,
          ${unlessTooMany('sum(following + 1) OVER ()', 'following', `${FEWER_PERIODS}.`)} AS following
        FROM (SELECT cohort_key, sum(started) AS cohort_size FROM cohort_counts GROUP BY cohort_key)
        JOIN numbered_periods AS p ON cohort_key = p.period_key
      )`,
  );
  script.view(
    TABLE.view,
    'The share of each cohort that came back in each period',
    sql`
      SELECT /*+ BROADCAST(r) */
        cohort,
        periods_later,
        cohort_size,
        coalesce(users, 0) AS users,
        coalesce(users, 0) / cohort_size AS rate
      FROM cohort_periods AS c
      LEFT JOIN (
        SELECT /*+ BROADCAST(p) */ cohort_key, number, users
        FROM cohort_counts
        JOIN numbered_periods AS p USING (period_key)
        WHERE users > 0
      ) AS r ON c.cohort_key = r.cohort_key AND c.number + c.periods_later = r.number`,
  );
  warnOfUnknown(script, events, 'event', names, phrase('it counts no user'));
}

export const RETENTION = defineAnalysis({
  name: 'retention',
  title: translatable('Retention'),
  log: 'user_visit_action',
  needs: [
    {
      column: 'user_id',
      optional: true,
      note: translatable('No row has a user, so each session counts as a new one.'),
    },
  ],
  parameters: PARAMETERS,
  tables: [TABLE, spanOutput('retention_span')],
  strategies: ['tuned', 'baseline'],
  write,
  placeholders: () => ({
    ...periodPlaceholders(),
    ...Object.fromEntries(EVENT_KEYS.map((key) => [key, `string_literal(one_text(p, "${key}"))`])),
  }),
});
