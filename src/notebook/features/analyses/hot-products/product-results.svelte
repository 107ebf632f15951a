<script lang="ts">
  import { t } from '#messages';
  import { valueText } from '../../../common/format';
  import { groupBy } from '../../../../engine';
  import type { ResultsProps } from '../../../state/analysis-view';
  import BarList, { type Bar } from '../../../widgets/bar-list.svelte';
  import DataTable from '../../../widgets/data-table.svelte';
  import Disclosure from '../../../widgets/disclosure.svelte';
  import { resultNames } from '../shared/result-names.svelte';
  import { byRank, listText, rowFigures, type Row } from '../shared/rows';
  import Chart from '../../../widgets/chart.svelte';
  import { choice } from '../../../widgets/choice.svelte';
  import ResultTables from '../shared/result-tables.svelte';

  let { result, workspace }: ResultsProps = $props();

  const chosen = choice('day');

  const stored = $derived(result.tables.area_top3_product);
  const names = resultNames('product', () => ({
    workspace,
    result,
    ids: stored.flatMap((row) => (row.product_name === null ? valueText(row.product_id) : [])),
  }));
  const all = $derived(
    stored.map((row): Row => ({
      ...row,
      product_name: row.product_name ?? names.current.get(valueText(row.product_id)) ?? null,
    })),
  );
  const days = $derived([...new Set(all.map((row) => valueText(row.date)))].sort());
  const day = $derived(days.includes(chosen.value) ? chosen.value : days[0]);
  const rows = $derived(all.filter((row) => valueText(row.date) === day));
  const most = $derived(all.reduce((max, row) => Math.max(max, Number(row.click_count)), 0));
  const areas = $derived(
    [...groupBy(rows, (row) => valueText(row.area))]
      .map(([area, top]) => ({ area, level: valueText(top[0].area_level), bars: byRank(top).map(toBar) }))
      .sort((a, b) => a.level.localeCompare(b.level) || a.area.localeCompare(b.area)),
  );

  function toBar(row: Row): Bar {
    const product = t('Product {id}', { id: valueText(row.product_id) });
    return {
      label: valueText(row.product_name) || product,
      value: Number(row.click_count),
      hint: [product, valueText(row.product_status), listText(row.city_infos)].filter(Boolean).join('\n'),
    };
  }
</script>

{#if all.length === 0}
  <p class="empty">
    <strong>{t('No product was clicked in these sessions.')}</strong>
    {t('Widen or clear the filters, and run again.')}
  </p>
{:else}
  <div class="stack">
    <Chart
      label={t('Top products by area')}
      title={day
        ? t('The three most clicked products of each area, on {day}', { day })
        : t('The three most clicked products of each area')}
      note={day
        ? t(
            'One scale for all areas and days: a full bar is {most, plural, one {# click} other {# clicks}}.',
            { most },
          )
        : t('One scale for all areas: a full bar is {most, plural, one {# click} other {# clicks}}.', {
            most,
          })}
      figures={() => rowFigures(rows)}
    >
      {#snippet legend()}
        {#if day}
          <select aria-label={t('Day')} bind:value={() => day, (value) => (chosen.value = value)}>
            {#each days as option (option)}<option>{option}</option>{/each}
          </select>
        {/if}
      {/snippet}
      <div class="areas">
        {#each areas as { area, level, bars } (area)}
          <div>
            <h4>{area} <span class="note">{level}</span></h4>
            <BarList label={area} {bars} {most} />
          </div>
        {/each}
      </div>
    </Chart>
    <Disclosure summary={t('Top products as a table')}>
      <DataTable
        label={t('Top products')}
        columns={[
          { name: t('Area') },
          { name: t('Rank'), look: 'number' },
          { name: t('Product'), look: 'id' },
          { name: t('Name') },
          { name: t('Clicks'), look: 'number' },
          { name: t('Status') },
          { name: t('Cities'), look: 'prose' },
        ]}
        rows={rows.map((row) => [
          row.area,
          row.rank,
          row.product_id,
          row.product_name,
          row.click_count,
          row.product_status,
          listText(row.city_infos),
        ])}
        pageSize={30}
      />
    </Disclosure>
    <ResultTables {result} />
  </div>
{/if}

<style>
  .stack {
    margin-top: 0.75rem;
  }

  select {
    width: auto;
  }
  .areas {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(min(100%, 14rem), 1fr));
    gap: 1.75rem 2rem;
    margin: 0.5rem 0;
  }
  h4 {
    color: var(--text);
    display: flex;
    align-items: baseline;
    justify-content: space-between;
    margin-bottom: 0.5rem;
    padding-bottom: 0.25rem;
    border-bottom: 1px solid var(--line-strong);
    font-size: 0.875rem;
    font-weight: 600;
  }
  h4 span {
    font-weight: 400;
  }
</style>
