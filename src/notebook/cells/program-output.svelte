<script lang="ts">
  import { t } from '#messages';
  import type { ProgramCellState } from '../state/program-cell-state.svelte';
  import type { PythonCellState } from '../state/python-cell-state.svelte';

  let { cell }: { cell: ProgramCellState | PythonCellState } = $props();

  const finished = $derived(!cell.run.running && !cell.failure);
  const lines = $derived(finished ? cell.output?.lines : cell.printed);
</script>

{#if cell.kind === 'python' && cell.starting}
  <p class="note" role="status">{t('Starting Python. Its first use downloads 6 MB, which are then kept.')}</p>
{:else if lines?.length}
  <pre
    class="listing"
    class:stale={finished && cell.staleness}
    role="log"
    aria-label={t('Output')}>{lines.join('\n')}</pre>
{:else if lines && finished && !(cell.kind === 'python' && cell.output?.result)}
  <p class="note">{t('Done. The cell printed nothing.')}</p>
{/if}

<style>
  pre {
    border: 1px solid var(--line);
    background: none;
  }
</style>
