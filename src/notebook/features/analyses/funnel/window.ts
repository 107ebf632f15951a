import { t } from '#messages';
import { formatDuration, formatFigure } from '../../../common/format';

const DAY = 86_400;
export const DEFAULT_WINDOW = DAY;

/** In seconds, the smallest first. */
export const TIME_UNITS = { second: 1, minute: 60, hour: 3600, day: DAY };
export type TimeUnit = keyof typeof TIME_UNITS;

export const UNIT_NAMES = Object.keys(TIME_UNITS) as readonly TimeUnit[];

export function unitName(unit: TimeUnit, count: number): string {
  return {
    second: t('{count, plural, one {second} other {seconds}}', { count }),
    minute: t('{count, plural, one {minute} other {minutes}}', { count }),
    hour: t('{count, plural, one {hour} other {hours}}', { count }),
    day: t('{count, plural, one {day} other {days}}', { count }),
  }[unit];
}

/** The largest unit of which this is a whole number. */
export function unitOf(seconds: number): TimeUnit {
  return UNIT_NAMES.findLast((unit) => seconds > 0 && seconds % TIME_UNITS[unit] === 0) ?? 'second';
}

export function windowText(seconds: number): string {
  const unit = unitOf(seconds);
  const count = seconds / TIME_UNITS[unit];
  return t('{count, number} {unit}', { count, unit: unitName(unit, count) });
}

/** A time to convert, which may be none at all or many days. */
export function waitText(seconds: number): string {
  if (seconds === 0 || (seconds >= 1 && seconds < 59.95))
    return t('{seconds} s', { seconds: formatFigure(seconds) });
  // "3 min 0 s" is "3 min".
  if (seconds < 2 * DAY) return formatDuration(seconds * 1000).replace(/ 0 \S+$/, '');
  const hours = Math.round(seconds / TIME_UNITS.hour);
  return t('{days} d {hours} h', { days: Math.floor(hours / 24), hours: hours % 24 });
}
