// Calendar arithmetic. A TIMESTAMP_NTZ or a DATE comes here as a timestamp in UTC.
import {
  civilFromMicros,
  daysInMonth,
  floorDiv,
  isValidTime,
  MICROS_PER_DAY,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  microsFromCivil,
  weekday,
} from '../../core/time/calendar';
import { DAY_NAMES } from '../../core/time/pattern';
import { parseWithPattern } from '../../core/time/pattern-parse';
import { instantToLocal, localToInstant, offsetAt } from '../../core/time/zones';
import { checkedLong, quoted, RowError } from '../../core/row-error';
import { roundFloating, sequence } from './numbers';

type Units = Readonly<Partial<Record<string, bigint>>>;

const MONTHS_IN: Units = { year: 12n, quarter: 3n, month: 1n };
const MICROS_IN: Units = {
  week: 7n * MICROS_PER_DAY,
  day: MICROS_PER_DAY,
  dayofyear: MICROS_PER_DAY,
  hour: MICROS_PER_HOUR,
  minute: MICROS_PER_MINUTE,
  second: MICROS_PER_SECOND,
  millisecond: 1000n,
  microsecond: 1n,
};

/** Applies a change to the local time. Where daylight saving makes the result ambiguous, the offset is kept. */
function inLocalTime(instant: bigint, zone: string, change: (local: bigint) => bigint): bigint {
  return checkedLong(localToInstant(change(instantToLocal(instant, zone)), zone, offsetAt(instant, zone)));
}

export function addMonths(instant: bigint, months: number, zone: string): bigint {
  return inLocalTime(instant, zone, (local) => {
    const time = civilFromMicros(local);
    const total = time.year * 12 + time.month - 1 + months;
    const year = Math.floor(total / 12);
    const month = total - year * 12 + 1;
    return microsFromCivil({ ...time, year, month, day: Math.min(time.day, daysInMonth(year, month)) });
  });
}

/** Whole days move the calendar, however long they are; the rest is elapsed time. */
export function addDayTime(instant: bigint, micros: bigint, zone: string): bigint {
  const rest = micros % MICROS_PER_DAY;
  return checkedLong(inLocalTime(instant, zone, (local) => local + micros - rest) + rest);
}

export function timestampAdd(unit: string, quantity: bigint, instant: bigint, zone: string): bigint {
  const months = MONTHS_IN[unit];
  if (months) return addMonths(instant, Number(months * quantity), zone);
  const size = MICROS_IN[unit] ?? 0n;
  return size < MICROS_PER_DAY
    ? checkedLong(instant + size * quantity)
    : addDayTime(instant, size * quantity, zone);
}

export function timestampDiff(unit: string, start: bigint, end: bigint, zone: string): bigint {
  const [from, to] = [instantToLocal(start, zone), instantToLocal(end, zone)];
  const size = MICROS_IN[unit];
  if (size) return (to - from) / size;
  // Packs month, day and time with 32 days to a month, so that integer division counts only complete months.
  const packed = (local: bigint): bigint => {
    const { year, month, day } = civilFromMicros(local);
    return (
      BigInt((year * 12 + month) * 32 + day - Number(floorDiv(local, MICROS_PER_DAY))) * MICROS_PER_DAY +
      local
    );
  };
  return (packed(to) - packed(from)) / (32n * MICROS_PER_DAY * (MONTHS_IN[unit] ?? 1n));
}

export function monthsBetween(end: bigint, start: bigint, rounded: boolean, zone: string): number {
  const [a, b] = [end, start].map((instant) => civilFromMicros(instantToLocal(instant, zone)));
  const months = (a.year - b.year) * 12 + a.month - b.month;
  if (a.day === b.day || [a, b].every((time) => time.day === daysInMonth(time.year, time.month)))
    return months;
  const [x, y] = [end, start].map((instant) =>
    Number((instant - truncateTimestamp(instant, 'day', zone)) / MICROS_PER_SECOND),
  );
  const difference = months + ((a.day - b.day) * 86_400 + x - y) / (31 * 86_400);
  return rounded ? roundFloating(difference, 8, 'half-up') : difference;
}

/** To the start of the day, hour or minute. */
export function truncateTimestamp(instant: bigint, unit: string, zone: string): bigint {
  const size = MICROS_IN[unit] ?? 1n;
  return inLocalTime(instant, zone, (local) => floorDiv(local, size) * size);
}

/** Without a zone the result is the wall-clock time, whatever zone the text names. */
export function parseTimestampAs(text: string, pattern: string, zone?: string): bigint {
  const parsed = parseWithPattern(text, pattern);
  if (parsed) return zone === undefined ? parsed.local : localToInstant(parsed.local, parsed.zone ?? zone);
  throw new RowError(
    'CANNOT_PARSE_TIMESTAMP',
    `The text ${quoted(text)} does not fit the pattern ${quoted(pattern)}. Use try_to_timestamp to get NULL.`,
  );
}

export function makeTimestamp(
  year: number,
  month: number,
  day: number,
  hour = 0,
  minute = 0,
  micros = 0n,
  zone = 'UTC',
): bigint {
  const time = { year, month, day, hour, minute, second: 0, micro: 0 };
  // Second 60 is allowed, and is the start of the next minute.
  if (isValidTime(time) && micros >= 0n && micros <= MICROS_PER_MINUTE) {
    return checkedLong(localToInstant(microsFromCivil(time) + micros, zone));
  }
  const clock = hour || minute || micros ? ` ${hour}:${minute}:${Number(micros) / 1e6}` : '';
  throw new RowError('DATETIME_FIELD_OUT_OF_BOUNDS', `The calendar has no ${year}-${month}-${day}${clock}.`);
}

export function nextDay(days: number, name: string): number {
  const wanted = name.toLowerCase();
  const target = DAY_NAMES.findIndex((day) =>
    [2, 3, day.length].some((size) => day.slice(0, size).toLowerCase() === wanted),
  );
  if (target < 0) throw new RowError('ILLEGAL_DAY_OF_WEEK', `${quoted(name)} is not a day of the week.`);
  return days + 1 + ((target - weekday(days) + 6) % 7);
}

/** The step is in months if it is a number, and in microseconds if it is a bigint. */
export function timestampSequence(
  zone: string,
  start: bigint,
  stop: bigint,
  step: number | bigint = start <= stop ? MICROS_PER_DAY : -MICROS_PER_DAY,
): bigint[] {
  // The shortest possible step gives an upper bound on the length, plus one for a daylight saving change.
  const shortest = typeof step === 'number' ? BigInt(step) * 28n * MICROS_PER_DAY : step;
  if (start === stop) return [start];
  const upperBound = sequence(start, stop, shortest).length + 1;
  return Array.from({ length: upperBound }, (_, i) =>
    typeof step === 'number' ? addMonths(start, step * i, zone) : addDayTime(start, step * BigInt(i), zone),
  ).filter((instant) => (start < stop ? instant <= stop : instant >= stop));
}
