<script lang="ts">
  import { projectedMs } from '../../../compare/projection';
  import type { VariantResult } from '../../../host/api';
  import { countOf } from '../../common/format';
  import VariantBars from './variant-bars.svelte';

  let { variants }: { variants: readonly VariantResult[] } = $props();

  const CORES = [1, 2, 4, 8, 16, 32, 64, 128, 256];
  let cores = $state(16);

  const rows = $derived(
    variants.map(({ name, error, events }) => ({ name, ms: error ? null : projectedMs(events, cores) })),
  );
</script>

<div class="stack" role="group" aria-label="Projection">
  <header>
    <h3>Projection, not measured</h3>
    <select aria-label="Cores to project on" bind:value={cores}>
      {#each CORES as count (count)}<option value={count}>{countOf(count, 'core')}</option>{/each}
    </select>
  </header>
  <VariantBars {rows} outlined />
  <p class="note">The same task times replayed on {countOf(cores, 'core')}, without planning or a network.</p>
</div>

<style>
  div {
    max-width: 40rem;
  }
  header {
    display: flex;
    align-items: center;
    justify-content: space-between;
  }
  select {
    width: auto;
  }
</style>
