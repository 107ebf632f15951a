// Time zones. The offsets come from Intl, which is slow, so it is asked about each day only once.
import { ShufflebookError } from '../errors';
import { reason } from '../reason';
import { memoize } from '../memoize';
import { floorDiv, MICROS_PER_SECOND } from './calendar';
import { isTimeZoneId, parseOffset } from './zone-ids';

/** Offsets are in seconds east of UTC. */
type Zone = number | ((epochSecond: number) => number);

const DAY = 86_400;
const LAST_DATE_SECOND = 8.64e12;

function regionOffsets(format: Intl.DateTimeFormat): Zone {
  const ask = (second: number): number => {
    const text = format.format(Math.max(-LAST_DATE_SECOND, Math.min(LAST_DATE_SECOND, second)) * 1000);
    return parseOffset(text.slice(text.indexOf('GMT')).replace('−', '-')) ?? 0;
  };
  const days = new Map<number, { before: number; change: number; after: number }>();
  return (second) => {
    const day = Math.floor(second / DAY);
    let known = days.get(day);
    if (!known) {
      let [low, high] = [day * DAY, (day + 1) * DAY];
      const [before, after] = [ask(low), ask(high)];
      while (before !== after && high - low > 1) {
        const middle = Math.floor((low + high) / 2);
        if (ask(middle) === before) low = middle;
        else high = middle;
      }
      known = { before, change: high, after };
      days.set(day, known);
    }
    return second < known.change ? known.before : known.after;
  };
}

const findZone = memoize((id): Zone | null => {
  if (!isTimeZoneId(id)) return null;
  return (
    parseOffset(id) ??
    regionOffsets(new Intl.DateTimeFormat('en-US', { timeZone: id, timeZoneName: 'longOffset' }))
  );
});

function zone(id: string): Zone {
  const found = findZone(id);
  if (found !== null) return found;
  throw new ShufflebookError(
    'execution',
    reason(
      'INVALID_TIMEZONE',
      "[INVALID_TIMEZONE] '{id}' is not a time zone. Use a region such as Asia/Shanghai or an offset such as +08:00.",
      { id },
    ),
  );
}

/** The zone's offset in seconds, if it never changes. */
export function fixedOffset(id: string): number | undefined {
  const found = zone(id);
  return typeof found === 'number' ? found : undefined;
}

/** The zone's offset in seconds at an instant. */
export function offsetAt(instant: bigint, id: string): number {
  const found = zone(id);
  return typeof found === 'number' ? found : found(Number(floorDiv(instant, MICROS_PER_SECOND)));
}

/** What the zone's clocks show at an instant. Both are in microseconds since 1970. */
export function instantToLocal(instant: bigint, id: string): bigint {
  return instant + BigInt(offsetAt(instant, id) * 1e6);
}

/**
 * When the zone's clocks show a time. As in Java, a time that is skipped moves on by the length of the gap, and
 * one that comes twice is the earlier, unless the later has the `preferred` offset.
 */
export function localToInstant(local: bigint, id: string, preferred?: number): bigint {
  const found = zone(id);
  if (typeof found === 'number') return local - BigInt(found * 1e6);
  const second = Number(floorDiv(local, MICROS_PER_SECOND));
  const [before, after] = [found(second - DAY), found(second + DAY)];
  const fits = (offset: number): boolean => found(second - offset) === offset;
  const later = before !== after && fits(after) && (preferred === after || !fits(before));
  return local - BigInt((later ? after : before) * 1e6);
}
