// How far each user or session gets along a list of steps.
import * as v from 'valibot';
import { choice, integer } from '../parameters/schemas';
import type { Output } from '../script/analysis';
import type { Script } from '../script/script';
import { sql } from '../script/sql-text';
import { defineAttempts, sessionAt, type Matches } from './attempts';
import { defaultSteps } from './default-steps';
import { ACTOR, defineSpan, type Events, type EventUse } from './events';
import { givenSteps, steps, whereColumns } from './funnel-steps';

export const FUNNEL_PARAMETERS = v.object({
  steps: steps(),
  unit: choice(['user', 'session'], 'user'),
  window: integer(86_400),
});

export type FunnelOptions = v.InferOutput<typeof FUNNEL_PARAMETERS>;

/** How many of those who drop out are listed, for each step and segment. */
const LISTED = 100;

export const FUNNEL_RATES: Output = {
  table: 'funnel',
  view: 'step_rates',
  columns: ['step', 'name', 'units', 'step_rate', 'overall_rate', 'median_seconds'],
  orderBy: ['step'],
  segmented: true,
};

export const FUNNEL_PENDING: Output = {
  table: 'funnel_pending',
  view: 'pending_units',
  columns: ['step', 'units'],
  orderBy: ['step'],
  segmented: true,
};

export const FUNNEL_DROPOUT: Output = {
  table: 'funnel_dropout',
  view: 'latest_dropouts',
  columns: ['step', 'unit_id', 'session_id', 'start_time', 'last_time'],
  orderBy: ['step', 'last_time DESC', 'unit_id', 'session_id'],
  segmented: true,
};

/** What `writeFunnel` needs of the events. */
export function funnelUse(script: Script, { steps }: Pick<FunnelOptions, 'steps'>): EventUse {
  if (steps.length === 0) return { fields: ['event', 'kind', 'page_id'] };
  return {
    fields: [
      ...(steps.some(({ event }) => event) ? (['event'] as const) : []),
      ...(steps.some(({ page }) => page) ? (['page_id'] as const) : []),
    ],
    computed: whereColumns(script, steps),
  };
}

/** Defines the views of FUNNEL_RATES, FUNNEL_PENDING and FUNNEL_DROPOUT. */
export function writeFunnel(script: Script, events: Events, options: FunnelOptions): void {
  const matches = defineProgress(script, events, options);
  defineTotals(script, matches, windowOf(script, options), defineSpan(script, events));
  defineDropouts(script, matches);
}

/** In microseconds. */
function windowOf(script: Script, { window }: FunnelOptions): string {
  return `${script.value('window', window)} * 1000000L`;
}

/** Defines `funnel_steps` with each step and its name, and `best_attempts` with the step that each unit `reached`. */
export function defineProgress(script: Script, events: Events, options: FunnelOptions): Matches {
  const { by } = events;
  const window = windowOf(script, options);
  const { conditions, rows, names } =
    options.steps.length > 0
      ? givenSteps(script, events, options.steps)
      : defaultSteps(script, events, window);
  script.view('funnel_steps', 'The steps', names);
  const unit = options.unit === 'user' ? ACTOR.split(', ') : [script.sessionKey];
  const view = script.view(
    'matches',
    'The actions that match any step',
    sql`
      SELECT *
      FROM (
        SELECT
          ${[...new Set([...unit, 'session_id'])].join(', ')}, ${by}action_time, seq,
          ${conditions.map((condition, i) => `${condition} AS is_${i + 1}`).join(',\n')}
        FROM ${rows}
      )
      WHERE ${conditions.map((_, i) => `is_${i + 1}`).join(' OR ')}`,
  );
  const matches = {
    view,
    unit,
    inOneSession: options.unit === 'session',
    by,
    steps: conditions.map((_, i) => i + 1),
  };
  defineBestAttempts(script, matches, window);
  return matches;
}

