<script lang="ts">
  import { t } from '#messages';
  import { formatDuration } from '../common/format';
  import { finishedPartitions } from '../state/run-log';
  import type { Run } from '../state/run.svelte';

  let { run, label }: { run: Run; label: string } = $props();

  const stage = $derived(
    run.records.stages.findLast(({ status }) => status === 'running') ?? run.records.stages.at(-1),
  );
  const done = $derived(
    finishedPartitions(run.records.tasks.filter((task) => task.stageId === stage?.stageId)),
  );
</script>

<div class="progress note">
  <span role="status">{label}</span>
  <span>
    {#if stage}{t('stage {id}, {done, number}/{all, plural, one {# task} other {# tasks}}', {
        id: stage.stageId,
        done,
        all: stage.taskCount,
      })} ·{/if}
    {formatDuration(Math.round((run.now - run.startTime) / 100) * 100)}
  </span>
  {#if stage}
    <progress aria-label={label} value={done} max={stage.taskCount}></progress>
  {:else}
    <progress aria-label={label}></progress>
  {/if}
</div>

<style>
  .progress {
    display: flex;
    flex: 1;
    flex-wrap: wrap;
    justify-content: space-between;
    gap: 0.2rem 0.75rem;
    min-width: 0;
    overflow-wrap: anywhere;
  }
  [role='status'] {
    color: var(--text);
  }
</style>
