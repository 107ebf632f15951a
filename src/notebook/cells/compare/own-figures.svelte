<script lang="ts">
  import type { Figure, VariantResult } from '../../../host/api';
  import { formatBytes, formatFigure } from '../../common/format';
  import FigureList from '../../widgets/figure-list.svelte';
  import VariantBars from './variant-bars.svelte';

  let { variants }: { variants: readonly VariantResult[] } = $props();

  const names = $derived([...new Set(variants.flatMap(({ figures }) => Object.keys(figures)))]);

  function shown(figure: string, value: Figure | undefined): string {
    if (typeof value === 'number')
      return /\bbytes\b/i.test(figure) ? formatBytes(value) : formatFigure(value);
    return typeof value === 'boolean' ? (value ? 'yes' : 'no') : (value ?? '–');
  }
</script>

{#if names.length > 0 && variants.length === 1}
  <!-- A bar with no other beside it is always full. -->
  <div role="group" aria-label="Counted figures">
    <FigureList
      figures={Object.fromEntries(names.map((name) => [name, shown(name, variants[0].figures[name])]))}
    />
  </div>
{:else if names.length > 0}
  <div class="figures" role="group" aria-label="Counted figures">
    {#each names as figure (figure)}
      <div role="group" aria-label={figure}>
        <h3>{figure}</h3>
        <VariantBars
          rows={variants.map(({ name, figures: { [figure]: value } }) => ({
            name,
            value: typeof value === 'number' ? value : null,
            text: shown(figure, value),
          }))}
        />
      </div>
    {/each}
  </div>
{/if}

<style>
  .figures {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(min(100%, max(21rem, 34%)), 1fr));
    gap: 1.25rem 2.5rem;
  }
  h3 {
    margin-bottom: 0.45rem;
  }
</style>
