// The behaviour analyses on the raw table, as a skilled analyst would write them for DuckDB and for this log. The analyst
// knows that `rowid` is in time order, that every action has a user, and that no session has two users or two channels.

/** The query of each temporary table, in order. */
export interface PeerScript {
  readonly steps: Record<string, string>;
  readonly results: Record<string, string>;
}

interface Filtered {
  readonly startDate: string;
}

interface Periodic extends Filtered {
  readonly interval: 'day' | 'week';
}

const LISTED_DROPOUTS = 100;
const DAYS = { day: 1, week: 7 };

function log({ startDate }: Filtered): string {
  return `user_visit_action WHERE date >= DATE '${startDate}'`;
}

/** `date` is that of `action_time`. 1970-01-05 was a Monday, and this arithmetic is faster than `date_trunc`. */
function period({ interval }: Periodic, date = 'date'): string {
  return interval === 'day' ? date : `${date} - ((${date} - DATE '1970-01-05') % 7)::INTEGER`;
}

function span(filter: Filtered): string {
  return `SELECT min(action_time) AS first_time, max(action_time) AS last_time FROM ${log(filter)}`;
}

function periods(parameters: Periodic, span: string): string {
  const first = period(parameters, 'first_time::DATE');
  return `SELECT unnest(generate_series(${first}, last_time::DATE, INTERVAL 1 ${parameters.interval}))::DATE AS period FROM ${span}`;
}

/** One pass for users, one for sessions and one over the payments, which beats sharing a table of visits. */
export function trendsSql(parameters: Periodic & { breakdown?: string }): PeerScript {
  const { breakdown } = parameters;
  const keys = breakdown ? 'segment, period' : 'period';
  const selected = `${breakdown ? `${breakdown} AS segment, ` : ''}${period(parameters)} AS period`;
  const firsts = `${breakdown ? 'arg_min(segment, first) AS segment, ' : ''}min(period) AS period`;
  return {
    steps: {
      user_periods: `SELECT user_id, ${selected}, count(*) AS actions ${breakdown ? ', min(rowid) AS first' : ''}
        FROM ${log(parameters)} GROUP BY ALL`,
    },
    results: {
      trend_span: span(parameters),
      trend: `
        WITH totals AS MATERIALIZED (
          SELECT ${keys}, sum(actions)::BIGINT AS events, count(*) AS users FROM user_periods GROUP BY ALL
        ),
        newcomers AS (
          SELECT ${keys}, count(*) AS new_users FROM (SELECT ${firsts} FROM user_periods GROUP BY user_id) GROUP BY ALL
        ),
        starts AS (
          SELECT ${keys}, count(*) AS sessions, count(*) FILTER (actions = 1) AS bounces
          FROM (
            SELECT ${breakdown ? `first(${breakdown}) AS segment,` : ''} ${period(parameters, 'min(date)')} AS period, count(*) AS actions
            FROM ${log(parameters)} GROUP BY hash(session_id)
          )
          GROUP BY ALL
        ),
        payments AS (
          SELECT ${selected},
            count(DISTINCT user_id) AS buyers, fsum(price * coalesce(quantity, 1)) AS revenue
          FROM ${log(parameters)} AND pay_product_ids IS NOT NULL GROUP BY ALL
        )
        SELECT ${keys}, coalesce(events, 0), coalesce(users, 0), coalesce(new_users, 0), coalesce(sessions, 0),
          bounces / sessions, coalesce(buyers, 0), coalesce(revenue, 0)
        FROM (${periods(parameters, 'trend_span')}) ${breakdown ? 'CROSS JOIN (SELECT DISTINCT segment FROM totals)' : ''}
        ${['totals', 'newcomers', 'starts', 'payments'].map((table) => `LEFT JOIN ${table} USING (${keys})`).join(' ')}
        ORDER BY ${keys}`,
    },
  };
}

interface Funnel extends Filtered {
  readonly steps: readonly string[];
  readonly unit: 'user' | 'session';
  readonly window: number;
  readonly breakdown?: string;
}

/**
 * A hash join on the unit for each step, which leaves ever fewer attempts. On this log it beats ASOF joins,
 * though it is quadratic in a unit's matches.
 */
