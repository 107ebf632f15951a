import { t } from '#messages';
import { formatFigure, formatMoney, formatShare } from '../../../common/format';
import type { Interval } from './periods';

export interface Measure {
  readonly column: string;
  /** The name under which a notebook keeps the choice of it. */
  readonly key: string;
  readonly label: string;
  /** A `sum` adds up over periods and segments. A `distinct` count does not, and a `rate` is weighted by sessions. */
  readonly kind: 'sum' | 'distinct' | 'rate';
  readonly format: (value: number) => string;
  readonly definition: string;
}

function measure(
  column: string,
  key: string,
  label: string,
  kind: Measure['kind'],
  definition: string,
): Measure {
  const format = kind === 'rate' ? formatShare : column === 'revenue' ? formatMoney : formatFigure;
  return { column, key, label, kind, format, definition };
}

export function perInterval({ label }: Measure, interval: Interval): string {
  return t('{measure} per {interval, select, hour {hour} day {day} week {week} other {month}}', {
    measure: label,
    interval,
  });
}

export const MEASURES: readonly Measure[] = [
  measure(
    'users',
    'Users',
    t('Users'),
    'distinct',
    t(
      'Different users with an action in a period. An action with no user counts its session as the user. One user can be in several periods, so this figure averages them.',
    ),
  ),
  measure(
    'new_users',
    'New users',
    t('New users'),
    'sum',
    t('Users whose first action, of those that pass the filters, is in the period.'),
  ),
  measure(
    'sessions',
    'Sessions',
    t('Sessions'),
    'sum',
    t('A session counts in the period in which it starts.'),
  ),
  measure('events', 'Events', t('Events'), 'sum', t('All the actions that pass the filters.')),
  measure(
    'bounce_rate',
    'Bounce rate',
    t('Bounce rate'),
    'rate',
    t('The share of sessions that have only one action.'),
  ),
  measure(
    'buyers',
    'Buyers',
    t('Buyers'),
    'distinct',
    t(
      'Different users with a payment in a period. One buyer can be in several periods, so this figure averages them.',
    ),
  ),
  measure(
    'revenue',
    'Revenue',
    t('Revenue'),
    'sum',
    t('Price times quantity (1 if there is none), summed over payments, in the currency of the log.'),
  ),
];
