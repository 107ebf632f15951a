<script lang="ts">
  import type { Snippet } from 'svelte';
  import { t } from '#messages';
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
    /** Stands beside the notebook's own buttons. */
    children?: Snippet;
  }

  let { notebook, side, children }: Props = $props();

  const { workspace, loader, cells } = $derived(notebook);
  /** Only prose is narrow enough to stand beside the data. */
  const lead = $derived(cells[0]?.kind === 'markdown' ? 1 : 0);
  /** A page that opens with an answer keeps its head short, so that the charts show without scrolling. */
  const brief = $derived.by(() => {
    const first = cells.at(lead);
    return first?.kind === 'task' && !first.view.showsStages;
  });
</script>

<div class="with-side" class:brief>
  <div class="lead">
    <CellBlocks {notebook} blocks={blocksOf(cells.slice(0, lead))} />
    <div class="tools">
      <NotebookTools {notebook} />
      {@render children?.()}
    </div>
  </div>
  <div>
    {#if side}{@render side()}{:else}<PanelWithDrop {workspace} {loader} folded={brief} />{/if}
  </div>
  <LoadNotice {loader} />
</div>
<CellBlocks {notebook} blocks={blocksOf(cells.slice(lead))} />
<div class="add editing" role="group" aria-label={t('Add a cell')}>
  <span class="note">{t('Add a cell')}</span>
  <AddCell {notebook} />
</div>

<style>
  .lead {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: space-between;
    gap: 1.25rem;
  }
  .tools {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.25rem 1.5rem;
  }
  .brief {
    --title-size: 1.75rem;
    --prose-size: 1rem;
    --prose-width: none;
    --prose-gap: 0.25em;
    row-gap: 0.75rem;
    margin-bottom: -0.5rem;
  }
  .brief .lead {
    gap: 0.5rem;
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
