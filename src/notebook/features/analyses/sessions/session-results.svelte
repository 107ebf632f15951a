<script lang="ts">
  import { t } from '#messages';
  import { formatCount, formatItems, valueText } from '../../../common/format';
  import type { ResultsProps } from '../../../state/analysis-view';
  import Chart from '../../../widgets/chart.svelte';
  import DataTable from '../../../widgets/data-table.svelte';
  import Disclosure from '../../../widgets/disclosure.svelte';
  import FigureList from '../../../widgets/figure-list.svelte';
  import ClickStream from '../shared/click-stream.svelte';
  import { hasLogOf } from '../shared/names';
  import { resultNames } from '../shared/result-names.svelte';
  import { listText, rowFigures } from '../shared/rows';
  import { histogramChart, sampleChart } from './charts';
  import { histogram, hourText, medianBucket, sessionsByHour, STEP_BUCKETS, VISIT_BUCKETS } from './results';
  import TopCategories from './top-categories.svelte';
  import ResultTables from '../shared/result-tables.svelte';
  import RawRows from '../../../widgets/raw-rows.svelte';
  import { PERCENT } from '../../../widgets/table-column';

  let { result, workspace }: ResultsProps = $props();

  const MOST_NAMES = 2000;

  let opened = $state<string>();

  const { tables } = $derived(result);
  const { timeZone } = $derived(workspace);
  const stat = $derived(tables.session_aggr_stat.at(0) ?? {});
  const count = $derived(Number(stat.session_count ?? 0));
  const visits = $derived(histogram(stat, VISIT_BUCKETS));
  const steps = $derived(histogram(stat, STEP_BUCKETS));
  const histograms = $derived([
    {
      title: t('How long visits last'),
      axis: t('Visit length, first action to last'),
      name: t('Visit length'),
      buckets: visits,
    },
    {
      title: t('How many steps they take'),
      axis: t('Step length, in actions'),
      name: t('Step length'),
      buckets: steps,
    },
  ]);
  const extract = $derived(tables.session_random_extract);
  const clicked = $derived(
    extract.map((row) => valueText(row.click_category_ids).split(',').filter(Boolean)),
  );
  const names = resultNames('category', () => ({
    workspace,
    result,
    ids: [
      ...new Set([...tables.top10_category.map((row) => valueText(row.category_id)), ...clicked.flat()]),
    ].slice(0, MOST_NAMES),
  }));
  const hours = $derived(sessionsByHour(extract));
  const sample = $derived(
    extract.map((row, i) => [
      row.session_id,
      row.start_time,
      row.end_time,
      listText(row.search_keywords),
      formatItems(clicked[i].map((id) => names.current.get(id) ?? id)),
    ]),
  );
  const figures = $derived({
    [t('Sessions')]: formatCount(count),
    [t('Median visit')]: medianBucket(visits)?.label,
    [t('Median steps')]: medianBucket(steps)?.label,
  });
</script>

{#snippet sessionLink(id: string)}
  <button class="session" title={t('Show the click stream of {id}', { id })} onclick={() => (opened = id)}>
    {id}
  </button>
{/snippet}

{#if count === 0}
  <p class="empty">
    <strong>{t('No sessions match these filters.')}</strong>
    {t('Widen or clear them, and run again.')}
  </p>
{:else}
  <div class="results">
    <div class="stack">
      <FigureList {figures} />
      <div class="pair">
        {#each histograms as { title, axis, name, buckets } (name)}
          {@const table = {
            columns: [
              { name },
              { name: t('Sessions'), look: 'number' as const },
              { name: t('Share'), ...PERCENT },
            ],
            rows: buckets.map(({ label, sessions, share }) => [label, sessions, share]),
          }}
          <div>
            <Chart {title} draw={(width) => histogramChart(buckets, axis, width)} figures={() => table} />
            <Disclosure summary={t('{name} as a table', { name })}>
              <DataTable label={name} {...table} />
            </Disclosure>
          </div>
        {/each}
      </div>
    </div>

    <TopCategories
      categories={tables.top10_category}
      sessions={tables.top10_category_session}
      names={names.current}
      {sessionLink}
    />

    {#if extract.length > 0}
      <div>
        <Chart
          title={t('A sample that keeps the rhythm of the day')}
          note={t(
            '{count, plural, one {# session} other {# sessions}}, drawn from each hour in proportion to the sessions that began in it.',
            { count: extract.length },
          )}
          draw={(width) => sampleChart(hours, timeZone, width)}
          figures={() =>
            rowFigures(hours.map(({ hour, sessions }) => ({ hour: hourText(hour, hours), sessions })))}
        /><RawRows label={t('The sampled sessions')}>
          <DataTable
            label={t('Sampled sessions')}
            columns={[
              { name: t('Session') },
              { name: t('Start') },
              { name: t('End') },
              { name: t('Searched for'), look: 'prose' },
              { name: t('Clicked categories'), look: 'prose' },
            ]}
            rows={sample}
            custom={{ column: 0, cell: sessionLink }}
          />
        </RawRows>
      </div>
    {/if}
    <ResultTables {result} />
  </div>
{/if}

{#if opened !== undefined}
  <ClickStream
    sessionId={opened}
    taskId={hasLogOf(workspace, result) ? undefined : result.taskId}
    {workspace}
    onclose={() => (opened = undefined)}
  />
{/if}

<style>
  .results {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 2.5rem;
  }
  .session {
    display: block;
    max-width: var(--session-width, 9rem);
    min-height: 0;
    padding: 0;
    overflow: hidden;
    border: 0;
    border-radius: 2px;
    background: none;
    color: var(--accent-text);
    font: 0.75rem/1.5rem var(--mono);
    text-overflow: ellipsis;
    margin: -0.2rem 0;
  }
  .session:hover {
    text-decoration: underline;
  }
</style>
