<script lang="ts">
  import type { ProgramCellState } from '../state/program-cell-state.svelte';

  let { cell }: { cell: ProgramCellState } = $props();

  const finished = $derived(!cell.run.running && !cell.failure);
  const lines = $derived(finished ? cell.output?.lines : cell.printed);
</script>

{#if lines?.length}
  <pre class="listing" class:stale={finished && cell.staleness} role="log" aria-label="Output">{lines.join(
      '\n',
    )}</pre>
{:else if lines && finished}
  <p class="note">Done. The cell printed nothing.</p>
{/if}

<style>
  pre {
    border: 1px solid var(--line);
    background: none;
  }
</style>
