<script lang="ts">
  import type { CompareCellState } from '../state/compare-cell-state.svelte';
  import CompareCell from './compare/compare-cell.svelte';
  import RunControls from './run-controls.svelte';

  let { cell }: { cell: CompareCellState } = $props();

  const { id } = $derived(cell.cell);
</script>

<section {id} aria-label="Compare cell {id}" aria-busy={cell.run.running}>
  <CompareCell
    {id}
    source={cell.source}
    comparison={cell.output?.comparison}
    progress={cell.progress}
    running={cell.run.running}
    stale={Boolean(cell.staleness)}
    problem={cell.problem}
    errorAt={cell.errorAt}
    onedit={(source) => cell.edit(source)}
    onrun={() => cell.execute()}
  >
    {#snippet controls()}<RunControls {cell} />{/snippet}
  </CompareCell>
</section>
