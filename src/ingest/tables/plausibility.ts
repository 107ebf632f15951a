// The last line of defence: what a stored log shows if its columns were misread.
import { phrase, type Reason, type Session } from '../../engine';
import type { RunOptions } from '../contract/api';
import { count, quoted } from '../text/cells';
import { ACTIONS_BY_SESSION, SESSION_DAYS } from './session-layout';

/** In fewer rows, any share can be chance. */
const MIN_ROWS = 20;
/** One person may well try a site out for so long. */
const MIN_ROWS_OF_ONE = 50;
const NEARLY_ALL = 0.98;
const FIRST_PLAUSIBLE_YEAR = 1990;
const MAX_YEARS = 20;
/** Covers any time zone, and a clock that is a little fast. */
const FUTURE_MS = 2 * 86_400_000;
const FEW_USERS = { users: 5, sessionsEach: 100 };
/** Above this many rows, whether sessions are shared is judged by a sample of them. */
const SAMPLED_ROWS = 100_000;

/** Reads every row, so it is asked only once the small table has raised a suspicion. */
const BUSIEST_USER = `SELECT count(*) AS actions, user_id
FROM ${ACTIONS_BY_SESSION}
WHERE user_id IS NOT NULL
GROUP BY user_id
ORDER BY actions DESC
LIMIT 1`;

export interface SessionFigures {
  readonly rows: number;
  readonly sessions: number;
  readonly longestRows: number;
  /** The sessions that last for more than a day. */
  readonly overADay: number;
}

function correct(field: string): Reason {
  return phrase('check the column for {field} in the preview, or name it with --map {field}=COLUMN.', {
    field,
  });
}

/** `first` and `last` are as `2024-02-05 13:00:00`. */
export function timeDoubts(field: string, first: string, last: string, rows: number): Reason[] {
  const [from, to] = [first, last].map((time) => parseInt(time));
  const span = phrase('its times run from {first} to {last}', { first, last });
  const unit = phrase(
    'A number that is no time, or a placeholder for a missing one, may have been read as a time',
  );
  if (from < FIRST_PLAUSIBLE_YEAR)
    return [
      phrase('{span}, which is too early for a log. {unit}: {check}', { span, unit, check: correct(field) }),
    ];
  if (to > 9999 || Date.parse(last.slice(0, 10)) > Date.now() + FUTURE_MS) {
    return [
      phrase(
        "{span}, which is in the future. Day and month may be swapped (--date-order), a device's clock may be wrong, or the column is not the time: {check}",
        { span, check: correct(field) },
      ),
    ];
  }
  if (to - from > MAX_YEARS)
    return [
      phrase('{span}, over {years} years. {unit}: {check}', {
        span,
        years: to - from,
        unit,
        check: correct(field),
      }),
    ];
  if (first !== last || rows < MIN_ROWS) return [];
  return [
    phrase('all its rows have the time {first}. That may be when the file was exported: {check}', {
      first,
      check: correct(field),
    }),
  ];
}

export async function ownerDoubts(
  session: Session,
  figures: SessionFigures,
  options: RunOptions,
): Promise<Reason[]> {
  const { rows, sessions, longestRows, overADay } = figures;
  if (rows < MIN_ROWS) return [];
  const ask = async (query: string): Promise<(string | null)[]> => {
    const result = await session.sql(query, { ...options, description: 'Check that the log is plausible' });
    return result.rows[0].map((value) => (value === null ? null : String(value as string | bigint)));
  };
  const [users, inSessionsOfOne, sampled, shared] = await ask(ownersSql(rows));
  const share = (part: number): Reason =>
    phrase('{part} of its {rows} rows', { part: count(part), rows: count(rows) });
  const dominates = (part: number): boolean => rows >= MIN_ROWS_OF_ONE && 2 * part > rows;

  const [mostRows, busiest] = dominates(Number(inSessionsOfOne)) ? await ask(BUSIEST_USER) : [];
  if (dominates(Number(mostRows))) {
    return [
      phrase(
        'the user {busiest} has {mostRows}. That may be a placeholder for "nobody" or a proxy\'s address: {check} If it is a bot, leave it out with the filter excludeUsers.',
        { busiest: quoted(busiest ?? ''), mostRows: share(Number(mostRows)), check: correct('user_id') },
      ),
    ];
  }
  if (dominates(longestRows)) {
    return [
      phrase('one session has {longestRows}. Its id may be a placeholder for "none": {check}', {
        longestRows: share(longestRows),
        check: correct('session_id'),
      }),
    ];
  }
  if (Number(users) >= NEARLY_ALL * rows) {
    return [
      phrase(
        'nearly every row has a user of its own ({users} users in {rows} rows). The column may be the id of an event, or an address with its port: {check}',
        { users: count(Number(users)), rows: count(rows), check: correct('user_id') },
      ),
    ];
  }
  const pauses = phrase(
    'Without one (--map session_id=), the actions of each user are split at their pauses.',
  );
  if (sessions >= NEARLY_ALL * rows) {
    return [
      phrase(
        'nearly every row is a session of its own ({sessions} sessions in {rows} rows). The column may be the id of an event, or the file only a sample of a log: {check} {pauses}',
        { sessions: count(sessions), rows: count(rows), check: correct('session_id'), pauses },
      ),
    ];
  }
  if (2 * Number(shared) > Number(sampled)) {
    return [
      phrase(
        'most sessions have the actions of several users. The id may be unique only within a user, as a visit number is: {check} {pauses}',
        { check: correct('session_id'), pauses },
      ),
    ];
  }
  if (2 * overADay > sessions) {
    return [
      phrase('most sessions last for more than a day. The column may be the visitor: {check} {pauses}', {
        check: correct('session_id'),
        pauses,
      }),
    ];
  }
  const few = Number(users) > 0 && Number(users) <= FEW_USERS.users;
  if (!few || sessions < FEW_USERS.sessionsEach * Number(users)) return [];
  return [
    phrase(
      'its {sessions} sessions belong to only {users} users. The column may be a kind of user, or the address of a proxy: {check}',
      { sessions: count(sessions), users: Number(users), check: correct('user_id') },
    ),
  ];
}

/**
 * Counts users on the small table, by the first of each session and day. Three users in a session are more than
 * a login explains.
 */
function ownersSql(rows: number): string {
  // Session keys are hashes, so those below a bound are a fair sample.
  const bound = BigInt(Math.floor((2 ** 64 * SAMPLED_ROWS) / rows)) - 2n ** 63n;
  return `SELECT *
FROM (
  SELECT count(*), max(actions)
  FROM (
    SELECT first_user_id, sum(step_length) AS actions
    FROM ${SESSION_DAYS}
    WHERE first_user_id IS NOT NULL
    GROUP BY first_user_id
  )
)
CROSS JOIN (
  SELECT count(*), count_if(users > 2)
  FROM (
    SELECT count(DISTINCT user_id) AS users
    FROM ${ACTIONS_BY_SESSION}${rows > SAMPLED_ROWS ? `\n    WHERE session_key < ${bound}` : ''}
    GROUP BY session_key
  )
)`;
}
