<script lang="ts">
  import type { Snippet } from 'svelte';
  import AddCell from '../../cells/add-cell.svelte';
  import CellView from '../../cells/cell-view.svelte';
  import NotebookTools from '../../cells/notebook-tools.svelte';
  import type { CellState, OpenNotebook } from '../../state/open-notebook.svelte';
  import LoadNotice from '../data/load-notice.svelte';
  import PanelWithDrop from '../data/panel-with-drop.svelte';

  interface Props {
    notebook: OpenNotebook;
    /** Shows only this one of its sections. */
    section?: number;
    /** Hides the controls that edit the notebook. Knobs and Run still work. */
    readonly?: boolean;
    /** Stands beside the title, in place of the data. */
    side?: Snippet;
  }

  let { notebook, section, readonly = false, side }: Props = $props();

  const { workspace, loader, cells } = $derived(notebook);
  /** Only prose is narrow enough to stand beside the data. */
  const lead = $derived(cells[0]?.kind === 'markdown' ? 1 : 0);

  /** Neighbouring inputs share a row. */
  function rowsOf(some: readonly CellState[]): CellState[][] {
    const rows: CellState[][] = [];
    for (const cell of some) {
      const row = rows.at(-1);
      if (cell.kind === 'input' && row?.[0].kind === 'input') row.push(cell);
      else rows.push([cell]);
    }
    return rows;
  }
</script>

{#snippet list(some: readonly CellState[])}
  {#each rowsOf(some) as row (row[0])}
    {#if row[0].kind === 'input'}
      <div class="knobs">
        {#each row as cell (cell)}<CellView {notebook} {cell} {readonly} />{/each}
      </div>
    {:else}
      <CellView {notebook} cell={row[0]} {readonly} />
    {/if}
  {/each}
{/snippet}

{#if section !== undefined}
  {@render list(notebook.sections[section] ?? [])}
{:else}
  <div class="with-side">
    <div class="lead">
      {@render list(cells.slice(0, lead))}
      {#if !readonly}<NotebookTools {notebook} />{/if}
    </div>
    <div>
      {#if side}{@render side()}{:else}<PanelWithDrop {workspace} {loader} />{/if}
    </div>
    <LoadNotice {loader} />
  </div>
  {@render list(cells.slice(lead))}
  {#if !readonly}
    <div class="add editing" role="group" aria-label="Add a cell">
      <span class="note">Add a cell</span>
      <AddCell {notebook} />
    </div>
  {/if}
{/if}

<style>
  .lead {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: space-between;
    gap: 1.25rem;
  }
  .knobs {
    display: flex;
    flex-wrap: wrap;
    gap: 1.25rem 2.5rem;
  }
  .add {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.25rem;
    padding-top: 0.75rem;
    border-top: 1px solid var(--line);
  }
  .add span {
    margin-right: 0.5rem;
  }
</style>
