import { countOf, formatDuration } from '../../../common/format';

const DAY = 86_400;
export const DEFAULT_WINDOW = DAY;

/** In seconds, the smallest first. */
export const TIME_UNITS = { second: 1, minute: 60, hour: 3600, day: DAY };
export type TimeUnit = keyof typeof TIME_UNITS;

/** The largest unit of which this is a whole number. */
export function unitOf(seconds: number): TimeUnit {
  const units = Object.keys(TIME_UNITS) as TimeUnit[];
  return units.findLast((unit) => seconds > 0 && seconds % TIME_UNITS[unit] === 0) ?? 'second';
}

export function windowText(seconds: number): string {
  const unit = unitOf(seconds);
  return countOf(seconds / TIME_UNITS[unit], unit);
}

/** A time to convert, which may be none at all or many days. */
export function waitText(seconds: number): string {
  if (seconds === 0) return '0 s';
  if (seconds < 2 * DAY) return formatDuration(seconds * 1000).replace(/ 0 (s|min)$/, '');
  const hours = Math.round(seconds / TIME_UNITS.hour);
  return `${Math.floor(hours / 24)} d ${hours % 24} h`;
}
