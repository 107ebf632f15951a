<script lang="ts">
  import type { Snippet } from 'svelte';
  import RunProgress from '../inspector/run-progress.svelte';
  import type { Runnable } from '../state/open-notebook.svelte';
  import { ignoreRepeatedClicks } from '../widgets/once';

  let { cell, children }: { cell: Runnable; children?: Snippet } = $props();

  const { run } = $derived(cell);
  const status = $derived.by(() => {
    if (cell.failure?.kind === 'stopped') return 'Stopped.';
    if (cell.problem || !cell.staleness) return '';
    const form =
      cell.kind === 'task' && cell.strategy !== cell.output?.strategy
        ? 'The strategy has'
        : 'The filters have';
    const source = {
      sql: 'The query has',
      python: 'The code has',
      js: 'The code has',
      chart: 'The chart has',
      compare: 'The variants have',
      data: 'The file or the table has',
      task: form,
    }[cell.kind];
    const what = { source, tables: 'The tables have', upstream: 'An input or a cell above has' }[
      cell.staleness
    ];
    return `${what} changed. Run to update the results.`;
  });

  function runOrStop(): void {
    ignoreRepeatedClicks();
    void (run.running ? run.stop() : cell.execute());
  }
</script>

<div class="controls">
  <!-- One button for both, so that it keeps the keyboard's focus. -->
  <button
    type="button"
    class:primary={!run.running && (cell.kind === 'task' || cell.staleness)}
    disabled={cell.workspace.state.kind === 'failed'}
    onclick={runOrStop}
  >
    {run.running ? 'Stop' : 'Run'}
  </button>
  {#if run.running}
    {#if cell.kind !== 'compare'}<RunProgress {run} label="Running" />{/if}
  {:else}
    <span class="status" role="status">{status}</span>
    {@render children?.()}
  {/if}
</div>

<style>
  .controls {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.25rem 0.75rem;
  }
  .controls > button {
    min-width: 4.5rem;
  }
  .status {
    flex: 1;
    color: var(--warning);
    font-size: 0.8125rem;
  }
  .status:not(:empty) {
    min-width: 12rem;
  }
</style>
