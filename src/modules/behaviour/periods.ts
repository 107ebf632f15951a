// Periods go by the clock of the session's time zone. An hour that the clocks skip is no period, and one that they
// repeat is a single period, just as its day is.
import type { Output } from '../script/analysis';
import { choice, type Parameter } from '../parameters/schemas';
import type { Script } from '../script/script';
import { sql, stringLiteral } from '../script/sql-text';
import { defineSpan, type Events } from './events';

const INTERVALS = ['hour', 'day', 'week', 'month'] as const;

export type Interval = (typeof INTERVALS)[number];

export type PeriodScript = Script<{ readonly interval: Interval }>;

/** The most rows of a table that has a row for each period, empty or not. */
const MAX_ROWS = 250_000;

const DAY = 'unix_date(CAST(action_time AS DATE))';
const DAY_NAME = 'CAST(date_from_unix_date(period_key) AS STRING)';

/** A change of the clocks can leave a quarter of an hour, so it takes four probes to find every period. */
const PROBES = 4;

/** For each interval, the text of three placeholders. `interval` is a time's period, as the hours or days from 1970 to its start. */
const SQL: Record<Interval, Record<'interval' | 'periodName' | 'probeSeconds', string | number>> = {
  hour: {
    interval: `${DAY} * 24 + hour(action_time)`,
    periodName:
      "concat(date_from_unix_date(CAST(floor(period_key / 24) AS INT)), ' ', lpad(pmod(period_key, 24), 2, '0'), ':00')",
    probeSeconds: 3600 / PROBES,
  },
  day: { interval: DAY, periodName: DAY_NAME, probeSeconds: 86_400 / PROBES },
  week: {
    // 1970 began on a Thursday, three days into its week.
    interval: `${DAY} - pmod(${DAY} + 3, 7)`,
    periodName: DAY_NAME,
    probeSeconds: (7 * 86_400) / PROBES,
  },
  month: {
    interval: "unix_date(trunc(CAST(action_time AS DATE), 'month'))",
    periodName: DAY_NAME,
    probeSeconds: (30 * 86_400) / PROBES,
  },
};

export function interval(fallback: Interval): Parameter<Interval> {
  return choice(INTERVALS, fallback);
}

/** For an analysis's `placeholders`. */
export function periodPlaceholders(): Record<string, string> {
  const code = (name: keyof (typeof SQL)[Interval]): string => {
    const texts = INTERVALS.map((each) => `"${each}": ${JSON.stringify(SQL[each][name])}`);
    return `one_of(p, "interval", {${texts.join(', ')}})`;
  };
  return { interval: code('interval'), periodName: code('periodName'), probeSeconds: code('probeSeconds') };
}

function part(script: PeriodScript, name: keyof (typeof SQL)[Interval]): string {
  return script.value(name, SQL[script.context.parameters.interval][name]);
}

/** The period of the column `action_time`, as an integer that grows with it. */
export function periodKey(script: PeriodScript): string {
  return part(script, 'interval');
}

/** The name of the period in the column `period_key`. */
export function periodName(script: PeriodScript): string {
  return part(script, 'periodName');
}

/** `value`, unless the result would have too many `rows`: then the run fails. `advice` ends the message. */
export function unlessTooMany(rows: string, value: string, advice: string): string {
  const message = `The result would have more than ${MAX_ROWS.toLocaleString('en')} rows. ${advice}`;
  return sql`
    CASE
      WHEN ${rows} > ${MAX_ROWS} THEN raise_error(${stringLiteral(message)})
      ELSE ${value}
    END`;
}

export const FEWER_PERIODS = 'Choose a longer interval, or narrow the range with startDate and endDate';

/** Defines a view with the period_key of every period from the first action's to the last's. */
export function definePeriods(script: PeriodScript, events: Events): string {
  const span = defineSpan(script, events);
  const step = part(script, 'probeSeconds');
  return script.cache(
    'periods',
    'Every period from the first action to the last, found by probing the clock at short steps',
    sql`
      SELECT /*+ COALESCE(1) */ DISTINCT ${periodKey(script)} AS period_key
      FROM (
        SELECT least(timestamp_micros(unix_micros(first_time) + probe * ${step} * 1000000), last_time) AS action_time
        FROM (SELECT *, (unix_seconds(last_time) - unix_seconds(first_time)) div ${step} + 1 AS probes FROM ${span})
        LATERAL VIEW explode(
          sequence(0L, ${unlessTooMany(`probes / ${PROBES}`, 'probes', `${FEWER_PERIODS}.`)})
        ) clock AS probe
      )`,
  );
}

/** The result table that tells a reader which periods the log covers only in part. */
export function spanOutput(table: string): Output {
  return { table, view: 'log_span', columns: ['first_time', 'last_time'], orderBy: [], key: [] };
}
