<script lang="ts">
  import { groupBy } from '../../engine';
  import type { Block } from '../state/blocks';
  import type { OpenNotebook } from '../state/open-notebook.svelte';
  import { provideCellMode, type CellMode } from './cell-mode';
  import CellView from './cell-view.svelte';

  interface Props {
    notebook: OpenNotebook;
    blocks: readonly Block[];
    mode?: CellMode;
  }

  let { notebook, blocks, mode = 'edit' }: Props = $props();

  provideCellMode(() => mode);
  const readonly = $derived(mode !== 'edit');
</script>

{#snippet knobs({ inputs }: Exclude<Block, { kind: 'cell' }>)}
  {@const groups = groupBy(inputs, ({ knob }) => knob.group ?? '')}
  <div class="knobs">
    {#each groups.get('') ?? [] as cell (cell)}<CellView {notebook} {cell} />{/each}
    {#each [...groups].filter(([title]) => title) as [title, folded] (title)}
      <details>
        <summary>{title}</summary>
        <div class="knobs">
          {#each folded as cell (cell)}<CellView {notebook} {cell} />{/each}
        </div>
      </details>
    {/each}
  </div>
{/snippet}

{#each blocks as block (block.cell)}
  {#if block.kind === 'cell'}
    <CellView {notebook} cell={block.cell} />
  {:else if block.kind === 'inputs'}
    {@render knobs(block)}
  {:else}
    <div class="card" class:readonly>
      {#if block.inputs.length > 0}{@render knobs(block)}{/if}
      <CellView {notebook} cell={block.cell} />
    </div>
  {/if}
{/each}

<style>
  .knobs {
    display: flex;
    flex-wrap: wrap;
    gap: 1.25rem 2.5rem;
  }
  summary {
    line-height: 2rem;
  }
  details[open] {
    width: 100%;
  }
  .card .knobs {
    gap: 0.4rem 1.5rem;
    --slider-width: 9rem;
  }
  .card > .knobs {
    margin-bottom: 0.75rem;
    padding-bottom: 0.4rem;
    border-bottom: 1px solid var(--line);
  }
  .card details:first-of-type:not([open]) {
    margin-left: auto;
  }
  .readonly {
    padding-block: 0.3rem 0.6rem;
  }
  .readonly > .knobs {
    margin-bottom: 0.4rem;
    padding-bottom: 0.2rem;
  }
</style>
