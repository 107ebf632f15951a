import { formatFigure, formatMoney, formatShare } from '../../../common/format';

export interface Measure {
  readonly column: string;
  readonly label: string;
  /** A `sum` adds up over periods and segments. A `distinct` count does not, and a `rate` is weighted by sessions. */
  readonly kind: 'sum' | 'distinct' | 'rate';
  readonly format: (value: number) => string;
  readonly definition: string;
}

function measure(column: string, label: string, kind: Measure['kind'], definition: string): Measure {
  const format = kind === 'rate' ? formatShare : column === 'revenue' ? formatMoney : formatFigure;
  return { column, label, kind, format, definition };
}

export const MEASURES: readonly Measure[] = [
  measure(
    'users',
    'Users',
    'distinct',
    'Different users with an action in a period. An action with no user counts its session as the user. One user can be in several periods, so this figure averages them.',
  ),
  measure(
    'new_users',
    'New users',
    'sum',
    'Users whose first action, of those that pass the filters, is in the period.',
  ),
  measure('sessions', 'Sessions', 'sum', 'A session counts in the period in which it starts.'),
  measure('events', 'Events', 'sum', 'All the actions that pass the filters.'),
  measure('bounce_rate', 'Bounce rate', 'rate', 'The share of sessions that have only one action.'),
  measure(
    'buyers',
    'Buyers',
    'distinct',
    'Different users with a payment in a period. One buyer can be in several periods, so this figure averages them.',
  ),
  measure(
    'revenue',
    'Revenue',
    'sum',
    'Price times quantity (1 if there is none), summed over payments, in the currency of the log.',
  ),
];
