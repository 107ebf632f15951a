import { t } from '#messages';
import { changeOf, type Figure } from '../../widgets/figure';
import { NULL_KEY, type ChartData } from './chart-data';

export const MOST_HEADLINES = 24;

/** A figure for each measure. Over times it is the latest, against the one before. Over names there is one for each. */
export function headlinesOf({ points, measures, x }: ChartData): Record<string, Figure> {
  const valueAt = (key: string | undefined, m: number): number | null =>
    points.find((point) => point.measure === m && point.x === key)?.y ?? null;
  const figures = measures.flatMap(({ label, text, format }, m): [string, Figure][] => {
    if (!x) return [[label, { value: text(valueAt('', m)) }]];
    if (x.kind !== 'time') {
      return x.keys
        .slice(0, MOST_HEADLINES)
        .map((key) => [
          measures.length > 1 ? t('{label}: {value}', { label: x.label(key), value: label }) : x.label(key),
          { value: text(valueAt(key, m)) },
        ]);
    }
    const [latest, previous] = x.keys
      .filter((key) => key !== NULL_KEY)
      .sort()
      .reverse();
    const [now, before] = [valueAt(latest, m), valueAt(previous, m)];
    const change = changeOf(now, before, { rate: format.kind === 'percent' });
    // Nothing says whether more is better.
    const neutral = change && { text: change.text, tone: 'same' as const };
    return [
      [
        `${label}, ${latest}`,
        { value: text(now), change: neutral, note: change && t('from {before}', { before: text(before) }) },
      ],
    ];
  });
  return Object.fromEntries(figures);
}
