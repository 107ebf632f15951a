<script lang="ts">
  import { t } from '#messages';
  import { total } from '../../../engine';
  import type { SqlResult } from '../../../host/api';
  import { formatList, joinSentences } from '../../common/format';
  import { chartColumns, measuresOf, type ChartSpec } from '../../document/chart';
  import type { FormatOf } from '../../document/display';
  import ChartLegend from '../../widgets/chart-legend.svelte';
  import Chart from '../../widgets/chart.svelte';
  import FigureList from '../../widgets/figure-list.svelte';
  import FunnelChart from '../../widgets/funnel-chart.svelte';
  import { getReport } from '../../widgets/report-context';
  import SankeyChart from '../../widgets/sankey-chart.svelte';
  import type { Figures } from '../../widgets/sheet-files';
  import { resultColumns } from '../../widgets/table-column';
  import { MOST_COLORS, seriesColor } from './chart-colors';
  import { chartData } from './chart-data';
  import { drawPanels, MOST_ROWS } from './draw-panels';
  import { flowsOf } from './flows';
  import { headlinesOf, MOST_HEADLINES } from './headlines';
  import { panelsOf } from './panels';

  interface Props {
    spec: ChartSpec;
    result: SqlResult;
    formatOf: FormatOf;
    /** Whether the rows may be in an order that their author chose. */
    ordered: boolean;
  }

  let { spec, result, formatOf, ordered }: Props = $props();

  const MOST_STEPS = 12;

  const tips = !getReport();

  const data = $derived(chartData(spec, result, formatOf, ordered));
  const { x, series, facet, measures, points } = $derived(data);
  const title = $derived.by(() => {
    if (spec.title) return spec.title;
    const subject =
      spec.mark === 'histogram'
        ? t('Distribution of {column}', { column: x?.name ?? '' })
        : formatList(measures.map(({ label }) => label));
    const by = [spec.mark !== 'histogram' && x?.name, series?.name, facet?.name].filter(
      (name) => typeof name === 'string',
    );
    const text = by.length > 0 ? t('{subject} by {columns}', { subject, columns: formatList(by) }) : subject;
    return text[0].toUpperCase() + text.slice(1);
  });

  function cut(count = 0, most: number, kind: 'figure' | 'step' | 'segment' | 'bar' | 'row'): string | false {
    return (
      count > most &&
      t(
        'Only the first {most} of {count, number} {kind, select, figure {figures} step {steps} segment {segments} bar {bars} other {rows}} are drawn.',
        { most, count, kind },
      )
    );
  }

  function noteOf(...more: (string | false)[]): string {
    return joinSentences([
      result.truncated &&
        t('Only the first {count, number} rows are drawn. Summarise them to see all.', {
          count: result.rows.length,
        }),
      data.summed && t('Rows that fall in one place are added up.'),
      ...more,
    ]);
  }

  function figures(): Figures {
    const columns = resultColumns(
      { ...result, columns: chartColumns(spec) },
      (name, values) =>
        measures[measuresOf(spec).findIndex(({ label }) => label === name)]?.format ?? formatOf(name, values),
    );
    const place = new Map(x?.keys.map((key, i) => [key, i]));
    const rank = (row: readonly unknown[]): number => place.get(String(row[0])) ?? place.size;
    return { columns, rows: result.rows.toSorted((a, b) => rank(a) - rank(b)) };
  }

  /** The steps are the values of x, or else the measures. */
  function stepValues(key?: string): number[] {
    const own = points.filter((point) => key === undefined || point.series === key);
    const places = x ? x.keys.slice(0, MOST_STEPS) : measures;
    return places.map((place, i) =>
      total(
        own.map((point) =>
          (x ? point.x === place && point.measure === 0 : point.measure === i) ? (point.y ?? 0) : 0,
        ),
      ),
    );
  }
</script>

{#if points.length === 0}
  <Chart {title} note={t('There are no rows to draw.')} {figures} />
{:else if spec.mark === 'figures'}
  <Chart {title} note={noteOf(x?.kind !== 'time' && cut(x?.keys.length, MOST_HEADLINES, 'figure'))} {figures}>
    <div class="headlines"><FigureList figures={headlinesOf(data)} /></div>
  </Chart>
{:else if spec.mark === 'funnel'}
  <FunnelChart
    {title}
    note={noteOf(cut(x?.keys.length, MOST_STEPS, 'step'), cut(series?.keys.length, MOST_COLORS, 'segment'))}
    steps={stepValues().map((value, i) => ({ label: x ? x.label(x.keys[i]) : measures[i].label, value }))}
    series={series?.keys
      .slice(0, MOST_COLORS)
      .map((key, i) => ({ label: series.label(key), color: seriesColor(i), values: stepValues(key) }))}
    format={measures[0].text}
  />
{:else if spec.mark === 'sankey'}
  {@const { nodes, links, columns, leftOut } = flowsOf(data)}
  {@const note = noteOf(
    leftOut > 0 &&
      t('Left out: {count, plural, one {# flow} other {# flows}}, too small or not above zero.', {
        count: leftOut,
      }),
  )}
  {#if links.length === 0}
    <Chart {title} {note} {figures} />
  {:else}
    <SankeyChart
      {title}
      {note}
      {nodes}
      {links}
      {figures}
      format={measures[0].text}
      columns={columns.map((_, c) => (columns.length === 2 ? ([x, series][c]?.name ?? '') : ''))}
      height={Math.max(300, 34 * Math.max(...columns))}
    />
  {/if}
{:else}
  {@const panels = panelsOf(data)}
  {@const note = noteOf(
    ...panels.notes,
    spec.mark === 'horizontal bar' && cut(x?.keys.length, MOST_ROWS, 'bar'),
    spec.mark === 'heatmap' && cut(series?.keys.length, MOST_ROWS, 'row'),
  )}
  <div class="panels">
    <Chart {title} {note} {figures} draw={(width) => drawPanels(data, panels, width, tips)}>
      {#snippet legend()}<ChartLegend series={panels.legend} />{/snippet}
    </Chart>
  </div>
{/if}

<style>
  .headlines {
    color: var(--text);
  }

  .panels :global(h4) {
    overflow: hidden;
    color: var(--text);
    font-size: 0.8125rem;
    font-weight: 500;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
</style>
