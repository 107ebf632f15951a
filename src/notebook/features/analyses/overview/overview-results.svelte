<script lang="ts">
  import { rich, t } from '#messages';
  import { valueText } from '../../../common/format';
  import { notebookLink } from '../../../common/route';
  import type { ResultsProps } from '../../../state/analysis-view';
  import FigureList from '../../../widgets/figure-list.svelte';
  import FunnelChart from '../../../widgets/funnel-chart.svelte';
  import LineChart from '../../../widgets/line-chart.svelte';
  import { intervalOf, periodLabel, periodOf, periodTicks, rangeLabel, uncovered } from '../shared/periods';
  import ResultTables from '../shared/result-tables.svelte';
  import type { Row } from '../shared/rows';
  import { MEASURES, perInterval } from '../shared/measures';
  import { headlineFigures, HEADLINES } from './figures';
  import TopList from './top-list.svelte';
  import { choice } from '../../../widgets/choice.svelte';
  import Rich from '../../../widgets/rich.svelte';

  let { result }: ResultsProps = $props();

  const KINDS = ['product', 'category', 'page'] as const;
  const shown = choice('measure', 'Users');
  const chosen = $derived(shown.value);

  const { tables } = $derived(result);
  const [current, previous] = $derived([tables.overview_figure.at(0), tables.overview_figure.at(1)]);
  const interval = $derived(intervalOf(result.param, 'day'));
  const periods = $derived(tables.overview_trend.map(({ period }) => valueText(period)));
  const lists = $derived(
    KINDS.map((kind) => ({ kind, rows: tables.overview_top.filter((row) => row.kind === kind) }))
      .filter(({ rows }) => rows.length > 0)
      .slice(0, 2),
  );
  function select(label: string): void {
    shown.value = Object.keys(HEADLINES).find((key) => HEADLINES[key].label === label) ?? '';
  }

  /** A trend has no conversion of sessions, so that figure draws the buyers. */
  const measure = $derived.by(() => {
    const key = { Conversion: 'Buyers', Revenue: current?.revenue === null ? 'Buyers' : 'Revenue' }[chosen];
    return MEASURES.find((known) => known.key === (key ?? chosen)) ?? MEASURES[0];
  });

  /** The days of a period. The time is there if the log covers the first or the last only in part. */
  function rangeText({ start_time: first_time, end_time: last_time }: Row): string {
    const [first, last] = [valueText(first_time), valueText(last_time)];
    const [from, to] = [periodOf(first, 'day'), periodOf(last, 'day')];
    const span = { first_time, last_time };
    const [late, early] = [uncovered(from, 'day', span).start, uncovered(to, 'day', span).end];
    const [days, start, end] = [rangeLabel(from, to, 'day'), first.slice(11, 16), last.slice(11, 16)];
    if (late && early) return t('{days}, from {start} until {end}', { days, start, end });
    if (late) return t('{days}, from {start}', { days, start });
    return early ? t('{days}, until {end}', { days, end }) : days;
  }
</script>

{#if !current}
  <p class="empty"><strong>{t('No action passes the filters.')}</strong> {t('Widen or clear them.')}</p>
{:else}
  {@const span = tables.overview_span[0]}
  <div class="stack">
    <p class="note" role="status">
      {#if previous}
        <Rich
          text={rich('<b>{now}</b> against {before}', {
            now: rangeText(current),
            before: rangeText(previous),
          })}
        />
      {:else if current.days !== 0}
        <Rich
          text={rich('<b>{now}</b> (the log has no whole period before it)', { now: rangeText(current) })}
        />
      {:else}
        <b>{rangeText(current)}</b>
      {/if}
    </p>
    <FigureList
      figures={headlineFigures(
        current,
        previous,
        tables.overview_trend.some(({ buyers }) => buyers),
      )}
      selected={HEADLINES[chosen]?.label}
      onselect={select}
    />
    <div class="pair">
      <LineChart
        title={perInterval(measure, interval)}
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
        title={t('Users who get to each step within a day')}
        steps={tables.overview_funnel.map(({ name, units }) => ({
          label: valueText(name),
          value: Number(units),
        }))}
        height="8rem"
      />
    </div>
    <div class="pair">
      {#each lists as { kind, rows } (kind)}<TopList {kind} {rows} />{/each}
    </div>
    <p class="note editing">
      <Rich
        text={rich(
          'Look closer: <trends>trends by segment</trends>, <funnel>who drops out</funnel>, <retention>who comes back</retention>, <paths>where they go</paths>, or <customers>what they buy together</customers>.',
        )}
      >
        {#snippet trends(text)}<a href={notebookLink('trends')}>{text}</a>{/snippet}
        {#snippet funnel(text)}<a href={notebookLink('funnel')}>{text}</a>{/snippet}
        {#snippet retention(text)}<a href={notebookLink('retention')}>{text}</a>{/snippet}
        {#snippet paths(text)}<a href={notebookLink('paths')}>{text}</a>{/snippet}
        {#snippet customers(text)}<a href={notebookLink('customers')}>{text}</a>{/snippet}
      </Rich>
    </p>
    <ResultTables {result} />
  </div>
{/if}

<style>
  [role='status'] :global(b) {
    color: var(--text);
    font-weight: 600;
  }
</style>
