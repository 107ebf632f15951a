// Cuts a chart's points into panels, and gives each point its colour and its extent.
import { t } from '#messages';
import { groupBy, total } from '../../../engine';
import { formatShare } from '../../common/format';
import { OTHER_COLOR } from '../../widgets/series';
import { colorScale, MOST_COLORS, seriesColor, type Swatch } from './chart-colors';
import { NULL_KEY, type ChartData, type Point, type Scale } from './chart-data';

export interface Mark extends Point {
  /** Its series, or its measure where those are the series. */
  readonly group: string;
  readonly color: string;
  /** Where it starts and ends on the axis of values. */
  readonly from: number;
  readonly to: number | null;
  /** Whether text on it must be light. */
  readonly deep: boolean;
  readonly tip: string;
}

export interface Panel {
  readonly title: string;
  readonly marks: readonly Mark[];
  readonly scale: Scale;
  /** Panels of one measure share it, unless the chart says otherwise. */
  readonly domain: readonly [number, number];
}

export interface Panels {
  readonly panels: readonly Panel[];
  readonly groups: readonly string[];
  readonly grouped: boolean;
  readonly legend: readonly Swatch[];
  readonly notes: readonly string[];
}

const MOST_PANELS = 24;
/** A measure this many times smaller than another would be a flat line on its axis. */
const OTHER_MAGNITUDE = 25;
const SHARE: Scale = {
  label: t('share'),
  format: { kind: 'percent' },
  text: (value) => formatShare(value ?? 0),
};

/** Whether each measure needs a panel and an axis of its own. */
function measuresApart({ spec, measures, points, series }: ChartData): boolean {
  if (measures.length < 2) return false;
  if (series) return true;
  if (spec.layout) return false;
  const sizes = measures.map((_, m) =>
    points.reduce((most, { measure, y }) => (measure === m ? Math.max(most, Math.abs(y ?? 0)) : most), 0),
  );
  const unlike = new Set(measures.map(({ format }) => format.kind)).size > 1;
  return unlike || Math.max(...sizes) > OTHER_MAGNITUDE * Math.min(...sizes.filter(Boolean));
}

function painter(
  data: ChartData,
  byMeasure: boolean,
): { paint: (point: Point) => [string, boolean]; legend: readonly Swatch[] } {
  const { spec, series, measures, points } = data;
  if (spec.mark === 'heatmap') {
    const scales = measures.map((scale, m) =>
      colorScale(
        points.flatMap(({ measure, y }) => (measure === m ? (y ?? []) : [])),
        scale.text,
        6,
      ),
    );
    return {
      paint: ({ measure, y }) =>
        y === null ? ['none', false] : [scales[measure].color(y), scales[measure].depth(y) > 0.6],
      legend: scales.length === 1 ? scales[0].legend : [],
    };
  }
  if (series?.kind === 'number') {
    const scale = colorScale(
      series.keys.map(Number).filter(Number.isFinite),
      (value) => series.label(String(value)),
      25,
    );
    const paint = (key: string): string =>
      Number.isFinite(Number(key)) ? scale.color(Number(key)) : OTHER_COLOR;
    return { paint: (point) => [paint(point.series), false], legend: scale.legend };
  }
  const labels = series ? series.keys.map(series.label) : byMeasure ? measures.map(({ label }) => label) : [];
  const places = new Map(series?.keys.map((key, i) => [key, i]));
  const color = (i: number): string => (series?.keys[i] === NULL_KEY ? OTHER_COLOR : seriesColor(i));
  return {
    paint: (point) => [
      labels.length > 0 ? color(places.get(point.series) ?? point.measure) : 'var(--accent)',
      false,
    ],
    legend: labels.length > MOST_COLORS ? [] : labels.map((label, i) => ({ label, color: color(i) })),
  };
}

