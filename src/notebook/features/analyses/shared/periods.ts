// Periods and times as results spell them: on the wall clock of the task's time zone, which is read here as UTC.
import { valueText } from '../../../common/format';
import { fieldText, type Param } from '../../../state/parameters';
import type { Row } from './rows';

export const INTERVALS = ['hour', 'day', 'week', 'month'] as const;
export type Interval = (typeof INTERVALS)[number];

/** No log has an action in a period's very first and last second, so this share of it may be missing at either end. */
const SLACK = 0.02;
const HOUR_MS = 3_600_000;
const LENGTHS = { hour: HOUR_MS, day: 24 * HOUR_MS, week: 168 * HOUR_MS };
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const WEEKDAYS = 'Sun Mon Tue Wed Thu Fri Sat'.split(' ');

export function intervalOf(param: Param, otherwise: Interval): Interval {
  const given = fieldText(param, 'interval').trim().toLowerCase();
  return INTERVALS.find((interval) => interval === given) ?? otherwise;
}

function dateOf(text: string): Date {
  return new Date(`${text.length > 10 ? text.replace(' ', 'T') : `${text}T00:00`}Z`);
}

/** Whether the log, whose first_time and last_time are in `span`, begins after the period does, and ends before it. */
export function uncovered(period: string, interval: Interval, span: Row): { start: boolean; end: boolean } {
  const start = dateOf(period);
  const end =
    interval === 'month' ? new Date(start).setUTCMonth(start.getUTCMonth() + 1) : +start + LENGTHS[interval];
  const slack = SLACK * (end - +start);
  return {
    start: +dateOf(valueText(span.first_time)) > +start + slack,
    end: +dateOf(valueText(span.last_time)) < end - slack,
  };
}

/** The period in which a time falls. */
export function periodOf(time: string, interval: Interval): string {
  if (interval === 'hour') return `${time.slice(0, 13)}:00`;
  const date = dateOf(time.slice(0, 10));
  if (interval === 'month') date.setUTCDate(1);
  if (interval === 'week') date.setUTCDate(date.getUTCDate() - ((date.getUTCDay() + 6) % 7));
  return date.toISOString().slice(0, 10);
}

function dayText(date: Date): string {
  return `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`;
}

export function periodLabel(period: string, interval: Interval): string {
  const date = dateOf(period);
  const day = `${dayText(date)} ${date.getUTCFullYear()}`;
  if (interval === 'month') return day.slice(2);
  if (interval === 'week') return `Week of ${day}`;
  return `${WEEKDAYS[date.getUTCDay()]} ${day}${interval === 'hour' ? `, ${period.slice(11)}` : ''}`;
}

/** Short names for an axis. They have the year if the periods span more than one. */
export function periodTicks(periods: readonly string[], interval: Interval): string[] {
  const years = periods[0]?.slice(0, 4) !== periods.at(-1)?.slice(0, 4);
  return periods.map((period) => {
    if (interval === 'month') return periodLabel(period, interval);
    const day = dayText(dateOf(period));
    if (interval === 'hour') return `${period.slice(11)}\n${day}`;
    return years ? `${day}\n${period.slice(0, 4)}` : day;
  });
}

/** From the start of one period to the end of another. */
export function rangeLabel(first: string, last: string, interval: Interval): string {
  const isWeek = interval === 'week';
  const end = isWeek ? new Date(+dateOf(last) + 6 * LENGTHS.day).toISOString().slice(0, 10) : last;
  const [from, to] = [first, end].map((period) => periodLabel(period, isWeek ? 'day' : interval));
  if (from === to) return to;
  const year = ` ${first.slice(0, 4)}`;
  return `${to.includes(year) ? from.replace(year, '') : from} – ${to}`;
}
