// Dates and timestamps as Spark's casts read and write them.
import {
  civilFromDays,
  civilFromMicros,
  daysFromCivil,
  isValidDate,
  isValidTime,
  microsFromCivil,
  type CivilDate,
} from './calendar';
import { isTimeZoneId } from './zone-ids';
import { instantToLocal, localToInstant } from './zones';

const DATE = /^([+-]?\d{4,7})(?:-(\d\d?)(?:-(\d\d?)(?:[ T].*)?)?)?$/s;
const TIME = String.raw`(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*))?(\D.*)?)?)?`;
const TIMESTAMP = new RegExp(String.raw`^([+-]?\d{4,6})(?:-(\d\d?)(?:-(\d\d?)(?:[ T]${TIME})?)?)?$`);
const TIME_ALONE = /^(?:T(?=\d)|(?=\d\d?:))/;

/** Drops white space and control characters at both ends, as Spark does before it reads a value. */
export function trimAll(text: string): string {
  const blank = (i: number): boolean => text.charCodeAt(i) <= 32 || text.charCodeAt(i) === 127;
  let [start, end] = [0, text.length];
  while (start < end && blank(start)) start++;
  while (end > start && blank(end - 1)) end--;
  return text.slice(start, end);
}

/** Days since 1970, or undefined if the text is no date. */
export function parseDate(text: string): number | undefined {
  const match = DATE.exec(trimAll(text));
  if (!match) return undefined;
  const date = { year: Number(match[1]), month: Number(match[2] ?? 1), day: Number(match[3] ?? 1) };
  const days = daysFromCivil(date);
  return isValidDate(date) && Math.abs(days) < 2 ** 31 - 1 ? days : undefined;
}

/** The wall-clock microseconds that a text gives, and its zone if it names one. */
export function parseLocalTimestamp(text: string): { local: bigint; zone?: string } | undefined {
  const match = TIMESTAMP.exec(trimAll(text));
  if (!match) return undefined;
  const time = {
    year: Number(match[1]),
    month: Number(match[2] ?? 1),
    day: Number(match[3] ?? 1),
    hour: Number(match[4] ?? 0),
    minute: Number(match[5] ?? 0),
    second: Number(match[6] ?? 0),
    micro: Number((match[7] ?? '').slice(0, 6).padEnd(6, '0')),
  };
  const zone = match[8]?.trim();
  if (!isValidTime(time) || (zone !== undefined && !isTimeZoneId(zone))) return undefined;
  const local = microsFromCivil(time);
  return BigInt.asIntN(64, local) === local ? { local, zone } : undefined;
}

/** Microseconds since 1970 UTC, or undefined if the text is no timestamp. A time alone is taken as today's. */
export function parseTimestamp(text: string, timeZone: string): bigint | undefined {
  const today = (): string => dateText(civilFromMicros(instantToLocal(BigInt(Date.now()) * 1000n, timeZone)));
  const parsed = parseLocalTimestamp(trimAll(text).replace(TIME_ALONE, () => `${today()} `));
  return parsed && localToInstant(parsed.local, parsed.zone ?? timeZone);
}

export function padded(value: number | bigint, width: number): string {
  return String(value).padStart(width, '0');
}

/** A fraction of a second with its point and without trailing zeros; nothing for zero. */
export function fractionText(micros: number | bigint): string {
  return `.${padded(micros, 6)}`.replace(/\.?0*$/, '');
}

function dateText({ year, month, day }: CivilDate): string {
  const sign = year < 0 ? '-' : year > 9999 ? '+' : '';
  return `${sign}${padded(Math.abs(year), 4)}-${padded(month, 2)}-${padded(day, 2)}`;
}

export function formatDate(days: number): string {
  return dateText(civilFromDays(days));
}

/** `2014-04-04 01:00:00` in the zone, with a fraction only if there is one. */
export function formatTimestamp(instant: bigint, timeZone: string): string {
  const time = civilFromMicros(instantToLocal(instant, timeZone));
  const clock = `${padded(time.hour, 2)}:${padded(time.minute, 2)}:${padded(time.second, 2)}`;
  return `${dateText(time)} ${clock}${fractionText(time.micro)}`;
}
