<script lang="ts">
  import type { RunRecords } from '../../../engine';
  import type { EventLog } from '../../../host/api';
  import { countOf, formatDuration } from '../../common/format';
  import TaskTimeline from '../../inspector/task-timeline.svelte';
  import { durationOf } from '../../state/run-log';

  let { log, records }: { log: EventLog; records: RunRecords } = $props();

  let stageId = $state<number | null>(null);
  const shown = $derived(
    stageId === null
      ? records
      : { ...records, jobs: [], tasks: records.tasks.filter((task) => task.stageId === stageId) },
  );
</script>

<div class="toolbar">
  <select aria-label="Stage" bind:value={stageId}>
    <option value={null}>All stages</option>
    {#each records.stages as stage (stage.stageId)}
      <option value={stage.stageId}>
        Stage {stage.stageId}, {formatDuration(durationOf([stage], log.application.endTime))}
      </option>
    {/each}
  </select>
  <span class="note">
    {countOf(shown.tasks.length, 'task')}. A lane for each executor, with a row for each core. Point at a bar
    for its metrics.
  </span>
</div>
<div class="room">
  <TaskTimeline records={shown} now={log.application.endTime} executors={log.executors} />
</div>

<style>
  .room {
    padding-bottom: 16rem;
  }
</style>
