// A funnel's attempts. Which action comes next for a step does not depend on the attempt, so it is found once for each
// action, and a bot whose every action starts an attempt costs no more than sorting its actions.
import type { Script } from '../script/script';
import { sql } from '../script/sql-text';
import { isTuned } from './events';

export interface Matches {
  /** Its rows have the unit's columns, session_id, action_time, seq, and is_1, is_2 and so on. */
  readonly view: string;
  readonly unit: readonly string[];
  /** Whether the unit is a session. */
  readonly inOneSession: boolean;
  readonly by: string;
  /** From 1 to the last. */
  readonly steps: readonly number[];
}

const ATTEMPTS = 'Each match of step 1, with the time and session of the action that each later step takes';

/**
 * Defines a view with the unit's columns, the segment, and seq, and for each step time_N and the column that `sessionAt` names.
 * The times are null from the first step that nothing matches. The window is not applied yet.
 */
export function defineAttempts(script: Script, matches: Matches): string {
  return (isTuned(script) ? byLookingAhead : byJoining)(script, matches);
}

/** The column of an attempt with the session of its match of a step, other than the last. */
export function sessionAt(step: number, { inOneSession }: Matches): string {
  return `session_${inOneSession ? 1 : step}`;
}

/** The columns of an attempt for one step, each with the column of the matches that it comes from. */
function takenAt(step: number, { steps, inOneSession }: Matches): [source: string, name: string][] {
  const time: [string, string] = ['action_time', `time_${step}`];
  const hasSession = step < steps.length && (step === 1 || !inOneSession);
  return hasSession ? [time, ['session_id', `session_${step}`]] : [time];
}

/**
 * From the last step back, each action takes over the rest of the chain from the next match of that step. If that match
 * has no continuation then no later one has, so passing over nulls never skips to a wrong match.
 */
function byLookingAhead(script: Script, matches: Matches): string {
  const { unit, by, steps } = matches;
  const kept = [...new Set([...unit, 'session_id'])].join(', ');
  let rows = matches.view;
  let chain: [source: string, name: string][] = [];
  for (const step of steps.slice(1).reverse()) {
    const taken = [...takenAt(step, matches), ...chain];
    const flags = steps.slice(0, step - 1).map((earlier) => `is_${earlier}`);
    const leads = taken.map(
      ([source, name]) => `lead(if(is_${step}, ${source}, NULL)) IGNORE NULLS OVER in_order AS ${name}`,
    );
    rows = script.view(
      `from_step_${step}`,
      `For each action, the next match of step ${step}${chain.length > 0 ? ', and what follows from that' : ''}`,
      sql`
        SELECT
          ${kept}, ${by}action_time, seq, ${flags.join(', ')},
          ${leads.join(',\n')}
        FROM ${rows}
        WINDOW in_order AS (PARTITION BY ${unit.join(', ')} ORDER BY action_time, seq)`,
    );
    chain = taken.map(([, name]) => [name, name]);
  }
  const columns = [
    ...takenAt(1, matches).map(([source, name]) => `${source} AS ${name}`),
    ...chain.map(([name]) => name),
  ];
  return script.view(
    'attempts',
    ATTEMPTS,
    sql`
      SELECT ${unit.join(', ')}, ${by}seq, ${columns.join(', ')}
      FROM ${rows}
      WHERE is_1`,
  );
}

/** Each action points to the next match of every step, and a join for each step follows the pointers. */
function byJoining(script: Script, matches: Matches): string {
  const { view, unit, by, steps } = matches;
  const partition = `PARTITION BY ${unit.join(', ')}`;
  const later = steps.slice(1);
  const pointers = later.map((step) => `min(if(is_${step}, place, NULL)) OVER later AS next_${step}`);
  script.cache(
    'linked_matches',
    "Each action's place among its unit's, and the place of the next match of each step",
    sql`
      SELECT
        ${['*', ...pointers].join(',\n')}
      FROM (SELECT *, row_number() OVER (${partition} ORDER BY action_time, seq) AS place FROM ${view})
      WINDOW later AS (${partition} ORDER BY place DESC ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)`,
  );
  const columns = steps.map((step) =>
    takenAt(step, matches)
      .map(([source, name]) => `m${step}.${source} AS ${name}`)
      .join(', '),
  );
  const joins = later.map((step) => {
    const sameUnit = unit.map((column) => `m${step}.${column} <=> m1.${column}`).join(' AND ');
    return `LEFT JOIN linked_matches AS m${step}\n  ON ${sameUnit} AND m${step}.place = m${step - 1}.next_${step}`;
  });
  return script.view(
    'attempts',
    ATTEMPTS,
    sql`
      SELECT
        ${unit.map((column) => `m1.${column}`).join(', ')}, ${by && `m1.${by}`}m1.seq,
        ${columns.join(',\n')}
      FROM linked_matches AS m1
      ${joins.join('\n')}
      WHERE m1.is_1`,
  );
}
