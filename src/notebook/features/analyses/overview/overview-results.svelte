<script lang="ts">
  import { valueText } from '../../../common/format';
  import { notebookLink } from '../../../common/route';
  import type { ResultsProps } from '../../../state/analysis-view';
  import FigureList from '../../../widgets/figure-list.svelte';
  import FunnelChart from '../../../widgets/funnel-chart.svelte';
  import LineChart from '../../../widgets/line-chart.svelte';
  import { intervalOf, periodLabel, periodOf, periodTicks, rangeLabel, uncovered } from '../shared/periods';
  import ResultTables from '../shared/result-tables.svelte';
  import type { Row } from '../shared/rows';
  import { MEASURES } from '../shared/measures';
  import { headlineFigures } from './figures';
  import TopList from './top-list.svelte';
  import { choice } from '../../../widgets/choice.svelte';

  let { result }: ResultsProps = $props();

  const KINDS = [
    { kind: 'product', plural: 'products', noun: 'Product' },
    { kind: 'category', plural: 'categories', noun: 'Category' },
    { kind: 'page', plural: 'pages', noun: 'Page' },
  ];
  const shown = choice('measure', 'Users');
  const chosen = $derived(shown.value);

  const { tables } = $derived(result);
  const [current, previous] = $derived([tables.overview_figure.at(0), tables.overview_figure.at(1)]);
  const interval = $derived(intervalOf(result.param, 'day'));
  const periods = $derived(tables.overview_trend.map(({ period }) => valueText(period)));
  const lists = $derived(
    KINDS.map((list) => ({ ...list, rows: tables.overview_top.filter(({ kind }) => kind === list.kind) }))
      .filter(({ rows }) => rows.length > 0)
      .slice(0, 2),
  );
  /** A trend has no conversion of sessions, so that figure draws the buyers. */
  const measure = $derived.by(() => {
    const label = { Conversion: 'Buyers', Revenue: current?.revenue === null ? 'Buyers' : 'Revenue' }[chosen];
    return MEASURES.find((known) => known.label === (label ?? chosen)) ?? MEASURES[0];
  });

  /** The days of a period. The time is there if the log covers the first or the last only in part. */
  function rangeText({ start_time: first_time, end_time: last_time }: Row): string {
    const [first, last] = [valueText(first_time), valueText(last_time)];
    const [from, to] = [periodOf(first, 'day'), periodOf(last, 'day')];
    const span = { first_time, last_time };
    const times = [
      uncovered(from, 'day', span).start && `from ${first.slice(11, 16)}`,
      uncovered(to, 'day', span).end && `until ${last.slice(11, 16)}`,
    ].filter(Boolean);
    return [rangeLabel(from, to, 'day'), times.join(' ')].filter(Boolean).join(', ');
  }
</script>

{#if !current}
  <p class="empty"><strong>No action passes the filters.</strong> Widen or clear them.</p>
{:else}
  {@const span = tables.overview_span[0]}
  <div class="stack">
    <p class="note" role="status">
      <b>{rangeText(current)}</b>
      {#if previous}
        against {rangeText(previous)}
      {:else if current.days !== 0}
        (the log has no whole period before it)
      {/if}
    </p>
    <FigureList
      figures={headlineFigures(
        current,
        previous,
        tables.overview_trend.some(({ buyers }) => buyers),
      )}
      selected={chosen}
      onselect={(label) => (shown.value = label)}
    />
    <div class="pair">
      <LineChart
        title="{measure.label} per {interval}"
        places={periods.map((period) => periodLabel(period, interval))}
        keys={periods}
        ticks={periodTicks(periods, interval)}
        series={[
          {
            label: measure.label,
            color: 'var(--accent)',
            values: tables.overview_trend.map((row) => row[measure.column] as number | null),
            partial: periods.map((period) => Object.values(uncovered(period, interval, span)).includes(true)),
          },
        ]}
        band={previous && {
          from: periods.indexOf(periodOf(valueText(current.start_time), interval)),
          to: periods.length,
        }}
        yLabel={measure.label}
        format={measure.format}
        percent={measure.kind === 'rate'}
        height={190}
      />
      <FunnelChart
        title="Users who get to each step within a day"
        steps={tables.overview_funnel.map(({ name, units }) => ({
          label: valueText(name),
          value: Number(units),
        }))}
        height="8rem"
      />
    </div>
    <div class="pair">
      {#each lists as { kind, ...list } (kind)}<TopList {...list} />{/each}
    </div>
    <p class="note editing">
      Look closer: <a href={notebookLink('trends')}>trends by segment</a>,
      <a href={notebookLink('funnel')}>who drops out</a>,
      <a href={notebookLink('retention')}>who comes back</a>,
      <a href={notebookLink('paths')}>where they go</a>, or
      <a href={notebookLink('customers')}>what they buy together</a>.
    </p>
    <ResultTables {result} />
  </div>
{/if}

<style>
  b {
    color: var(--text);
    font-weight: 600;
  }
</style>
