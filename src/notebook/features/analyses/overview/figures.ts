import { formatCount, formatMoney, formatShare } from '../../../common/format';
import { changeOf, type ChangeOptions, type Figure } from '../../../widgets/figure';
import type { Row } from '../shared/rows';

interface Headline extends ChangeOptions {
  readonly column: string;
  readonly format: (value: number) => string;
  readonly definition: string;
}

const HEADLINES: Readonly<Record<string, Headline>> = {
  Users: {
    column: 'users',
    format: formatCount,
    definition:
      'Different users with an action in the period. An action with no user counts its session as the user.',
  },
  Sessions: { column: 'sessions', format: formatCount, definition: 'The sessions that start in the period.' },
  Conversion: {
    column: 'conversion',
    format: formatShare,
    rate: true,
    definition: 'The share of those sessions that have a payment.',
  },
  Revenue: {
    column: 'revenue',
    format: formatMoney,
    definition:
      'Price times quantity (1 if there is none), summed over payments, in the currency of the log.',
  },
  'Bounce rate': {
    column: 'bounce_rate',
    format: formatShare,
    rate: true,
    lowerIsBetter: true,
    definition: 'The share of those sessions that have only one action.',
  },
};

/** By label. The rows are those of overview_figure. A log without payments, such as an access log, has no conversion. */
export function headlineFigures(
  current: Row,
  previous: Row | undefined,
  hasPayments: boolean,
): Record<string, Figure> {
  const entries = Object.entries(HEADLINES).map(([label, headline]): [string, Figure] => {
    const { column, format, definition } = headline;
    const [now, before] = [current, previous].map((row) => (row?.[column] ?? null) as number | null);
    if (column === 'conversion' && !hasPayments)
      return [label, { value: '–', definition, note: 'There are no payments' }];
    if (now === null)
      return [
        label,
        { value: '–', definition, note: column === 'revenue' ? 'The log has no price' : undefined },
      ];
    const note = before === null ? undefined : `from ${format(before)}`;
    return [label, { value: format(now), definition, change: changeOf(now, before, headline), note }];
  });
  return Object.fromEntries(entries);
}