export function funnelSql(parameters: Funnel): PeerScript {
  const { steps, unit, window, breakdown } = parameters;
  const by = breakdown ? 'segment, ' : '';
  const numbers = steps.map((_, i) => i + 1);
  const key = unit === 'user' ? 'user_id' : 'hash(session_id)';
  const matches = (step: number): string => `(
    SELECT ${key} AS unit, rowid AS seq, epoch_us(action_time) AS time FROM ${log(parameters)} AND event = '${steps[step - 1]}')`;
  const starts = `(SELECT unit, seq AS first_seq, seq AS last_seq, time AS time_1 FROM ${matches(1)})`;
  const reaching = (step: number): string => (step === 1 ? starts : `attempts_${step}`);
  const attempts = (step: number): string => `
    SELECT a.* EXCLUDE (last_seq), min(m.seq) AS last_seq, min(m.time) AS time_${step}
    FROM ${reaching(step - 1)} AS a JOIN ${matches(step)} AS m
      ON a.unit = m.unit AND m.seq > a.last_seq AND m.time <= time_1 + ${window * 1e6}
    GROUP BY ALL`;
  // Each step's earliest match grows with the attempt's start, so the minima all belong to the earliest attempt.
  const furthest = (step: number): string => `
    SELECT unit, ${step} AS reached, min(COLUMNS(* EXCLUDE (unit))) FROM ${reaching(step)}
    ${step < steps.length ? `ANTI JOIN attempts_${step + 1} USING (unit)` : ''} GROUP BY unit`;
  const best = numbers.map(furthest).join(' UNION ALL BY NAME ');
  const each = (text: (step: number) => string): string => `[${numbers.map(text).join(', ')}]`;
  const stepRows = `funnel_totals, (VALUES ${steps.map((name, i) => `(${i + 1}, '${name}')`).join(', ')}) AS s(step, name)`;
  const lastTime = `coalesce(${numbers.toReversed().map((step) => `time_${step}`)})`;
  return {
    steps: {
      ...Object.fromEntries(numbers.slice(1).map((step) => [`attempts_${step}`, attempts(step)])),
      best: breakdown
        ? `SELECT b.*, ${breakdown} AS segment FROM (${best}) AS b JOIN user_visit_action AS a ON a.rowid = first_seq`
        : best,
      funnel_totals: `
        SELECT ${by}${each((step) => `count(time_${step})`)} AS units,
          ${each((step) => (step === 1 ? '0' : `median(time_${step} - time_1) / 1e6`))} AS seconds,
          ${each((step) => `count(*) FILTER (reached = ${step} AND still_open)`)} AS pending
        FROM (SELECT *, time_1 >= (SELECT epoch_us(max(action_time)) FROM user_visit_action) - ${window * 1e6} AS still_open FROM best)
        GROUP BY ALL`,
      latest: `
        SELECT ${by}reached, last_seq, time_1, ${lastTime} AS last_time
        FROM best JOIN (SELECT ${by}reached, max(${lastTime}, ${LISTED_DROPOUTS})[-1] AS bound FROM best GROUP BY ALL) USING (${by}reached)
        WHERE reached < ${steps.length} AND last_time >= bound`,
    },
    results: {
      funnel: `
        SELECT ${by}step, name, units[step], units[step] / nullif(units[greatest(step - 1, 1)], 0), units[step] / units[1], seconds[step]
        FROM ${stepRows} ORDER BY ${by}step`,
      funnel_pending: `SELECT ${by}step, pending[step] FROM ${stepRows} WHERE step < ${steps.length} ORDER BY ${by}step`,
      funnel_dropout: `
        SELECT ${by}reached, ${unit}_id::VARCHAR AS unit_id, session_id, make_timestamp(time_1), make_timestamp(last_time)
        FROM latest JOIN user_visit_action AS a ON a.rowid = last_seq
        QUALIFY row_number() OVER (PARTITION BY ${by}reached ORDER BY last_time DESC, unit_id) <= ${LISTED_DROPOUTS}
        ORDER BY ${by}reached, last_time DESC, unit_id`,
    },
  };
}

export function retentionSql(
  parameters: Periodic & { startEvent?: string; returnEvent?: string },
): PeerScript {
  const { interval, startEvent, returnEvent } = parameters;
  const rows = (event?: string): string =>
    `SELECT user_id, ${period(parameters)} AS period FROM ${log(parameters)} ${event ? `AND event = '${event}'` : ''}`;
  return {
    steps: startEvent
      ? {
          cohorts: `SELECT user_id, min(period) AS cohort FROM (${rows(startEvent)}) GROUP BY user_id`,
          returns: `SELECT DISTINCT * FROM (${rows(returnEvent)}) SEMI JOIN cohorts USING (user_id)`,
        }
      : {
          returns: `SELECT DISTINCT * FROM (${rows()})`,
          cohorts: 'SELECT user_id, min(period) AS cohort FROM returns GROUP BY user_id',
        },
    results: {
      retention_span: span(parameters),
      retention: `
        SELECT cohort, (period - cohort) // ${DAYS[interval]}, size, coalesce(users, 0), coalesce(users, 0) / size
        FROM (SELECT cohort, count(*) AS size FROM cohorts GROUP BY cohort)
        JOIN (${periods(parameters, 'retention_span')}) ON period >= cohort
        LEFT JOIN (SELECT cohort, period, count(*) AS users FROM returns JOIN cohorts USING (user_id) GROUP BY ALL) USING (cohort, period)
        ORDER BY cohort, period`,
    },
  };
}

/** On one thread a list keeps the log's order, so nothing is sorted. */
export function pathsSql(parameters: Filtered & { depth: number; start?: string }): PeerScript {
  const { depth, start } = parameters;
  const first = start ? `list_position(pages, '${start}')` : '1';
  return {
    steps: {},
    results: {
      path_edge: `
        WITH sessions AS (
          SELECT list(page_id) AS pages FROM ${log(parameters)} AND page_id IS NOT NULL GROUP BY hash(session_id)
        ),
        paths AS (
          SELECT list_filter(rest, (page, i) -> i = 1 OR page <> rest[i - 1])[:${depth + 1}] AS path, count(*) AS n
          FROM (SELECT pages[${first}:] AS rest FROM sessions) WHERE rest IS NOT NULL GROUP BY ALL
        )
        SELECT step, path[step] AS from_page, path[step + 1] AS to_page, sum(n)::BIGINT AS sessions
        FROM paths, range(1, ${depth + 1}) AS s(step) WHERE step <= len(path)
        GROUP BY ALL ORDER BY step, sessions DESC, from_page, to_page NULLS FIRST`,
    },
  };
}
