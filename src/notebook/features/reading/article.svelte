<!-- A notebook as an article: its prose, its knobs and its final results. -->
<script lang="ts">
  import CellBlocks from '../../cells/cell-blocks.svelte';
  import { isIntermediate } from '../../document/final-results';
  import { givesTable } from '../../document/notebook-file';
  import { blocksOf, isShown } from '../../state/blocks';
  import type { CellState, OpenNotebook } from '../../state/open-notebook.svelte';

  let { notebook, withCode }: { notebook: OpenNotebook; withCode: boolean } = $props();

  function isFinal(state: CellState, index: number, all: readonly CellState[]): boolean {
    if (state.kind === 'js' || (state.kind === 'python' && !state.output?.result))
      return !state.cell.hideOutput || state.problem !== undefined;
    if (!givesTable(state) || state.problem) return true;
    const columns = state.output?.result?.columns;
    const cells = all.map(({ cell }) => cell);
    return !state.cell.hideOutput && columns?.length !== 0 && !isIntermediate(cells, index, columns ?? []);
  }

  const cells = $derived(
    notebook.cells.filter((cell, i, all) => isShown(cell) && (withCode || isFinal(cell, i, all))),
  );
</script>

<article class:wide={withCode || cells.some(({ kind }) => kind === 'compare')}>
  <CellBlocks {notebook} blocks={blocksOf(cells)} mode={withCode ? 'present' : 'read'} />
</article>

<style>
  article {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 1.25rem;
    width: min(100%, 54rem);
    margin: 1.5rem auto 0;
  }

  .wide {
    width: 100%;
  }
</style>
