// What the page works out from the tables trend and trend_span.
import { t } from '#messages';
import { valueText } from '../../../common/format';
import { OTHER_COLOR, SERIES_COLORS, type Series } from '../../../widgets/series';
import { uncovered, type Interval } from '../shared/periods';
import type { Row } from '../shared/rows';
import { othersLabel, segmentsOf, sumOf, type Segment } from '../shared/segments';
import type { Measure } from '../shared/measures';

export interface Trend {
  readonly periods: readonly string[];
  /** Each period's index. */
  readonly places: ReadonlyMap<string, number>;
  readonly partial: readonly boolean[];
  readonly segments: readonly Segment[];
}

/** Indexes of periods. It excludes its end. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

export interface Comparison {
  readonly now: Range;
  readonly before: Range;
}

/** A length of time that can be set against the one before. A notebook keeps the choice of one under its `key`. */
const LENGTHS = {
  hour: { key: 'Hour on hour', label: t('Hour on hour'), earlier: t('An hour earlier') },
  day: { key: 'Day on day', label: t('Day on day'), earlier: t('A day earlier') },
  week: { key: 'Week on week', label: t('Week on week'), earlier: t('A week earlier') },
  fourWeeks: { key: '4 weeks', label: t('4 weeks'), earlier: t('4 weeks earlier') },
  month: { key: 'Month on month', label: t('Month on month'), earlier: t('A month earlier') },
  quarter: { key: '3 months', label: t('3 months'), earlier: t('3 months earlier') },
  year: { key: 'Year on year', label: t('Year on year'), earlier: t('A year earlier') },
};

/** By interval, the numbers of periods that can be set against those before. The first that fits is the default. */
export const SPANS: Record<
  Interval,
  readonly { value: number; key: string; label: string; earlier: string }[]
> = {
  hour: [
    { value: 24, ...LENGTHS.day },
    { value: 168, ...LENGTHS.week },
    { value: 1, ...LENGTHS.hour },
  ],
  day: [
    { value: 7, ...LENGTHS.week },
    { value: 28, ...LENGTHS.fourWeeks },
    { value: 1, ...LENGTHS.day },
  ],
  week: [
    { value: 1, ...LENGTHS.week },
    { value: 4, ...LENGTHS.fourWeeks },
  ],
  month: [
    { value: 1, ...LENGTHS.month },
    { value: 3, ...LENGTHS.quarter },
    { value: 12, ...LENGTHS.year },
  ],
};

export function trendOf(rows: readonly Row[], span: Row, interval: Interval): Trend {
  const periods = [...new Set(rows.map(({ period }) => valueText(period)))].sort();
  return {
    periods,
    places: new Map(periods.map((period, i) => [period, i])),
    partial: periods.map((period) => Object.values(uncovered(period, interval, span)).includes(true)),
    segments: segmentsOf(rows, (own) => sumOf(own, 'events')),
  };
}

/** The latest `length` periods and as many before. A partial last period is left out, if there are enough without it. */
export function comparisonOf({ partial }: Pick<Trend, 'partial'>, length: number): Comparison | undefined {
  const to = partial.length - (partial.at(-1) && partial.length > 2 * length ? 1 : 0);
  if (length < 1 || to < 2 * length) return undefined;
  return { now: { from: to - length, to }, before: { from: to - 2 * length, to: to - length } };
}

export function partialPeriods({ periods, partial }: Trend, { from, to }: Range): string[] {
  return periods.filter((_, i) => partial[i] && i >= from && i < to);
}

/** The measure in each period, over these segments together. Distinct counts of several segments are unknown. */
export function valuesOf(
  trend: Trend,
  segments: readonly Segment[],
  { column, kind }: Measure,
): (number | null)[] {
  if (kind === 'distinct' && segments.length > 1) return trend.periods.map(() => null);
  const [sums, sessions] = [0, 0].map(() => new Float64Array(trend.periods.length));
  for (const { rows } of segments) {
    for (const row of rows) {
      const place = trend.places.get(valueText(row.period)) ?? 0;
      sums[place] += Number(row[column]) * (kind === 'rate' ? Number(row.sessions) : 1);
      sessions[place] += Number(row.sessions);
    }
  }
  return [...sums].map((sum, i) => (kind !== 'rate' ? sum : sessions[i] > 0 ? sum / sessions[i] : null));
}

/** The measure over a range: a total, a rate over all its sessions, or the mean of its periods' distinct counts. */
export function figureOf(
  trend: Trend,
  segments: readonly Segment[],
  { column, kind }: Measure,
  { from, to }: Range,
): number | null {
  if (kind === 'distinct' && segments.length > 1) return null;
  const rows = segments.flatMap((segment) =>
    segment.rows.filter(({ period }) => {
      const place = trend.places.get(valueText(period)) ?? 0;
      return place >= from && place < to;
    }),
  );
  if (kind !== 'rate') return sumOf(rows, column) / (kind === 'distinct' ? to - from : 1);
  const sessions = sumOf(rows, 'sessions');
  const bounces = rows.reduce((sum, row) => sum + Number(row[column]) * Number(row.sessions), 0);
  return sessions > 0 ? bounces / sessions : null;
}

/** The whole log. An average leaves out partial periods, which would pull it down, unless there are no others. */
export function wholeRange({ partial }: Pick<Trend, 'partial'>, { kind }: Measure): Range {
  return kind === 'distinct' && partial.includes(false)
    ? { from: partial.indexOf(false), to: partial.lastIndexOf(false) + 1 }
    : { from: 0, to: partial.length };
}

/** A line for each of the measure's largest segments, and one for the others together, where that can be known. */
export function segmentLines(trend: Trend, measure: Measure): { lines: Series[]; leftOut: number } {
  const weight = measure.kind === 'rate' ? 'sessions' : measure.column;
  const largest = new Set(
    trend.segments
      .map((segment) => ({ segment, size: sumOf(segment.rows, weight) }))
      .sort((a, b) => b.size - a.size)
      .slice(0, SERIES_COLORS.length)
      .map(({ segment }) => segment),
  );
  // Colours follow the order of events, so that a segment keeps its own from one measure to the next.
  const lines = trend.segments
    .filter((segment) => largest.has(segment))
    .map((segment, i) => ({
      label: segment.label,
      color: SERIES_COLORS[i],
      values: valuesOf(trend, [segment], measure),
    }));
  const rest = trend.segments.filter((segment) => !largest.has(segment));
  if (rest.length === 0 || measure.kind === 'distinct') return { lines, leftOut: rest.length };
  const label = othersLabel(rest.length);
  return {
    lines: [...lines, { label, color: OTHER_COLOR, values: valuesOf(trend, rest, measure) }],
    leftOut: 0,
  };
}
