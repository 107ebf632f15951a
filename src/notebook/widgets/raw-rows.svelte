<!-- Something that lists single users or sessions. A report has it only when asked to. -->
<script lang="ts">
  import { untrack, type Snippet } from 'svelte';
  import { getReport } from './report-context';

  let { label, children }: { label: string; children: Snippet } = $props();

  const report = getReport();
  const shown = report?.rawRows ?? true;
  if (!shown) report?.leftOut.push(untrack(() => label));
</script>

{#if shown}{@render children()}{/if}
