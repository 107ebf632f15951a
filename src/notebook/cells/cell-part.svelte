<!-- A cell's code or its output. Once hidden, it is folded for the author, and gone for a reader. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Disclosure from '../widgets/disclosure.svelte';
  import { getCellMode } from './cell-mode';

  interface Props {
    hidden: boolean | undefined;
    summary: string;
    open?: boolean;
    children: Snippet;
  }

  let { hidden, summary, open = $bindable(false), children }: Props = $props();

  const mode = getCellMode();
</script>

{#if !hidden}
  {@render children()}
{:else if mode() === 'edit'}
  <Disclosure {summary} bind:open><div class="stack">{@render children()}</div></Disclosure>
{/if}
