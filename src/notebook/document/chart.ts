// A chart cell's text: a mark, and the columns of a table or a named result.
import * as v from 'valibot';
import { t } from '#messages';
import { phrase, reason, ShufflebookError, translatable } from '../../engine';
import { parseFormat } from '../../export/value-format';
import { quoteIdentifier } from '../../ingest/contract/sql-text';
import { parseSpec } from './json-spec';

export const MARKS = [
  'bar',
  'horizontal bar',
  'line',
  'area',
  'dot',
  'histogram',
  'heatmap',
  'funnel',
  'sankey',
  'figures',
] as const;
export const AGGREGATES = ['count', 'sum', 'avg', 'median', 'min', 'max', 'distinct'] as const;
export const LAYOUTS = ['stacked', 'grouped', 'percent'] as const;
export const INTERVALS = ['hour', 'day', 'week', 'month', 'year'] as const;
export const SORTS = ['x', 'y', 'rows'] as const;

export const MOST_CHART_ROWS = 5000;
const DEFAULT_BINS = 30;

const name = v.optional(v.string());
const format = v.pipe(
  v.string(),
  v.check(
    (text) => parseFormat(text) !== undefined,
    translatable('Give a format, such as percent or number:2'),
  ),
);

const Spec = v.strictObject({
  title: name,
  from: name,
  mark: v.picklist(MARKS),
  x: name,
  /** Counts the times of x by this. */
  interval: v.optional(v.picklist(INTERVALS)),
  y: v.optional(v.union([v.string(), v.array(v.string())])),
  aggregate: v.optional(v.picklist(AGGREGATES)),
  color: name,
  /** The rows of a heatmap. */
  row: name,
  /** Where the flows of a Sankey diagram end. They start at x. */
  to: name,
  /** A panel for each of its values. */
  facet: name,
  /** Gives each of those panels its own scale. */
  scales: v.optional(v.literal('own')),
  layout: v.optional(v.picklist(LAYOUTS)),
  sort: v.optional(v.picklist(SORTS)),
  bins: v.optional(v.pipe(v.number(), v.integer(), v.minValue(2), v.maxValue(200))),
  formats: v.optional(v.record(v.string(), format)),
});

export type ChartSpec = v.InferOutput<typeof Spec>;
export type Mark = ChartSpec['mark'];

export function parseChart(source: string): ChartSpec {
  return parseSpec(phrase('a chart'), Spec, source);
}

/** Whether version 1 of the notebook file cannot hold it. */
export function needsVersion2({ title, from, mark, x, y, aggregate, color, ...rest }: ChartSpec): boolean {
  const newAggregate = aggregate === 'median' || aggregate === 'distinct';
  return (
    MARKS.indexOf(mark) > MARKS.indexOf('dot') ||
    newAggregate ||
    Array.isArray(y) ||
    Object.keys(rest).length > 0
  );
}

const AGGREGATE_LABELS = {
  sum: (column: string) => t('total {column}', { column }),
  avg: (column: string) => t('mean {column}', { column }),
  median: (column: string) => t('median {column}', { column }),
  min: (column: string) => t('least {column}', { column }),
  max: (column: string) => t('greatest {column}', { column }),
};

export interface Measure {
  readonly label: string;
  readonly sql: string;
  /** The column whose unit it has. A count has none. */
  readonly column?: string;
}

export function measuresOf({ mark, y = [], aggregate }: ChartSpec): Measure[] {
  if (aggregate === 'count' || mark === 'histogram') return [{ label: t('rows'), sql: 'count(*)' }];
  return [y].flat().map((column) => {
    const quoted = quoteIdentifier(column);
    if (aggregate === 'distinct')
      return { label: t('distinct {column}', { column }), sql: `count(DISTINCT ${quoted})` };
    if (!aggregate) return { label: column, sql: quoted, column };
    return { label: AGGREGATE_LABELS[aggregate](column), sql: `${aggregate}(${quoted})`, column };
  });
}

/** The key that holds a mark's second dimension. */
export function seriesKey(mark: Mark): 'color' | 'row' | 'to' | undefined {
  return mark === 'heatmap' ? 'row' : mark === 'sankey' ? 'to' : mark === 'figures' ? undefined : 'color';
}

