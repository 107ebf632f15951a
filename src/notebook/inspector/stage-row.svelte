<script lang="ts">
  import { t } from '#messages';
  import type { StageRecord, TaskRecord } from '../../engine';
  import { formatCount, formatDuration, formatItems } from '../common/format';
  import { durationOf, finishedPartitions } from '../state/run-log';
  import MetricList from './metric-list.svelte';
  import { stageColor } from './metrics';
  import { statusText } from './run-words';
  import StageRunners from './stage-runners.svelte';

  interface Props {
    stage: StageRecord;
    tasks: readonly TaskRecord[];
    now: number;
    onfocus: (stageId: number | undefined) => void;
  }

  let { stage, tasks, now, onfocus }: Props = $props();
  let open = $state(false);

  function facts(): Record<string, string> {
    const times = tasks
      .filter((task) => task.status === 'success')
      .map((task) => durationOf([task]))
      .sort((a, b) => a - b);
    const median = (times[(times.length - 1) >> 1] + times[times.length >> 1]) / 2;
    return {
      [t('Status')]: statusText(stage.status, stage.attempt),
      ...(stage.parentIds.length > 0 && {
        [t('Reads from')]: t('stage {ids}', { ids: formatItems(stage.parentIds.map(String)) }),
      }),
      ...(times.length > 1 && {
        [t('Median task')]: formatDuration(median),
        [t('Longest task')]: formatDuration(times[times.length - 1]),
      }),
    };
  }
</script>

<details bind:open>
  <summary
    class={stage.status}
    onpointerenter={() => onfocus(stage.stageId)}
    onpointerleave={() => onfocus(undefined)}
    onfocus={() => onfocus(stage.stageId)}
    onblur={() => onfocus(undefined)}
  >
    <span class="swatch" style:background={stageColor(stage.stageId)}></span>
    <span class="name" title={stage.name}><b>{stage.stageId}</b> {stage.name}</span>
    <span title={t("Tasks finished, of all the stage's tasks")}>
      {formatCount(finishedPartitions(tasks))}/{formatCount(stage.taskCount)}
    </span>
    <span title={t("From the stage's start to its end, waiting included")}>
      {formatDuration(durationOf([stage], now))}
    </span>
  </summary>
  {#if open}<div><MetricList {tasks} facts={facts()} /><StageRunners {stage} {tasks} /></div>{/if}
</details>

<style>
  summary {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr) auto 3.4rem;
    align-items: baseline;
    gap: 0.45rem;
    margin: 0;
    padding: 0.15rem 0.25rem;
    border-radius: 4px;
    font-size: 0.75rem;
    text-align: right;
    white-space: nowrap;
    outline-offset: -2px;
  }
  summary::before {
    display: none;
  }
  summary:hover {
    background: var(--wash);
  }
  .name {
    overflow: hidden;
    text-align: left;
    text-overflow: ellipsis;
  }
  [open] .name {
    white-space: normal;
    overflow-wrap: anywhere;
  }
  b,
  .running {
    color: var(--text);
    font-weight: 500;
  }
  .failed {
    color: var(--danger);
  }
  div {
    display: grid;
    gap: 0.3rem;
    font-size: 0.75rem;
    padding: 0.2rem 0.25rem 0.6rem 1.3rem;
  }
</style>
