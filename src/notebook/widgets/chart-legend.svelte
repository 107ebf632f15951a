<script lang="ts">
  import { t } from '#messages';
  import { clipped } from './series';

  let { series }: { series: readonly { label: string; color: string }[] } = $props();
</script>

{#if series.length > 1}
  <ul class="note" aria-label={t('Legend')}>
    {#each series as { label, color }, i (i)}
      <li title={label}><span class="swatch" style:background={color}></span> {clipped(label, 40)}</li>
    {/each}
  </ul>
{/if}

<style>
  ul {
    display: flex;
    flex-wrap: wrap;
    gap: 0.1rem 1rem;
    margin: 0.35rem 0 0;
    padding: 0;
    list-style: none;
  }
</style>
