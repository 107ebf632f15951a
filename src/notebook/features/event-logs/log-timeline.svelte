<script lang="ts">
  import { t } from '#messages';
  import type { RunRecords } from '../../../engine';
  import type { EventLog } from '../../../host/api';
  import { formatDuration } from '../../common/format';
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
  <select aria-label={t('Stage')} bind:value={stageId}>
    <option value={null}>{t('All stages')}</option>
    {#each records.stages as stage (stage.stageId)}
      <option value={stage.stageId}>
        {t('Stage {id}, {time}', {
          id: stage.stageId,
          time: formatDuration(durationOf([stage], log.application.endTime)),
        })}
      </option>
    {/each}
  </select>
  <span class="note">
    {t(
      '{tasks, plural, one {# task} other {# tasks}}. A lane for each executor, with a row for each core. Point at a bar for its metrics.',
      { tasks: shown.tasks.length },
    )}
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
