<script lang="ts">
  import { t } from '#messages';
  import { projectedMs } from '../../../compare/projection';
  import type { VariantResult } from '../../../host/api';
  import VariantBars from './variant-bars.svelte';

  let { variants }: { variants: readonly VariantResult[] } = $props();

  const CORES = [1, 2, 4, 8, 16, 32, 64, 128, 256];
  let cores = $state(16);

  const rows = $derived(
    variants.map(({ name, error, events }) => ({ name, ms: error ? null : projectedMs(events, cores) })),
  );
</script>

<div class="stack" role="group" aria-label={t('Projection')}>
  <header>
    <h3>{t('Projection, not measured')}</h3>
    <select aria-label={t('Cores to project on')} bind:value={cores}>
      {#each CORES as count (count)}<option value={count}>
          {t('{count, plural, one {# core} other {# cores}}', { count })}
        </option>{/each}
    </select>
  </header>
  <VariantBars {rows} outlined />
  <p class="note">
    {t(
      'The same task times replayed on {cores, plural, one {# core} other {# cores}}, without planning or a network.',
      { cores },
    )}
  </p>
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
