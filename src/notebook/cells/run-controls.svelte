<script lang="ts">
  import type { Snippet } from 'svelte';
  import { t } from '#messages';
  import { joinSentences } from '../common/format';
  import RunProgress from '../inspector/run-progress.svelte';
  import type { Runnable } from '../state/open-notebook.svelte';
  import { ignoreRepeatedClicks } from '../widgets/once';

  let { cell, children }: { cell: Runnable; children?: Snippet } = $props();

  const { run } = $derived(cell);
  const status = $derived.by(() => {
    if (cell.failure?.kind === 'stopped') return t('Stopped.');
    if (cell.problem || !cell.staleness) return '';
    const form =
      cell.kind === 'task' && cell.strategy !== cell.output?.strategy
        ? t('The strategy has changed.')
        : t('The filters have changed.');
    const source = {
      sql: t('The query has changed.'),
      python: t('The code has changed.'),
      js: t('The code has changed.'),
      chart: t('The chart has changed.'),
      compare: t('The variants have changed.'),
      data: t('The file or the table has changed.'),
      task: form,
    }[cell.kind];
    const what = {
      source,
      tables: t('The tables have changed.'),
      upstream: t('An input or a cell above has changed.'),
    }[cell.staleness];
    return joinSentences([what, t('Run to update the results.')]);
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
    {run.running ? t('Stop') : t('Run')}
  </button>
  {#if run.running}
    {#if cell.kind !== 'compare'}<RunProgress {run} label={t('Running')} />{/if}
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
