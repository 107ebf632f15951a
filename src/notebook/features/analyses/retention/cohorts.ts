// What the page works out from the tables retention and retention_span.
import { valueText } from '../../../common/format';
import { groupBy } from '../../../../engine';
import { periodOf, uncovered, type Interval } from '../shared/periods';
import type { Row } from '../shared/rows';

/** How many of some users were back in a period. */
export interface Return {
  readonly users: number;
  readonly size: number;
  readonly partial: boolean;
}

export interface Cohort {
  readonly period: string;
  readonly size: number;
  /** By periods later, up to the log's last period. */
  readonly returns: readonly Return[];
}

/** The earliest first. */
export function cohortsOf(rows: readonly Row[], span: Row, interval: Interval): Cohort[] {
  if (rows.length === 0) return [];
  const endsEarly = uncovered(periodOf(valueText(span.last_time), interval), interval, span).end;
  return [...groupBy(rows, ({ cohort }) => valueText(cohort))]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([period, own]) => {
      const size = Number(own[0].cohort_size);
      const startsLate = uncovered(period, interval, span).start;
      const returns = own
        .sort((a, b) => Number(a.periods_later) - Number(b.periods_later))
        .map((row, later) => ({
          users: Number(row.users),
          size,
          partial: (later === 0 && startsLate) || (later === own.length - 1 && endsEarly),
        }));
      return { period, size, returns };
    });
}

/** All cohorts together, so that each weighs as much as its size. Partial periods count only where there are no others. */
export function averageOf(cohorts: readonly Cohort[]): Return[] {
  const length = cohorts.reduce((most, { returns }) => Math.max(most, returns.length), 0);
  return Array.from({ length }, (_, later) => {
    const all = cohorts.flatMap(({ returns }) => returns.at(later) ?? []);
    const whole = all.filter(({ partial }) => !partial);
    const counted = whole.length > 0 ? whole : all;
    const sum = (key: 'users' | 'size'): number => counted.reduce((total, each) => total + each[key], 0);
    return { users: sum('users'), size: sum('size'), partial: whole.length === 0 };
  });
}

export function rateOf({ users, size }: Return): number {
  return users / size;
}
