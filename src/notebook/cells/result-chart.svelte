<script lang="ts">
  import * as Plot from '@observablehq/plot';
  import type { Json } from '../../engine';
  import type { SqlResult } from '../../host/api';
  import { countOf, formatCount, isNumericType, valueText } from '../common/format';
  import { measureOf, type ChartSpec } from '../document/chart';
  import { holdsDays, inAxisOrder } from '../widgets/chart-axis';
  import Chart from '../widgets/chart.svelte';
  import { clipped, SERIES_COLORS } from '../widgets/series';
  import { numberLook } from '../widgets/table-column';

  let { spec, result }: { spec: ChartSpec; result: SqlResult } = $props();

  const MOST_COLORS = 12;

  const ROW_HEIGHT = 24;
  const MOST_ROWS = 50;

  const bars = $derived(spec.mark === 'bar' || spec.mark === 'horizontal bar');
  const measure = $derived(measureOf(spec));
  const xType = $derived(
    result.types[0] === 'string' && holdsDays(result.rows.map(([x]) => x)) ? 'date' : result.types[0],
  );
  const points = $derived(
    result.rows.map(([x, y, color]) => ({
      x: bars ? label(x) : position(x, xType),
      y: position(y, result.types[1]),
      color: spec.color && label(color),
    })),
  );
  const names = $derived.by(() => {
    const found = [...new Set(points.map(({ x }) => x))].filter((x) => typeof x === 'string');
    // Bars are often ranked on purpose.
    return bars ? found : inAxisOrder(found);
  });
  const plainX = $derived(!bars && isNumericType(xType) && numberLook(spec.x ?? '') === 'id');
  const colors = $derived(new Set(points.map(({ color }) => color)).size);
  const note = $derived.by(() => {
    if (points.length === 0) return 'There are no rows to draw.';
    if (spec.mark === 'horizontal bar' && names.length > MOST_ROWS)
      return `Only the first ${MOST_ROWS} of ${countOf(names.length, 'bar')} are drawn.`;
    if (result.truncated)
      return `Only the first ${countOf(points.length, 'row')} are drawn. Summarise them to see all.`;
    return colors > MOST_COLORS ? `${formatCount(colors)} values are too many for a legend.` : undefined;
  });

  function label(value: Json): string {
    return value === null ? 'null' : valueText(value);
  }

  /** Times are read and drawn as UTC, so that they show as the table has them. */
  function position(value: Json, type: string): number | Date | string | null {
    if (value === null) return null;
    if (isNumericType(type)) return Number(value);
    if (type === 'date') return new Date(`${value}T00:00Z`);
    return type.startsWith('timestamp') ? new Date(`${String(value).replace(' ', 'T')}Z`) : valueText(value);
  }

  function mark(): Plot.Markish {
    const paint = spec.color ? 'color' : 'var(--accent)';
    const common = { x: 'x', y: 'y', tip: plainX ? { format: { x: String } } : true };
    // A line joins its points in the order of the axis, whatever the order of the rows.
    const places = new Map<unknown, number>(names.map((name, i) => [name, i]));
    const sort = names.length > 0 ? ({ x }: { x: unknown }) => places.get(x) : 'x';
    if (spec.mark === 'bar') return Plot.barY(points, { ...common, fill: paint });
    if (spec.mark === 'dot') return Plot.dot(points, { ...common, fill: paint, fillOpacity: 0.75 });
    if (spec.mark === 'area') return Plot.areaY(points, { ...common, sort, fill: paint, fillOpacity: 0.75 });
    return Plot.lineY(points, { ...common, sort, stroke: paint });
  }

  function colorScale(): Plot.ScaleOptions | undefined {
    if (!spec.color) return undefined;
    return {
      label: spec.color,
      type: 'categorical',
      legend: colors <= MOST_COLORS,
      ...(colors <= SERIES_COLORS.length && { range: SERIES_COLORS }),
    };
  }

  /** A row for each name, which leaves room to read it. */
  function drawHorizontal(width: number, longest: number): Element {
    const domain = names.slice(0, MOST_ROWS);
    const letters = Math.min(longest, Math.floor((0.6 * width) / 6));
    const fill = spec.color ? 'color' : 'var(--accent)';
    return Plot.plot({
      width,
      height: 45 + ROW_HEIGHT * domain.length,
      marginTop: 5,
      marginLeft: 12 + 6 * letters,
      marginBottom: 40,
      style: { fontSize: '11px' },
      x: { label: measure, labelArrow: 'none', grid: true, nice: true, tickSize: 0 },
      y: { label: spec.x, axis: null, type: 'band', domain },
      color: colorScale(),
      marks: [
        Plot.axisY({ label: null, tickSize: 0, tickFormat: (name: string) => clipped(name, letters) }),
        Plot.barX(points, { x: 'y', y: 'x', fill, tip: true }),
      ],
    });
  }

  function draw(width: number): Element {
    const longest = Math.max(0, ...names.map(({ length }) => length));
    if (spec.mark === 'horizontal bar') return drawHorizontal(width, longest);
    const every = Math.ceil((names.length * (Math.min(longest, 16) * 6.5 + 10)) / (width - 70));
    const ordinal = names.length > 0 && {
      domain: names,
      ticks: names.filter((_, i) => i % every === 0),
      tickFormat: (name: string) => clipped(name, 16),
    };
    return Plot.plot({
      width,
      height: 280,
      marginTop: 28,
      marginLeft: 60,
      marginBottom: 40,
      style: { fontSize: '11px' },
      x: {
        label: spec.x,
        labelArrow: 'none',
        type: spec.mark === 'bar' ? 'band' : undefined,
        tickFormat: plainX ? String : undefined,
        ...ordinal,
      },
      y: {
        label: measure,
        labelArrow: 'none',
        grid: true,
        nice: true,
        tickSize: 0,
        zero: spec.mark !== 'dot',
      },
      color: colorScale(),
      marks: [mark()],
    });
  }
</script>

<Chart title={spec.title ?? `${measure} by ${spec.x}`} {note} {draw} />
