// The headline figures of the log's last days, and of as many days before them.
import { ACTOR, defineSpan, revenue, type Events } from '../../behaviour/events';
import type { Output } from '../../script/analysis';
import type { Script } from '../../script/script';
import { sql } from '../../script/sql-text';

type DaysScript = Script<{ readonly days: number | undefined }>;

export const FIGURES: Output = {
  table: 'overview_figure',
  view: 'headline_figures',
  columns: [
    'period',
    'days',
    'start_time',
    'end_time',
    'users',
    'sessions',
    'conversion',
    'revenue',
    'bounce_rate',
  ],
  orderBy: ['period'],
  key: ['period'],
};

/** Whole weeks where the log has two, so that both periods have the same weekdays. */
export const DEFAULT_DAYS =
  'CASE WHEN log_days >= 56 THEN 28 WHEN log_days >= 14 THEN 7 ELSE log_days div 2 END';

/** Defines a view of one row, with the bounds of both periods. Those of the previous one are null if the log lacks it. */
function defineBounds(script: DaysScript, events: Events): string {
  const { days } = script.context.parameters;
  const span = defineSpan(script, events);
  return script.cache(
    'period_bounds',
    'The last days of the log, and as many before them. If the last day is cut short, so is that of the days before',
    sql`
      SELECT
        days,
        if(days = 0, first_time, greatest(CAST(date_sub(last_date, days - 1) AS TIMESTAMP), first_time)) AS current_start,
        last_time AS current_end,
        if(has_previous, greatest(CAST(date_sub(last_date, 2 * days - 1) AS TIMESTAMP), first_time), NULL) AS previous_start,
        CASE
          WHEN NOT has_previous THEN NULL
          WHEN hour(last_time) < 23 THEN timestampadd(DAY, 0 - days, last_time)
          ELSE timestampadd(MICROSECOND, -1, CAST(date_sub(last_date, days - 1) AS TIMESTAMP))
        END AS previous_end
      FROM (
        SELECT *, days > 0 AND 2 * days <= dates AS has_previous
        FROM (
          SELECT *, CAST(least(${script.value('days', days ?? DEFAULT_DAYS)}, dates) AS INT) AS days
          FROM (
            SELECT
              *,
              to_date(last_time) AS last_date,
              datediff(last_time, first_time) + 1 AS dates,
              (unix_seconds(last_time) - unix_seconds(first_time) + 43200) div 86400 AS log_days
            FROM ${span}
          )
        )
      )`,
  );
}

function periodOf(time: string): string {
  return sql`
    CASE
      WHEN ${time} >= current_start THEN 'current'
      WHEN ${time} BETWEEN previous_start AND previous_end THEN 'previous'
    END`;
}

export function defineCurrentEvents(script: DaysScript, events: Events): Events {
  const bounds = defineBounds(script, events);
  const query = sql`
    SELECT /*+ BROADCAST(${bounds}) */ e.*
    FROM ${events.view} AS e
    JOIN ${bounds} ON action_time >= current_start`;
  return { ...events, view: script.view('current_events', 'The actions of the last days', query) };
}

/** Defines FIGURES' view. The events need the field `payment`. */
export function writeFigures(script: DaysScript, events: Events): void {
  const bounds = defineBounds(script, events);
  script.view(
    'session_figures',
    'The sessions that start in each period',
    sql`
      SELECT period, count(*) AS sessions, count_if(paid) AS paying, count_if(actions = 1) AS bounces
      FROM (
        SELECT /*+ BROADCAST(${bounds}) */ ${periodOf('start_time')} AS period, paid, actions
        FROM (
          SELECT min(action_time) AS start_time, bool_or(paid) AS paid, count(*) AS actions
          FROM ${events.view}
          GROUP BY ${script.sessionKey}
        )
        CROSS JOIN ${bounds}
      )
      GROUP BY period`,
  );
  script.view(
    'user_figures',
    'The users of each period, and what they paid',
    sql`
      SELECT period, count(*) AS users, sum(amount) AS amount
      FROM (
        SELECT period, sum(amount) AS amount
        FROM (
          SELECT /*+ BROADCAST(${bounds}) */ ${periodOf('action_time')} AS period, ${ACTOR}, amount
          FROM ${events.view}
          CROSS JOIN ${bounds}
        )
        WHERE period IS NOT NULL
        GROUP BY period, ${ACTOR}
      )
      GROUP BY period`,
  );
  script.view(
    FIGURES.view,
    'The figures of each period that the log has',
    sql`
      SELECT /*+ BROADCAST(s, u) */
        period, days, start_time, end_time,
        coalesce(sum(users), 0) AS users,
        coalesce(sum(sessions), 0) AS sessions,
        try_divide(sum(paying), sum(sessions)) AS conversion,
        ${revenue(script)} AS revenue,
        try_divide(sum(bounces), sum(sessions)) AS bounce_rate
      FROM (
        SELECT 'current' AS period, days, current_start AS start_time, current_end AS end_time FROM ${bounds}
        UNION ALL
        SELECT 'previous', days, previous_start, previous_end FROM ${bounds}
      )
      LEFT JOIN session_figures AS s USING (period)
      LEFT JOIN user_figures AS u USING (period)
      WHERE start_time IS NOT NULL
      GROUP BY period, days, start_time, end_time`,
  );
}
