import { t } from '#messages';
import { formatCount, formatMoney, formatShare } from '../../../common/format';
import { changeOf, type ChangeOptions, type Figure } from '../../../widgets/figure';
import type { Row } from '../shared/rows';

interface Headline extends ChangeOptions {
  readonly label: string;
  readonly column: string;
  readonly format: (value: number) => string;
  readonly definition: string;
}

/** By the name under which a notebook keeps the choice of one. */
export const HEADLINES: Readonly<Record<string, Headline>> = {
  Users: {
    label: t('Users'),
    column: 'users',
    format: formatCount,
    definition: t(
      'Different users with an action in the period. An action with no user counts its session as the user.',
    ),
  },
  Sessions: {
    label: t('Sessions'),
    column: 'sessions',
    format: formatCount,
    definition: t('The sessions that start in the period.'),
  },
  Conversion: {
    label: t('Conversion'),
    column: 'conversion',
    format: formatShare,
    rate: true,
    definition: t('The share of those sessions that have a payment.'),
  },
  Revenue: {
    label: t('Revenue'),
    column: 'revenue',
    format: formatMoney,
    definition: t(
      'Price times quantity (1 if there is none), summed over payments, in the currency of the log.',
    ),
  },
  'Bounce rate': {
    label: t('Bounce rate'),
    column: 'bounce_rate',
    format: formatShare,
    rate: true,
    lowerIsBetter: true,
    definition: t('The share of those sessions that have only one action.'),
  },
};

/** By label. The rows are those of overview_figure. A log without payments, such as an access log, has no conversion. */
export function headlineFigures(
  current: Row,
  previous: Row | undefined,
  hasPayments: boolean,
): Record<string, Figure> {
  const entries = Object.values(HEADLINES).map((headline): [string, Figure] => {
    const { label, column, format, definition } = headline;
    const [now, before] = [current, previous].map((row) => (row?.[column] ?? null) as number | null);
    if (column === 'conversion' && !hasPayments)
      return [label, { value: '–', definition, note: t('There are no payments') }];
    if (now === null)
      return [
        label,
        { value: '–', definition, note: column === 'revenue' ? t('The log has no price') : undefined },
      ];
    const note = before === null ? undefined : t('from {before}', { before: format(before) });
    return [label, { value: format(now), definition, change: changeOf(now, before, headline), note }];
  });
  return Object.fromEntries(entries);
}
