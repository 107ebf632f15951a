<script lang="ts">
  import type { Snippet } from 'svelte';
  import AddCell from '../../cells/add-cell.svelte';
  import CellBlocks from '../../cells/cell-blocks.svelte';
  import NotebookTools from '../../cells/notebook-tools.svelte';
  import { blocksOf } from '../../state/blocks';
  import type { OpenNotebook } from '../../state/open-notebook.svelte';
  import LoadNotice from '../data/load-notice.svelte';
  import PanelWithDrop from '../data/panel-with-drop.svelte';

  interface Props {
    notebook: OpenNotebook;
    /** Stands beside the title, in place of the data. */
    side?: Snippet;
  }

  let { notebook, side }: Props = $props();

  const { workspace, loader, cells } = $derived(notebook);
  /** Only prose is narrow enough to stand beside the data. */
  const lead = $derived(cells[0]?.kind === 'markdown' ? 1 : 0);
</script>

<div class="with-side">
  <div class="lead">
    <CellBlocks {notebook} blocks={blocksOf(cells.slice(0, lead))} />
    <NotebookTools {notebook} />
  </div>
  <div>
    {#if side}{@render side()}{:else}<PanelWithDrop {workspace} {loader} />{/if}
  </div>
  <LoadNotice {loader} />
</div>
<CellBlocks {notebook} blocks={blocksOf(cells.slice(lead))} />
<div class="add editing" role="group" aria-label="Add a cell">
  <span class="note">Add a cell</span>
  <AddCell {notebook} />
</div>

<style>
  .lead {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: space-between;
    gap: 1.25rem;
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
