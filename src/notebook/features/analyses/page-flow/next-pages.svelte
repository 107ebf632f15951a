<script lang="ts">
  import { t } from '#messages';
  import { formatShare } from '../../../common/format';
  import BarList from '../../../widgets/bar-list.svelte';
  import { pageLabel } from '../shared/page-label';
  import { pagesOf, type Transition } from './paths';
  import Chart from '../../../widgets/chart.svelte';
  import { choice } from '../../../widgets/choice.svelte';
  import { rowFigures } from '../shared/rows';

  const SHOWN = 8;

  let { transitions, first }: { transitions: readonly Transition[]; first?: string } = $props();

  const chosen = choice('from');

  const pages = $derived(pagesOf(transitions));
  const page = $derived(
    [chosen.value || undefined, first].find((page) => page !== undefined && pages.includes(page)) ?? pages[0],
  );
  const onward = $derived(transitions.filter(({ from }) => from === page));
  const bars = $derived.by(() => {
    const sum = (steps: readonly Transition[]): number => steps.reduce((total, { pv }) => total + pv, 0);
    const rest = onward.slice(SHOWN);
    return [
      ...onward.slice(0, SHOWN).map(({ to, pv }) => ({ label: pageLabel(to), value: pv })),
      ...(rest.length > 0
        ? [
            {
              label: t('{count, plural, one {# other page} other {# other pages}}', { count: rest.length }),
              value: sum(rest),
            },
          ]
        : []),
    ].map((bar) => ({ ...bar, note: formatShare(bar.value / sum(onward)) }));
  });
</script>

<div>
  <Chart
    title={t('Where visitors go next')}
    note={t('Views that came straight after this page, and their share of all that did.')}
    figures={() => rowFigures(onward.map(({ from, to, pv }) => ({ from, to, views: pv })))}
  >
    <label class="field">
      {t('From')}
      <select bind:value={() => page, (value) => (chosen.value = value)}>
        {#each pages as option (option)}<option value={option}>{pageLabel(option)}</option>{/each}
      </select>
    </label>
    {#if bars.length > 0}
      <BarList label={t('Next pages')} {bars} most={Math.max(...bars.map(({ value }) => value))} />
    {:else}
      <p class="note">{t('Every session that reached this page ended there.')}</p>
    {/if}
  </Chart>
</div>

<style>
  div {
    max-width: 36rem;
  }
  .field {
    max-width: 16rem;
    margin-bottom: 0.75rem;
  }
</style>
