<script lang="ts">
  import type { ModuleName } from '../../host/api';
  import { CELL_KINDS, freeName, newCell } from '../document/new-cells';
  import type { Cell } from '../document/notebook-file';
  import { isRunnable } from '../state/cell-state';
  import type { CellState, OpenNotebook } from '../state/open-notebook.svelte';
  import { focusCell } from './focus-cell';

  let { notebook, below, onadd }: { notebook: OpenNotebook; below?: CellState; onadd?: () => void } =
    $props();

  let choosingAnalysis = $state(false);

  function add(cell: Cell): void {
    const added = notebook.insert(cell, below);
    if (!isRunnable(added)) added.editing = true;
    void focusCell(notebook.cells.indexOf(added));
    choosingAnalysis = false;
    onadd?.();
  }

  function addAnalysis(module: ModuleName): void {
    add({ kind: 'task', id: freeName('analysis', notebook.ids), module, source: '{}' });
  }
</script>

{#each Object.keys(CELL_KINDS) as Cell['kind'][] as kind (kind)}
  <button
    class="quiet"
    aria-expanded={kind === 'task' ? choosingAnalysis : undefined}
    onclick={() =>
      kind === 'task' ? (choosingAnalysis = !choosingAnalysis) : add(newCell(kind, notebook.ids))}
  >
    {CELL_KINDS[kind]}
  </button>
{/each}
{#if choosingAnalysis}
  {#each notebook.workspace.analysisNames as module (module)}
    <button onclick={() => addAnalysis(module)}>{notebook.workspace.analyses[module].title}</button>
  {/each}
{/if}
