<script lang="ts">
  import type { MarkdownCellState } from '../state/static-cells.svelte';
  import CodeText from '../widgets/code-text.svelte';
  import MarkdownCell from './markdown-cell.svelte';

  let { cell, notebook, readonly }: { cell: MarkdownCellState; notebook: string; readonly: boolean } =
    $props();

  let element: HTMLElement;

  function finish(): void {
    element.parentElement?.querySelector<HTMLElement>('[data-action=edit]')?.focus();
    cell.editing = false;
  }
</script>

<div class="stack" bind:this={element}>
  {#if cell.editing && !readonly}
    <div class="editor editing">
      <CodeText
        label="Markdown"
        language="markdown"
        text={cell.source}
        onEdit={(text) => cell.edit(text)}
        onRun={finish}
      />
    </div>
  {/if}
  {#if cell.source.trim()}
    <MarkdownCell source={cell.source} {notebook} />
  {:else}
    <p class="note editing">
      {cell.editing ? 'Write Markdown. Shift+Enter closes the editor.' : 'An empty text cell.'}
    </p>
  {/if}
</div>

<style>
  .editor {
    max-width: 62rem;
  }
</style>
