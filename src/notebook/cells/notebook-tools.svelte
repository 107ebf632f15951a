<script lang="ts">
  import { t } from '#messages';
  import { givesTable } from '../document/notebook-file';
  import type { OpenNotebook } from '../state/open-notebook.svelte';
  import { ignoreRepeatedClicks } from '../widgets/once';
  import RunOnSpark from './export/run-on-spark.svelte';
  import { undoOrRedo } from './focus-cell';

  let { notebook }: { notebook: OpenNotebook } = $props();

  const { history, removal } = $derived(notebook);
  let dismissed = $state.raw<object>();

  $effect(() => {
    const shown = removal;
    const timer = setTimeout(() => (dismissed = shown), 10_000);
    return () => clearTimeout(timer);
  });

  function runOrStop(): void {
    ignoreRepeatedClicks();
    void (notebook.runningAll ? notebook.stop() : notebook.runAll());
  }
</script>

{#snippet step(direction: 'undo' | 'redo', word: string, title: string | undefined, nothing: string)}
  <button
    class="quiet"
    aria-disabled={!title}
    title={title ?? nothing}
    onclick={() => undoOrRedo(notebook, direction)}
  >
    {word}
  </button>
{/snippet}

<div class="tools editing">
  <!-- Cells that start by themselves do not turn it into Stop, which could happen under the pointer. -->
  <button disabled={notebook.workspace.state.kind === 'failed'} onclick={runOrStop}>
    {notebook.runningAll ? t('Stop all') : t('Run all')}
  </button>
  {#if notebook.cells.some(givesTable)}<RunOnSpark subject={notebook} />{/if}
  {#if history.done.length + history.undone.length > 0}
    {@const [done, undone] = [history.done.at(-1)?.label, history.undone.at(-1)?.label]}
    {@render step(
      'undo',
      t('Undo'),
      done && t('Undo {change} (Ctrl+Z)', { change: done }),
      t('Nothing to undo'),
    )}
    {@render step(
      'redo',
      t('Redo'),
      undone && t('Redo {change} (Ctrl+Shift+Z)', { change: undone }),
      t('Nothing to redo'),
    )}
  {/if}
</div>
{#if removal && removal !== dismissed}
  <div class="toast editing" role="status">
    {removal.by === 'delete' ? t('Deleted a cell.') : t('Undo removed a cell.')}
    <button class="quiet" onclick={() => removal?.revert()}>{t('Bring it back')}</button>
  </div>
{/if}

<style>
  .tools {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.5rem;
  }
  [aria-disabled='true'] {
    opacity: 0.45;
    cursor: default;
  }
  .toast {
    position: fixed;
    z-index: 5;
    bottom: 1rem;
    left: 50%;
    padding: 0.35rem 0.5rem 0.35rem 0.9rem;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--surface);
    box-shadow: var(--shadow);
    font-size: 0.8125rem;
    white-space: nowrap;
    translate: -50%;
  }
</style>
