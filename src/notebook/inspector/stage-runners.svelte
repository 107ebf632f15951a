<script lang="ts">
  import type { StageRecord, TaskRecord } from '../../engine';
  import { runnerLines } from './runner-text';

  let { stage, tasks }: { stage: StageRecord; tasks: readonly TaskRecord[] } = $props();
</script>

{#each runnerLines(stage, tasks) as line, i (i)}
  <p>
    {#each line.split('`') as part, j (j)}{#if j % 2}<code>{part}</code>{:else}{part}{/if}{/each}
  </p>
{/each}

<style>
  p {
    margin: 0;
    font-size: min(1em, 0.8125rem);
    overflow-wrap: anywhere;
  }
</style>
