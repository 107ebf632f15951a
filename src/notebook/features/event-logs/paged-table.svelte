<script lang="ts" generics="Item">
  import type { Snippet } from 'svelte';
  import FactTable from '../../inspector/fact-table.svelte';
  import Pager from '../../widgets/pager.svelte';

  interface Props {
    label: string;
    headings: readonly string[];
    items: readonly Item[];
    cells: (item: Item) => string[];
    figuresFrom: number;
    size?: number;
    action?: Snippet<[Item]>;
  }

  let { label, headings, items, cells, figuresFrom, size = 50, action }: Props = $props();

  let first = $derived.by(() => {
    void items;
    return 0;
  });
  const shown = $derived(items.slice(first, first + size));
</script>

{#snippet ofRow(row: number)}{@render action?.(shown[row])}{/snippet}

<div><FactTable {label} {headings} rows={shown.map(cells)} {figuresFrom} action={action && ofRow} /></div>
<Pager {label} count={items.length} {size} bind:first />

<style>
  div :global(td:not(.figure)) {
    min-width: 4rem;
    overflow-wrap: anywhere;
  }
</style>
