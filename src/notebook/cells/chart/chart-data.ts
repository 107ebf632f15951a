// A chart's rows as points, with the order, the names and the formats of their dimensions.
import { t } from '#messages';
import { CHART_WORDS } from './chart-words';
import { groupBy, total, type Json } from '../../../engine';
import { isIdName, isNumericType, type ValueFormat } from '../../../export/value-format';
import type { SqlResult } from '../../../host/api';
import { valueText } from '../../common/format';
import { numberFormatter } from '../../common/number-text';
import { dimensionsOf, measuresOf, type ChartSpec } from '../../document/chart';
import { inAxisOrder, isTime } from '../../document/chart-axis';
import type { FormatOf } from '../../document/display';

/** Each dimension is held by its key: its value's text. */
export interface Point {
  readonly x: string;
  readonly series: string;
  readonly facet: string;
  /** An index of the measures. */
  readonly measure: number;
  readonly y: number | null;
}

export interface Dimension {
  readonly name: string;
  readonly kind: 'time' | 'number' | 'name';
  /** In the order in which they are drawn. */
  readonly keys: readonly string[];
  readonly format: ValueFormat;
  label(key: string): string;
}

export interface Scale {
  readonly label: string;
  readonly format: ValueFormat;
  text(value: number | null): string;
}

export interface ChartData {
  readonly spec: ChartSpec;
  readonly points: readonly Point[];
  readonly measures: readonly Scale[];
  readonly x?: Dimension;
  readonly series?: Dimension;
  readonly facet?: Dimension;
  readonly binWidth?: number;
  /** Whether rows that fell in one place were added up. */
  readonly summed: boolean;
}

/** No text from a result can be this. */
export const NULL_KEY = '\0';

function inWords(column: string): string {
  return /^[\w \p{sc=Han}]+$/u.test(column) ? column.replaceAll('_', ' ').trim() || column : column;
}

function keyOf(value: Json): string {
  return value === null ? NULL_KEY : valueText(value);
}

/** Times are read and drawn as UTC, so that they show as the table has them. */
export function timeOf(key: string): Date {
  return new Date(`${key.length > 10 ? key.replace(' ', 'T') : `${key}T00:00`}Z`);
}

/** `ordered` says that the rows may be in an order that their author chose. */
export function chartData(
  spec: ChartSpec,
  { rows, types }: SqlResult,
  formatOf: FormatOf,
  ordered: boolean,
): ChartData {
  const names = dimensionsOf(spec);
  const drawn = measuresOf(spec);
  const first = names.x ? 1 : 0;
  const after = first + drawn.length;
  const places = { x: 0, series: after, facet: after + (names.series ? 1 : 0) };
  const column = (c: number): Json[] => rows.map((row) => row[c]);
  const key = (row: readonly Json[], role: keyof typeof places): string =>
    names[role] ? keyOf(row[places[role]]) : '';

  const all = rows.flatMap((row) =>
    drawn.map((_, measure): Point => {
      const y = row[first + measure] === null ? NaN : Number(row[first + measure]);
      const place = { x: key(row, 'x'), series: key(row, 'series'), facet: key(row, 'facet') };
      return { ...place, measure, y: Number.isFinite(y) ? y : null };
    }),
  );
  const points = spec.mark === 'line' || spec.mark === 'dot' ? all : addedUp(all);

  const measures = drawn.map(({ label, column: name }, m): Scale => {
    const values = points.filter(({ measure }) => measure === m).map(({ y }) => y);
    const guessed = name ? formatOf(name, values) : undefined;
    // The sum or the mean of a column that is named like an id is still a figure.
    const format =
      !guessed || (guessed.kind === 'plain' && spec.aggregate) ? ({ kind: 'number' } as const) : guessed;
    const text = numberFormatter(format, values);
    return { label: inWords(label), format, text: (value) => (value === null ? '–' : text(value)) };
  });

  function dimension(role: keyof typeof places): Dimension | undefined {
    const name = names[role];
    if (!name) return undefined;
    const [type, values] = [types[places[role]], column(places[role])];
    const numeric = isNumericType(type);
    const kind = isTime(type, values)
      ? 'time'
      : numeric && (role === 'x' || !isIdName(name))
        ? 'number'
        : 'name';
    const format = numeric ? formatOf(name, values) : ({ kind: 'plain' } as const);
    const text = numberFormatter(format, values);
    const sizes = new Map(
      [...groupBy(points, (point) => point[role])].map(([key, own]) => [
        key,
        total(own.map(({ measure, y }) => (measure === 0 ? (y ?? 0) : 0))),
      ]),
    );
    const keys = role === 'x' ? axisOrder(sizes, spec, kind, ordered && !spec.aggregate) : legendOrder(sizes);
    const label = (key: string): string =>
      key === NULL_KEY
        ? t('(none)')
        : numeric && format.kind !== 'plain'
          ? text(Number(key))
          : key || t('(empty)');
    return {
      name: role === 'x' && spec.interval ? CHART_WORDS.interval[spec.interval] : inWords(name),
      kind,
      keys,
      format,
      label,
    };
  }

  return {
    spec,
    points,
    measures,
    x: dimension('x'),
    series: dimension('series'),
    facet: dimension('facet'),
    binWidth: spec.mark === 'histogram' ? Number(rows[0]?.at(-1)) : undefined,
    summed: points.length < all.length,
  };
}

function addedUp(points: readonly Point[]): Point[] {
  const places = groupBy(points, ({ x, series, facet, measure }) =>
    JSON.stringify([x, series, facet, measure]),
  );
  return [...places.values()].map((own) => {
    const known = own.flatMap(({ y }) => y ?? []);
    return { ...own[0], y: known.length > 0 ? total(known) : null };
  });
}

/** By key, the sum of the first measure. Its order is that of the rows. */
type Sizes = ReadonlyMap<string, number>;

function naturalOrder(sizes: Sizes): readonly string[] | undefined {
  const known = inAxisOrder([...sizes.keys()].filter((key) => key !== NULL_KEY));
  return known && (sizes.has(NULL_KEY) ? [...known, NULL_KEY] : known);
}

function largestFirst(sizes: Sizes): string[] {
  return [...sizes]
    .sort(
      (a, b) =>
        Number(a[0] === NULL_KEY) - Number(b[0] === NULL_KEY) || b[1] - a[1] || a[0].localeCompare(b[0]),
    )
    .map(([key]) => key);
}

function legendOrder(sizes: Sizes): readonly string[] {
  return naturalOrder(sizes) ?? largestFirst(sizes);
}

function axisOrder(
  sizes: Sizes,
  { mark, sort }: ChartSpec,
  kind: Dimension['kind'],
  ordered: boolean,
): readonly string[] {
  const asGiven = [...sizes.keys()];
  const natural = naturalOrder(sizes);
  if (sort === 'rows') return asGiven;
  if (sort === 'y') return largestFirst(sizes);
  if (sort === 'x') return natural ?? asGiven.sort((a, b) => a.localeCompare(b));
  const falling = [...sizes.values()].every((size, i, all) => i === 0 || size <= all[i - 1]);
  // Bars are often ranked on purpose.
  if (ordered && falling && kind !== 'time' && (mark.endsWith('bar') || mark === 'funnel')) return asGiven;
  if (natural) return natural;
  return ordered ? asGiven : mark === 'line' || mark === 'area' ? asGiven.sort() : largestFirst(sizes);
}
