<script lang="ts">
  import type { Snippet } from 'svelte';

  let {
    summary,
    open = $bindable(false),
    children,
  }: { summary: string; open?: boolean; children: Snippet } = $props();
</script>

<details bind:open>
  <summary>{summary}</summary>
  {#if open}<div>{@render children()}</div>{/if}
</details>

<style>
  div {
    margin-top: 0.5rem;
  }
</style>
