<!-- Lines over evenly spaced places, such as periods. It brings Plot with it, so load it on demand. -->
<script lang="ts">
  import * as Plot from '@observablehq/plot';
  import { t } from '#messages';
  import type { Json } from '../../engine';
  import { formatFigure } from '../common/format';
  import ChartLegend from './chart-legend.svelte';
  import Chart from './chart.svelte';
  import { clipped, widthOf, type LineSeries } from './series';
  import type { Figures } from './sheet-files';
  import { PERCENT } from './table-column';

  interface Props {
    title: string;
    note?: string;
    /** The places on the x axis, as the tooltip names them. */
    places: readonly string[];
    /** The places as a download has them, such as dates. By default, their names. */
    keys?: readonly Json[];
    /** Shorter names for the axis. */
    ticks?: readonly string[];
    series: readonly LineSeries[];
    /** Places to shade, by index. It excludes its end. */
    band?: { from: number; to: number };
    xLabel?: string;
    yLabel: string;
    format?: (value: number) => string;
    /** Whether the values are shares of 1. */
    percent?: boolean;
    height?: number;
  }

  let {
    title,
    note,
    places,
    keys = places,
    ticks = places,
    series,
    band,
    xLabel,
    yLabel,
    format = formatFigure,
    percent = false,
    height = 280,
  }: Props = $props();

  const WIDTHS = { faint: 1.25, plain: 2, strong: 3 };
  const LEAST_DOT_SPACING = 14;

  function figures(): Figures {
    const format = percent ? PERCENT.format : undefined;
    const partial = (x: number): boolean =>
      series.some((line) => line.weight !== 'faint' && line.partial?.[x]);
    return {
      columns: [
        { name: xLabel ?? t('Period') },
        ...series.map(({ label }) => ({ name: label, format })),
        { name: t('Partial') },
      ],
      rows: keys.map((key, x) => [key, ...series.map(({ values }) => values[x] ?? null), partial(x)]),
    };
  }

  function describe(x: number): string {
    const lines = series.flatMap(({ label, values, partial }) => {
      const value = values[x] ?? null;
      if (value === null) return [];
      const entry = { label: clipped(label, 32), value: format(value) };
      return partial?.[x] ? t('{label}: {value} (partial)', entry) : t('{label}: {value}', entry);
    });
    return [places[x], ...lines].join('\n');
  }

  function marksOf({ label, color, values, partial, weight }: LineSeries, dotted: boolean): Plot.Markish[] {
    const xs = values.map((_, x) => x);
    const known = (x: number): boolean => (values[x] ?? null) !== null;
    const at = (shown: (x: number) => boolean | undefined): Plot.LineOptions => ({
      x: (x: number) => x,
      y: (x: number) => (shown(x) ? values[x] : null),
    });
    const whole = at((x) => !partial?.[x]);
    const stroke = { stroke: color, strokeWidth: WIDTHS[weight ?? 'plain'] };
    // A value between two gaps is on no line.
    const marked = xs.filter((x) => (dotted && weight !== 'faint') || (!known(x - 1) && !known(x + 1)));
    const dot = { ...at(known), ...stroke, strokeWidth: 1.5, r: 2.5 };
    return [
      !weight &&
        series.filter((each) => each.weight !== 'faint').length === 1 &&
        Plot.areaY(xs, { ...whole, fill: color, fillOpacity: 0.08 }),
      Plot.line(xs, {
        ...at((x) => partial?.[x - 1] || partial?.[x] || partial?.[x + 1]),
        ...stroke,
        strokeDasharray: '1 5',
      }),
      Plot.line(xs, { ...whole, ...stroke, ariaLabel: () => label }),
      Plot.dot(
        marked.filter((x) => !partial?.[x]),
        { ...dot, fill: color, r: 2 },
      ),
      Plot.dot(
        xs.filter((x) => partial?.[x]),
        { ...dot, fill: 'var(--page)' },
      ),
    ].filter((mark) => mark !== false);
  }

  function draw(width: number): Element {
    const xs = places.map((_, x) => x);
    const all = series.flatMap(({ values }) => values.filter((value) => value !== null));
    const most = all.reduce((a, b) => Math.max(a, b), 0) || 1;
    const least = all.reduce((a, b) => Math.min(a, b), 0);
    const yTicks = !percent && all.every(Number.isInteger) ? Math.min(4, most - least) : 4;
    const yText = (y: number): string => (percent ? `${formatFigure(100 * y)}%` : formatFigure(y));
    const marginLeft = Math.max(36, 14 + 7 * yText(most * 1.5).length);
    const room = width - marginLeft - 30;
    const longest = ticks.reduce((a, tick) => Math.max(a, ...tick.split('\n').map(widthOf)), 0);
    const every = Math.ceil((xs.length * (longest * 6.5 + 18)) / room);
    const top = (x: number): number => Math.max(...series.map(({ values }) => values[x] ?? 0));
    return Plot.plot({
      width,
      height,
      marginTop: 26,
      marginRight: 16,
      marginBottom: 26 + (xLabel ? 16 : 0) + (ticks[0]?.includes('\n') ? 12 : 0),
      marginLeft,
      style: { fontSize: '11px' },
      x: {
        type: 'linear',
        domain: xs.length > 1 ? [0, xs.length - 1] : [-1, 1],
        inset: 10,
        ticks: xs.filter((x) => x % every === 0),
        tickFormat: (x: number) => ticks[x],
        tickSize: 3,
        label: xLabel ?? null,
        labelAnchor: 'center',
        labelArrow: 'none',
      },
      y: {
        domain: [least, most],
        nice: yTicks,
        ticks: yTicks,
        tickFormat: yText,
        tickSize: 0,
        label: yLabel,
        labelArrow: 'none',
      },
      marks: [
        band &&
          Plot.rect([band], {
            x1: ({ from }) => Math.max(0, from - 0.5),
            x2: ({ to }) => Math.min(xs.length - 1, to - 0.5),
            fill: 'var(--line)',
            fillOpacity: 0.45,
          }),
        Plot.gridY({ stroke: 'var(--line)', strokeOpacity: 1, ticks: yTicks }),
        Plot.ruleY([0], { stroke: 'var(--line-strong)' }),
        series.toReversed().map((one) => marksOf(one, room / xs.length >= LEAST_DOT_SPACING)),
        Plot.ruleX(
          xs,
          Plot.pointerX({ x: (x: number) => x, stroke: 'var(--line-strong)', maxRadius: width }),
        ),
        Plot.tip(
          xs,
          Plot.pointerX({
            x: (x: number) => x,
            y: top,
            title: describe,
            lineWidth: 40,
            lineHeight: 1.35,
            maxRadius: width,
          }),
        ),
      ],
    });
  }
</script>

<Chart {title} {note} {draw} {figures}>
  {#snippet legend()}<ChartLegend {series} />{/snippet}
</Chart>
