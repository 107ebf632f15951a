<!-- A notebook, or one of its cells with the knobs that it follows, for another site's iframe. -->
<script lang="ts">
  import { t } from '#messages';
  import CellBlocks from '../../cells/cell-blocks.svelte';
  import { upstreamOf } from '../../document/dependencies';
  import { blocksOf, isShown } from '../../state/blocks';
  import { idOf } from '../../state/cell-state';
  import type { OpenNotebook } from '../../state/open-notebook.svelte';

  let { notebook, only }: { notebook: OpenNotebook; only?: string } = $props();

  const cells = $derived.by(() => {
    const all = notebook.cells;
    if (only === undefined) return all.filter(isShown);
    const index = all.findIndex(({ cell }) => idOf(cell) === only);
    const above = upstreamOf(
      all.map(({ cell }) => cell),
      index,
    ).map((at) => all[at]);
    const context = above.filter((cell) => cell.kind === 'input' || (cell.kind === 'data' && cell.problem));
    return index < 0 ? [] : [...context, all[index]].filter(isShown);
  });
</script>

{#if cells.length > 0}
  <CellBlocks {notebook} blocks={blocksOf(cells)} mode="present" />
{:else}
  <p class="empty">{t('This notebook shows no cell named “{name}”.', { name: only ?? '' })}</p>
{/if}
