// What the page works out from the tables funnel and funnel_pending. A unit is in one segment, so counts add up.
import { valueText } from '../../../common/format';
import { groupBy } from '../../../../engine';
import { OTHER_COLOR, SERIES_COLORS, type Series } from '../../../widgets/series';
import type { Row } from '../shared/rows';
import { othersLabel, sumOf, type Segment } from '../shared/segments';

export interface StepTotal {
  readonly label: string;
  readonly value: number;
  /** Unknown if several segments reached the step, since medians cannot be combined. */
  readonly medianSeconds: number | null;
}

export function stepTotals(rows: readonly Row[]): StepTotal[] {
  return [...groupBy(rows, ({ step }) => Number(step))]
    .sort(([a], [b]) => a - b)
    .map(([, own]) => {
      const reached = own.filter(({ units }) => Number(units) > 0);
      return {
        label: valueText(own[0].name),
        value: sumOf(own, 'units'),
        medianSeconds: reached.length === 1 ? Number(reached[0].median_seconds) : null,
      };
    });
}

/** The rows of one step, counted from 1. */
export function atStep(rows: readonly Row[], step: number): Row[] {
  return rows.filter((row) => Number(row.step) === step);
}

/** Bars for the first segments, and for the others together. */
export function segmentBars(segments: readonly Segment[]): Series[] {
  const bars = (label: string, color: string, rows: readonly Row[]): Series => ({
    label,
    color,
    values: stepTotals(rows).map(({ value }) => value),
  });
  const own = segments
    .slice(0, SERIES_COLORS.length)
    .map(({ label, rows }, i) => bars(label, SERIES_COLORS[i], rows));
  const rest = segments.slice(SERIES_COLORS.length);
  if (rest.length === 0) return own;
  const label = rest.length === 1 ? rest[0].label : othersLabel(rest.length);
  return [
    ...own,
    bars(
      label,
      OTHER_COLOR,
      rest.flatMap(({ rows }) => rows),
    ),
  ];
}