function defineBestAttempts(script: Script, matches: Matches, window: string): void {
  const attempts = defineAttempts(script, matches);
  const partition = `PARTITION BY ${matches.unit.join(', ')}`;
  const inTime = matches.steps
    .slice(1)
    .map((step) => `+ if(unix_micros(time_${step}) - unix_micros(time_1) <= ${window}, 1, 0)`);
  script.cache(
    'best_attempts',
    "Each unit's attempt that gets furthest within the window, and among those the earliest",
    sql`
      SELECT *
      FROM (
        SELECT *, row_number() OVER (${partition} ORDER BY reached DESC, time_1, seq) AS nth
        FROM (
          SELECT
            *,
            ${['1', ...inTime].join('\n  ')} AS reached
          FROM ${attempts}
        )
      )
      WHERE nth = 1`,
  );
}

function defineTotals(script: Script, { by, steps }: Matches, window: string, span: string): void {
  const each = (text: (step: number) => string): string => sql`
    array(
      ${steps.map(text).join(',\n')}
    )`;
  const median = (step: number): string =>
    step === 1
      ? 'if(count(*) > 0, 0D, NULL)'
      : `median(if(reached >= ${step}, unix_micros(time_${step}) - unix_micros(time_1), NULL))`;
  script.cache(
    'funnel_totals',
    'For each step, the units that reached it, their median time, and those who may yet go on from it',
    sql`
      SELECT
        ${by}${each((step) => `count_if(reached >= ${step})`)} AS units,
        ${each(median)} AS micros,
        ${each((step) => `count_if(reached = ${step} AND still_open)`)} AS pending
      FROM (
        SELECT /*+ BROADCAST(${span}) */ *, unix_micros(last_time) - unix_micros(time_1) <= ${window} AS still_open
        FROM best_attempts
        CROSS JOIN ${span}
      )
      ${by && 'GROUP BY segment'}`,
  );
  script.view(
    FUNNEL_RATES.view,
    'The share that each step keeps. Step 1 is its own denominator',
    sql`
      SELECT /*+ BROADCAST(s) */
        ${by}step,
        name,
        t.units[step - 1] AS units,
        try_divide(t.units[step - 1], t.units[greatest(step - 2, 0)]) AS step_rate,
        try_divide(t.units[step - 1], t.units[0]) AS overall_rate,
        micros[step - 1] / 1000000 AS median_seconds
      FROM funnel_totals AS t
      CROSS JOIN funnel_steps AS s`,
  );
  script.view(
    'unfinished_steps',
    'The steps that another follows',
    'SELECT step - 1 AS step FROM funnel_steps WHERE step > 1',
  );
  script.view(
    FUNNEL_PENDING.view,
    'The units that are still inside their window when the log ends',
    sql`
      SELECT /*+ BROADCAST(s) */ ${by}step, pending[step - 1] AS units
      FROM funnel_totals
      CROSS JOIN unfinished_steps AS s`,
  );
}

function defineDropouts(script: Script, matches: Matches): void {
  const { by, steps, inOneSession } = matches;
  const ofLast = (column: (step: number) => string, type: string): string =>
    steps.length === 1
      ? `CAST(NULL AS ${type})`
      : `CASE reached ${steps
          .slice(0, -1)
          .map((step) => `WHEN ${step} THEN ${column(step)}`)
          .join(' ')} END`;
  const session = ofLast((step) => sessionAt(step, matches), 'STRING');
  script.view(
    FUNNEL_DROPOUT.view,
    `The latest ${LISTED} units that got no further than each step`,
    sql`
      SELECT *
      FROM (
        SELECT *, row_number() OVER (PARTITION BY ${by}step ORDER BY last_time DESC, unit_id, session_id) AS nth
        FROM (
          SELECT /*+ BROADCAST(s) */
            ${by}step,
            ${inOneSession ? session : `coalesce(CAST(user_id AS STRING), ${session})`} AS unit_id,
            ${session} AS session_id,
            time_1 AS start_time,
            ${ofLast((step) => `time_${step}`, 'TIMESTAMP')} AS last_time
          FROM best_attempts
          JOIN unfinished_steps AS s ON reached = step
        )
      )
      WHERE nth <= ${LISTED}`,
  );
}