export function panelsOf(data: ChartData): Panels {
  const { spec, x, series, facet, measures, points } = data;
  const apart = measuresApart(data);
  const byMeasure = measures.length > 1 && !apart;
  const groups = series?.keys ?? (byMeasure ? measures.map((_, m) => String(m)) : ['']);
  const groupOf = (point: Point): string => (byMeasure ? String(point.measure) : point.series);
  const stackable = spec.mark.endsWith('bar') || spec.mark === 'area' || spec.mark === 'histogram';
  const negative = points.some(({ y }) => (y ?? 0) < 0);
  const wanted = spec.layout ?? (byMeasure ? 'grouped' : 'stacked');
  const layout = !stackable || (wanted === 'percent' && negative) ? 'grouped' : wanted;
  const { paint, legend } = painter(data, byMeasure);
  const rank = new Map(groups.map((group, i) => [group, i]));

  function describe(point: Point, share?: number): string {
    const start = Number(point.x);
    const edge = (at: number): string => x?.label(String(Number(at.toPrecision(12)))) ?? '';
    const place = data.binWidth
      ? t('{from} to under {to}', { from: edge(start), to: edge(start + data.binWidth) })
      : x?.label(point.x);
    const { label, text } = measures[point.measure];
    const amount = `${label}: ${text(point.y)}${share === undefined ? '' : ` (${formatShare(share)})`}`;
    return [`${x?.name}: ${place}`, series && `${series.name}: ${series.label(point.series)}`, amount]
      .filter(Boolean)
      .join('\n');
  }

  /** The points of one place on the x axis. Negative ones stack downwards. */
  function stack(own: readonly Point[]): Mark[] {
    const sum = total(own.map(({ y }) => y ?? 0));
    const ends = [0, 0];
    return own
      .toSorted((a, b) => (rank.get(groupOf(a)) ?? 0) - (rank.get(groupOf(b)) ?? 0))
      .map((point) => {
        const share = layout === 'percent' ? (point.y ?? 0) / (sum || 1) : undefined;
        const size = share ?? point.y;
        const side = Number((size ?? 0) < 0);
        const from = layout === 'grouped' ? 0 : ends[side];
        ends[side] += size ?? 0;
        const [color, deep] = paint(point);
        const to = size === null ? null : from + size;
        return { ...point, group: groupOf(point), color, deep, from, to, tip: describe(point, share) };
      });
  }

  const facets = facet?.keys ?? [''];
  const shown = facets.slice(0, Math.max(1, Math.floor(MOST_PANELS / (apart ? measures.length : 1))));
  const byFacet = groupBy(points, (point) => point.facet);
  const panels = (apart ? measures : [measures[0]]).flatMap((measure, m) => {
    const contents = shown.map((key) => {
      const own = (byFacet.get(key) ?? []).filter((point) => !apart || point.measure === m);
      const filled = spec.mark === 'area' && layout !== 'grouped' ? withZeros(own, groupOf) : own;
      const title = [apart && measure.label, facet?.label(key)].filter(Boolean).join(' · ');
      return { title, marks: [...groupBy(filled, (point) => point.x).values()].flatMap(stack) };
    });
    const scale = layout === 'percent' ? SHARE : byMeasure ? { ...measure, label: '' } : measure;
    const domainOf = (marks: readonly Mark[]): Panel['domain'] => {
      const ends = marks.flatMap(({ to }) => to ?? []);
      const start = spec.mark === 'dot' ? (ends.at(0) ?? 0) : 0;
      const [least, most] = [Math.min, Math.max].map((pick) => ends.reduce((a, b) => pick(a, b), start));
      return [least, layout === 'percent' ? 1 : most > least ? most : least + 1];
    };
    const shared = domainOf(contents.flatMap(({ marks }) => marks));
    return contents.map((content) => ({
      ...content,
      scale,
      domain: spec.scales ? domainOf(content.marks) : shared,
    }));
  });

  const notes = [
    shown.length < facets.length &&
      t('Only {shown} of {all, number} panels are drawn.', { shown: shown.length, all: facets.length }),
    spec.mark !== 'heatmap' &&
      series?.kind !== 'number' &&
      groups.length > MOST_COLORS &&
      t('{count, number} values are too many for a legend.', { count: groups.length }),
    stackable &&
      wanted === 'percent' &&
      negative &&
      t('Negative values have no share of a whole, so these are the values.'),
  ].filter((note) => note !== false);
  return { panels, groups, grouped: layout === 'grouped' && groups.length > 1, legend, notes };
}

/** A stacked area needs every series at every place, or the layers above a gap would cross it. */
function withZeros(points: readonly Point[], groupOf: (point: Point) => string): Point[] {
  const samples = [...groupBy(points, groupOf).values()].map(([first]) => first);
  if (samples.length > 2 * MOST_COLORS) return [...points];
  return [...groupBy(points, ({ x }) => x)].flatMap(([x, own]) =>
    samples.map(
      (sample) => own.find((point) => groupOf(point) === groupOf(sample)) ?? { ...sample, x, y: 0 },
    ),
  );
}
