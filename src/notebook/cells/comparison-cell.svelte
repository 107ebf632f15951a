<script lang="ts">
  import { t } from '#messages';
  import type { CompareCellState } from '../state/compare-cell-state.svelte';
  import Lazy from '../widgets/lazy.svelte';
  import RunControls from './run-controls.svelte';

  let { cell, presenting }: { cell: CompareCellState; presenting: boolean } = $props();

  const { id } = $derived(cell.cell);
  const load = (): Promise<typeof import('./compare/compare-cell.svelte')> =>
    import('./compare/compare-cell.svelte');
</script>

{#snippet controls()}<RunControls {cell} />{/snippet}

<section
  {id}
  class:codeless={presenting && cell.cell.hideCode}
  aria-label={t('Compare cell {id}', { id })}
  aria-busy={cell.run.running}
>
  <Lazy {load} props={{ cell, presenting, controls }} />
</section>

<style>
  .codeless :global(:is(.code, .folded)) {
    display: none;
  }
</style>
