// Periods and times as results spell them: on the wall clock of the task's time zone, which is read here as UTC.
import { t } from '#messages';
import { valueText } from '../../../common/format';
import { language, LOCALE } from '../../../common/language';
import { fieldText, type Param } from '../../../state/parameters';
import type { Row } from './rows';

export const INTERVALS = ['hour', 'day', 'week', 'month'] as const;
export type Interval = (typeof INTERVALS)[number];

/** No log has an action in a period's very first and last second, so this share of it may be missing at either end. */
const SLACK = 0.02;
const HOUR_MS = 3_600_000;
const LENGTHS = { hour: HOUR_MS, day: 24 * HOUR_MS, week: 168 * HOUR_MS };
const DAY = { month: 'short', day: 'numeric' } as const;
const YEAR = { year: 'numeric' } as const;

/** For the parts of a date that a label may have. */
const FORMATS = {
  day: dateFormat(DAY),
  date: dateFormat({ ...DAY, ...YEAR }),
  month: dateFormat({ month: 'short', ...YEAR }),
  year: dateFormat(YEAR),
  weekday: dateFormat({ weekday: 'short' }),
  monthOnly: dateFormat({ month: 'short' }),
};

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

/** English has the day before the month, as en-GB does, whose "Sept" is longer than the other months. */
function dateFormat(options: Intl.DateTimeFormatOptions): (period: string) => string {
  const format = new Intl.DateTimeFormat(LOCALE, { ...options, timeZone: 'UTC' });
  return (period) => {
    const date = dateOf(period);
    if (Number.isNaN(+date)) return period;
    const text = format.format(date);
    return language === 'en' ? text.replace(/^(\w+) (\d\d?)\b,?/, '$2 $1') : text;
  };
}

export function periodLabel(period: string, interval: Interval, withYear = true): string {
  if (interval === 'month') return (withYear ? FORMATS.month : FORMATS.monthOnly)(period);
  const date = (withYear ? FORMATS.date : FORMATS.day)(period);
  if (interval === 'week') return t('Week of {date}', { date });
  const weekday = FORMATS.weekday(period);
  return interval === 'hour'
    ? t('{weekday} {date}, {time}', { weekday, date, time: period.slice(11) })
    : t('{weekday} {date}', { weekday, date });
}

/** As it reads inside a sentence. */
export function periodPhrase(period: string, interval: Interval): string {
  return interval === 'week'
    ? t('the week of {date}', { date: FORMATS.date(period) })
    : periodLabel(period, interval);
}

/** Short names for an axis. They have the year if the periods span more than one. */
export function periodTicks(periods: readonly string[], interval: Interval): string[] {
  const years = periods[0]?.slice(0, 4) !== periods.at(-1)?.slice(0, 4);
  return periods.map((period) => {
    if (interval === 'month') return periodLabel(period, interval);
    const day = FORMATS.day(period);
    if (interval === 'hour') return `${period.slice(11)}\n${day}`;
    return years ? `${day}\n${FORMATS.year(period)}` : day;
  });
}

/** From the start of one period to the end of another. */
export function rangeLabel(first: string, last: string, interval: Interval): string {
  const isWeek = interval === 'week';
  const end = isWeek ? new Date(+dateOf(last) + 6 * LENGTHS.day).toISOString().slice(0, 10) : last;
  const label = (period: string, withYear = true): string =>
    periodLabel(period, isWeek ? 'day' : interval, withYear);
  if (first === end) return label(end);
  if (first.slice(0, 4) !== end.slice(0, 4)) return `${label(first)} – ${label(end)}`;
  // The year is said once, at the end of the range at which a date has it.
  const yearLeads = FORMATS.date(first).startsWith(FORMATS.year(first));
  return `${label(first, yearLeads)} – ${label(end, !yearLeads)}`;
}