export function takesFacets(mark: Mark): boolean {
  return mark !== 'funnel' && mark !== 'sankey' && mark !== 'figures';
}

/** The columns that the mark uses besides its measures. The spec keeps those of other marks, for a change back. */
export function dimensionsOf(spec: ChartSpec): { x?: string; series?: string; facet?: string } {
  const key = seriesKey(spec.mark);
  return { x: spec.x, series: key && spec[key], facet: takesFacets(spec.mark) ? spec.facet : undefined };
}

export function isComplete(spec: ChartSpec): boolean {
  const { from, mark } = spec;
  const { x, series } = dimensionsOf(spec);
  const measures = measuresOf(spec).length;
  if (!from || measures === 0) return false;
  if (mark === 'heatmap' || mark === 'sankey') return Boolean(x && series);
  return Boolean(x) || mark === 'figures' || (mark === 'funnel' && measures > 1);
}

/** The names of the columns of `chartQuery`. */
export function chartColumns(spec: ChartSpec): string[] {
  const { x, series, facet } = dimensionsOf(spec);
  const names = [x, ...measuresOf(spec).map(({ label }) => label), series, facet];
  return [...names, spec.mark === 'histogram' && t('bin width')].filter((name): name is string =>
    Boolean(name),
  );
}

/** Its columns are x, the measures, the series and the facet, of those that it has, and then a histogram's bin width. */
export function chartQuery(spec: ChartSpec): string {
  if (!isComplete(spec))
    throw new ShufflebookError(
      'analysis',
      reason('INCOMPLETE_CHART', 'Choose the data, and columns for x and y.'),
    );
  const { x, series, facet } = dimensionsOf(spec);
  const from = (spec.from ?? '').split('.').map(quoteIdentifier).join('.');
  const groups = [series, facet].flatMap((column) => (column ? quoteIdentifier(column) : []));
  if (spec.mark === 'histogram') return histogramQuery(from, quoteIdentifier(x ?? ''), groups, spec.bins);
  const place = x ? [periodOf(quoteIdentifier(x), spec.interval)] : [];
  const measures = measuresOf(spec).map(({ sql }) => sql);
  const keys = [...place.map(() => 1), ...groups.map((_, i) => place.length + measures.length + i + 1)].join(
    ', ',
  );
  const grouping = spec.aggregate && keys ? ` GROUP BY ${keys} ORDER BY ${keys}` : '';
  return `SELECT ${[...place, ...measures, ...groups].join(', ')} FROM ${from}${grouping}`;
}

function periodOf(time: string, interval: ChartSpec['interval']): string {
  if (!interval) return time;
  const start = `date_trunc('${interval}', ${time})`;
  return interval === 'hour' ? start : `CAST(${start} AS DATE)`;
}

/** Bins all the rows, however many. A bin is 1, 2 or 5 times a power of ten wide, and no narrower than 1 for integers. */
function histogramQuery(from: string, x: string, groups: readonly string[], bins = DEFAULT_BINS): string {
  const names = groups.map((_, i) => `group_${i}`);
  const keys = ['1', ...names, 'width'].join(', ');
  return `WITH chart_values AS (
  SELECT ${[`CAST(${x} AS DOUBLE) AS value`, ...groups.map((group, i) => `${group} AS ${names[i]}`)].join(', ')}
  FROM ${from}
  WHERE abs(CAST(${x} AS DOUBLE)) < CAST('Infinity' AS DOUBLE)
),
chart_range AS (
  SELECT greatest(
    (max(value) - min(value)) / ${bins},
    if(max(abs(value % 1)) = 0 OR max(value) = min(value), 1D, 0D),
    max(abs(value)) * 1e-15
  ) AS step
  FROM chart_values
),
chart_bins AS (
  SELECT unit * CASE WHEN step > 5 * unit THEN 10 WHEN step > 2 * unit THEN 5 WHEN step > unit THEN 2 ELSE 1 END AS width
  FROM (SELECT step, pow(10, floor(log10(step))) AS unit FROM chart_range)
)
SELECT ${['floor(value / width + 1e-9) * width', 'count(*)', ...names, 'width'].join(', ')}
FROM chart_values CROSS JOIN chart_bins
GROUP BY ${keys}
ORDER BY ${keys}`;
}
