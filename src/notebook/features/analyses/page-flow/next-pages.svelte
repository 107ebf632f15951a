<script lang="ts">
  import { countOf, formatShare } from '../../../common/format';
  import BarList from '../../../widgets/bar-list.svelte';
  import { pageLabel } from '../shared/page-label';
  import { pagesOf, type Transition } from './paths';

  const SHOWN = 8;

  let { transitions, first }: { transitions: readonly Transition[]; first?: string } = $props();

  let chosen = $state<string>();

  const pages = $derived(pagesOf(transitions));
  const page = $derived(
    [chosen, first].find((page) => page !== undefined && pages.includes(page)) ?? pages[0],
  );
  const onward = $derived(transitions.filter(({ from }) => from === page));
  const bars = $derived.by(() => {
    const sum = (steps: readonly Transition[]): number => steps.reduce((total, { pv }) => total + pv, 0);
    const rest = onward.slice(SHOWN);
    return [
      ...onward.slice(0, SHOWN).map(({ to, pv }) => ({ label: pageLabel(to), value: pv })),
      ...(rest.length > 0 ? [{ label: countOf(rest.length, 'other page'), value: sum(rest) }] : []),
    ].map((bar) => ({ ...bar, note: formatShare(bar.value / sum(onward)) }));
  });
</script>

<figure class="stack" aria-label="Where visitors go next">
  <figcaption>
    <h3>Where visitors go next</h3>
    <p class="note">Views that came straight after this page, and their share of all that did.</p>
  </figcaption>
  <label class="field">
    From
    <select bind:value={() => page, (value) => (chosen = value)}>
      {#each pages as option (option)}<option value={option}>{pageLabel(option)}</option>{/each}
    </select>
  </label>
  {#if bars.length > 0}
    <BarList label="Next pages" {bars} most={Math.max(...bars.map(({ value }) => value))} />
  {:else}
    <p class="note">Every session that reached this page ended there.</p>
  {/if}
</figure>

<style>
  figure {
    max-width: 36rem;
    margin: 0;
  }
  .field {
    max-width: 16rem;
  }
</style>
