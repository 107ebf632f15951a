<script lang="ts">
  import { rich, t } from '#messages';
  import type { Json } from '../../../../engine';
  import { formatShare, valueText } from '../../../common/format';
  import type { ResultsProps } from '../../../state/analysis-view';
  import BarList from '../../../widgets/bar-list.svelte';
  import DataTable from '../../../widgets/data-table.svelte';
  import { pageLabel } from '../shared/page-label';
  import NextPages from './next-pages.svelte';
  import { flowOf, transitionsOf } from './paths';
  import Chart from '../../../widgets/chart.svelte';
  import { rowFigures } from '../shared/rows';
  import ResultTables from '../shared/result-tables.svelte';
  import { PERCENT } from '../../../widgets/table-column';
  import Rich from '../../../widgets/rich.svelte';

  let { result }: ResultsProps = $props();

  const { page_funnel: funnel, page_split_convert_rate: splits, page_transition } = $derived(result.tables);
  const transitions = $derived(transitionsOf(page_transition));
  const bars = $derived(
    funnel.map((row, i) => ({
      label: t('Step {step} · {page}', { step: i + 1, page: pageLabel(valueText(row.page)) }),
      value: Number(row.sessions),
      of: Number(funnel[i - 1]?.sessions ?? 0),
      note: i === 0 ? t('sessions') : t('{share} of step {step}', { share: share(row.step_rate), step: i }),
      hint: t('{count, plural, one {# session} other {# sessions}}, {share} of those that began', {
        count: Number(row.sessions),
        share: share(row.overall_rate),
      }),
    })),
  );
  const overall = $derived(funnel.at(-1)?.overall_rate ?? null);

  function share(rate: Json): string {
    return rate === null ? '–' : formatShare(Number(rate));
  }
</script>

{#if funnel.length === 0 && transitions.length === 0}
  <p class="empty">
    <strong>{t('No session has two page views.')}</strong>
    {t('Widen or clear the filters, or import a log with pages.')}
  </p>
{:else}
  <div class="results">
    {#if funnel.length > 0}
      <Chart
        label={t('Funnel')}
        title={overall === null
          ? t('No session begins this flow')
          : t('{share} of the sessions that begin this flow finish it', { share: share(overall) })}
        note={t(
          'Sessions that saw these pages in order, with anything between. The pale part of a bar is those lost since the step before.',
        )}
        figures={() => rowFigures(funnel)}
      >
        <BarList label={t('Funnel')} {bars} most={bars[0].value} thickness="1.6rem" />
      </Chart>
      <div class="stack">
        <div>
          <h3>{t('Conversion from one page straight to the next')}</h3>
          <p class="note">{t('A split is two consecutive views of one session.')}</p>
        </div>
        <DataTable
          label={t('Conversion')}
          columns={[
            { name: t('From') },
            { name: t('To') },
            { name: t('Splits'), look: 'number' },
            { name: 'convert_rate', ...PERCENT },
            { name: 'page_rate', ...PERCENT },
          ]}
          rows={splits.map((row) => [
            row.from_page,
            row.to_page,
            row.split_pv,
            row.convert_rate,
            row.page_rate,
          ])}
        />
        <p class="note">
          <Rich
            text={rich(
              "<code>convert_rate</code> is the course's: a step's splits over those of the step before, or over the first page's views. It can exceed 100%, because visitors also reach a page from outside the flow. <code>page_rate</code> divides by all views of the page that they left, so it cannot.",
            )}
          />
        </p>
      </div>
    {:else}
      <p class="note">{t('This task named no pages, so it has no funnel.')}</p>
    {/if}
    {#if transitions.length > 0}<NextPages {transitions} first={flowOf(result.param).at(0)} />{/if}
    <ResultTables {result} />
  </div>
{/if}

<style>
  .results {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 2.5rem;
    margin-top: 0.75rem;
  }
</style>
