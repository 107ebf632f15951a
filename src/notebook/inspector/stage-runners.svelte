<script lang="ts">
  import type { StageRecord } from '../../engine';
  import { runnerLines } from './runner-text';

  let { stage }: { stage: StageRecord } = $props();
</script>

{#each runnerLines(stage) as line, i (i)}<p>{line}</p>{/each}

<style>
  p {
    margin: 0;
    overflow-wrap: anywhere;
  }
</style>
