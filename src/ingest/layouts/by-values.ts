// Tells the columns of an action log without a header by their values.
import { TimeParser } from '../rows/times';
import { nameKey } from '../text/cells';
import { EVENT_NAMES } from './names';
import type { Grid } from './reading';

export interface Guess {
  /** The fields that the values leave no doubt about, each with its column's position. */
  readonly fields: Readonly<Record<string, number>>;
  /** The columns of which any could be the user or the session, if the values do not show which. */
  readonly undecided: readonly number[];
}

const MOST = 0.9;
const SESSION_GAP_SECONDS = 1800;
/** From 2000 to 2040. A number outside it is likelier an id than a time. */
const EPOCH_SECONDS = { from: 946_684_800, to: 2_208_988_800 };
const CLOCK = /^\d\d?:\d\d(:\d\d([.,]\d+)?)?$/;
const PAGE = /^(\/|https?:\/\/)/;
const STATUS = /^(20[0-6]|30[0-8]|4[0-2]\d|50[0-4])$/;
const AMOUNT = /^-?\d+[.,]\d{1,4}$/;
const ADDRESS = /^(\d{1,3}(\.\d{1,3}){3}|[\da-f]*:[\da-f]*:[\da-f:]+)$/i;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
/** Ids often say what they are: `u17`, `sess-4f`. */
const PREFIXES: Readonly<Record<string, RegExp>> = {
  user_id: /^(u[-_]?\d+|(user|usr|uid|visitor|cust(omer)?|member|anon)[-_]?[\w-]+)$/i,
  session_id: /^(s[-_]?\d[\d_-]*|(sess(ion)?|sid)[-_]?[\w-]+|visit[-_\d][\w-]*)$/i,
  product_id: /^(sku|prod(uct)?|item)[-_]?[\w-]*\d[\w-]*$/i,
  category_id: /^cat(egory)?[-_]?\d+$/i,
};

const encoder = new TextEncoder();

/** Seconds since 1970, if the text is a time or a date. */
function secondsOf(text: string): number | undefined {
  const parser = new TimeParser(undefined);
  const bytes = encoder.encode(text);
  if (!parser.parseAny(bytes, 0, bytes.length)) return undefined;
  const { seconds } = parser;
  const bare = /^[\d.]+$/.test(text) && text.split('.').length < 3;
  return !bare || (seconds >= EPOCH_SECONDS.from && seconds < EPOCH_SECONDS.to) ? seconds : undefined;
}

function hasClock(text: string): boolean {
  return /\d:\d\d|^\d{9}/.test(text) && secondsOf(text) !== undefined;
}

function mostly(cells: readonly string[], test: RegExp | ((cell: string) => boolean)): boolean {
  const filled = cells.filter((cell) => cell !== '' && cell !== '-');
  const passing = filled.filter((cell) => (test instanceof RegExp ? test.test(cell) : test(cell)));
  return filled.length > 0 && passing.length >= MOST * filled.length;
}

/** A cell of the header that is of the same kind as those below it, as no name would be. */
export function dataInHeader({ header, rows }: Grid): string | undefined {
  const kinds = [hasClock, ADDRESS, UUID, PAGE];
  const below = (at: number): string[] => rows.map(({ cells }) => cells[at]);
  return header?.cells.find((cell, at) =>
    kinds.some((kind) => mostly([cell], kind) && mostly(below(at), kind)),
  );
}

/** Nothing unless the first row is data, and one column clearly holds the time. */
export function guessColumns({ rows, width }: Grid): Guess | undefined {
  const columns = Array.from({ length: width }, (_, at) => rows.map(({ cells }) => cells[at]));
  const fields: Record<string, number> = {};
  const free = (): number[] => [...columns.keys()].filter((at) => !Object.values(fields).includes(at));
  const having = (test: Parameters<typeof mostly>[1]): number[] =>
    free().filter((at) => mostly(columns[at], test));
  const take = (field: string, found: readonly number[]): void => {
    if (found.length === 1 && !(field in fields)) fields[field] = found[0];
  };

  const times = having(hasClock);
  const spelt = times.filter((at) => mostly(columns[at], /:/));
  take('action_time', spelt.length > 0 ? spelt : times);
  const dates = having((cell) => !hasClock(cell) && secondsOf(cell) !== undefined);
  if (times.length === 0 && dates.length === 1) {
    take('action_time', having(CLOCK));
    take('date', dates);
  }
  if (!('action_time' in fields)) return undefined;
  const stamps = columns[fields.action_time].map((cell, row) =>
    'date' in fields ? `${columns[fields.date][row]} ${cell}` : cell,
  );
  if (!hasClock(stamps[0])) return undefined;

  take('page_id', having(PAGE));
  take(
    'event',
    free().filter((at) => holdsEvents(columns[at])),
  );
  for (const [field, prefix] of Object.entries(PREFIXES)) take(field, having(prefix));
  const other = [...dates, ...having(PAGE), ...having(AMOUNT)];
  const open = free().filter((at) => !other.includes(at) && mayBeId(columns[at]));
  const numbered = open.filter((at) => mostly(columns[at], /\d/));
  const ids = numbered.length > 0 ? numbered : open;
  const seconds = stamps.map((stamp) => secondsOf(stamp) ?? NaN);
  const splits = (user: number, session: number): boolean =>
    areSessionsOf(columns[user], columns[session], seconds);

  if ('user_id' in fields) {
    take(
      'session_id',
      ids.filter((at) => splits(fields.user_id, at)),
    );
  } else if ('session_id' in fields) {
    take(
      'user_id',
      ids.filter((at) => splits(at, fields.session_id)),
    );
  } else {
    const pairs = ids.flatMap((user) => ids.flatMap((at) => (splits(user, at) ? [[user, at]] : [])));
    if (pairs.length === 1) [fields.user_id, fields.session_id] = pairs[0];
    take('user_id', ids);
  }
  return { fields, undecided: 'user_id' in fields || 'session_id' in fields ? [] : ids };
}

function holdsEvents(cells: readonly string[]): boolean {
  const usual = new Set(
    Object.values(EVENT_NAMES.user_visit_action ?? {}).flatMap((names) => names.split(' ').map(nameKey)),
  );
  return 3 * cells.filter((cell) => usual.has(nameKey(cell))).length >= cells.length;
}

function mayBeId(cells: readonly string[]): boolean {
  const counts = cells.length > 2 && cells.every((cell, row) => Number(cell) === Number(cells[0]) + row);
  const statuses = mostly(cells, STATUS) && 2 * cells.filter((cell) => cell === '200').length > cells.length;
  return !counts && !statuses && mostly(cells, /^\S+$/);
}

/** Whether each session is one user's and has no long pause, and some users have several that do not overlap. */
function areSessionsOf(users: readonly string[], sessions: readonly string[], seconds: number[]): boolean {
  const owners = new Map<string, string>();
  const latest = new Map<string, { session: string; time: number }>();
  let [continued, renewed] = [0, 0];
  for (const row of [...seconds.keys()].sort((a, b) => seconds[a] - seconds[b])) {
    const [user, session, time] = [users[row], sessions[row], seconds[row]];
    if (!user || !session) continue;
    const before = latest.get(user);
    if (before?.session === session) {
      if (time - before.time > SESSION_GAP_SECONDS) return false;
      continued++;
    } else if (owners.has(session)) return false;
    else if (before) renewed++;
    owners.set(session, user);
    latest.set(user, { session, time });
  }
  return renewed >= 2 && continued >= renewed;
}
