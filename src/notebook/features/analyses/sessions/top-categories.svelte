<script lang="ts">
  import type { Snippet } from 'svelte';
  import { t } from '#messages';
  import { valueText } from '../../../common/format';
  import Chart from '../../../widgets/chart.svelte';
  import DataTable from '../../../widgets/data-table.svelte';
  import Disclosure from '../../../widgets/disclosure.svelte';
  import { labelsFor, type Names } from '../shared/names';
  import { byRank, type Row } from '../shared/rows';
  import { categoryChart, MEASURES } from './charts';
  import { choice } from '../../../widgets/choice.svelte';
  import RawRows from '../../../widgets/raw-rows.svelte';

  interface Props {
    categories: readonly Row[];
    sessions: readonly Row[];
    names: Names;
    sessionLink: Snippet<[string]>;
  }

  let { categories, sessions, names, sessionLink }: Props = $props();
  const chosenDay = choice('day');
  const chosenId = choice('category');

  // Without perDay the rows have no date, and all share the empty one.
  const days = $derived([...new Set(categories.map((row) => valueText(row.date)))].sort());
  const day = $derived(days.find((date) => date === chosenDay.value) ?? days.at(0));
  const ranked = $derived(byRank(categories.filter((row) => valueText(row.date) === day)));
  const ids = $derived(ranked.map((row) => valueText(row.category_id)));
  const labels = $derived(labelsFor(ids, names));
  const named = $derived(ids.some((each) => names.has(each)));
  const id = $derived(ids.find((known) => known === chosenId.value) ?? ids.at(0));
  const top = $derived(
    byRank(sessions.filter((row) => valueText(row.date) === day && valueText(row.category_id) === id)),
  );
  const table = $derived({
    columns: [
      { name: t('Category'), format: { kind: 'plain' as const } },
      ...(named ? [{ name: t('Name') }] : []),
      ...MEASURES.map(({ label }) => ({ name: label, look: 'number' as const })),
    ],
    rows: ranked.map((row, i) => [
      row.category_id,
      ...(named ? [names.get(ids[i]) ?? ''] : []),
      ...MEASURES.map(({ column }) => row[column]),
    ]),
  });
</script>

{#if ranked.length === 0}
  <p class="empty">
    {t('These sessions clicked, ordered and paid for nothing, so there are no top categories.')}
  </p>
{:else}
  <div class="pair">
    <div>
      <Chart
        title={t('The most clicked categories')}
        draw={(width) => categoryChart(ranked, labels, width)}
        figures={() => table}
      >
        {#snippet legend()}
          <div class="legend note">
            {#each MEASURES as { label, color } (label)}
              <span><span class="swatch" style:background={color}></span> {label}</span>
            {/each}
            {#if day}
              <select
                aria-label={t('Day')}
                value={day}
                onchange={(event) => (chosenDay.value = event.currentTarget.value)}
              >
                {#each days as date (date)}<option>{date}</option>{/each}
              </select>
            {/if}
          </div>
        {/snippet}
      </Chart>
      <Disclosure summary={t('Top categories as a table')}>
        <DataTable label={t('Top categories')} {...table} />
      </Disclosure>
    </div>
    <RawRows label={t('The sessions that clicked the top categories most')}>
      <div class="sessions">
        <h3>{t('The sessions that clicked them most')}</h3>
        <p class="note">
          {t('In category {name}.', { name: labels[ids.indexOf(id ?? '')] })}
          <span class="action">{t('Pick another, or a session to see its click stream.')}</span>
        </p>
        <div class="chips" role="group" aria-label={t('Category')}>
          {#each ids as option, i (option)}
            <button
              aria-pressed={option === id}
              class:primary={option === id}
              onclick={() => (chosenId.value = option)}
            >
              {labels[i]}
            </button>
          {/each}
        </div>
        {#if top.length > 0}
          <DataTable
            label={t('Top sessions')}
            columns={[{ name: t('Rank') }, { name: t('Session') }, { name: t('Clicks'), look: 'number' }]}
            rows={top.map((row) => [row.rank, row.session_id, row.click_count])}
            custom={{ column: 1, cell: sessionLink }}
          />
        {:else}
          <p class="note">{t('This category was ordered or paid for, but never clicked.')}</p>
        {/if}
      </div>
    </RawRows>
  </div>
{/if}

<style>
  .legend {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.25rem 1rem;
  }
  select {
    width: auto;
  }
  .sessions {
    --session-width: min(17rem, 55vw);
  }
  .chips {
    display: flex;
    flex-wrap: wrap;
    gap: 0.25rem;
    margin: 0.75rem 0;
  }
  .chips button {
    min-width: 1.9rem;
    max-width: 100%;
    min-height: 1.75rem;
    padding: 0 0.4rem;
    overflow: hidden;
    text-overflow: ellipsis;
  }
</style>
