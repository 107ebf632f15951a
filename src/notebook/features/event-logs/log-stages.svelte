<script lang="ts">
  import { t } from '#messages';
  import type { RunRecords } from '../../../engine';
  import type { EventLog } from '../../../host/api';
  import { formatCount, formatDuration } from '../../common/format';
  import { statusText } from '../../inspector/run-words';
  import StageView from '../../inspector/stage-view.svelte';
  import { stageLabel, stageTime, TOTALS_HEADINGS, totalsCells, type Stage } from './log-text';
  import PagedTable from './paged-table.svelte';
  import { stageWork } from './stage-work';

  let {
    log,
    records,
    stageId = $bindable(),
  }: { log: EventLog; records: RunRecords; stageId?: number } = $props();

  const workOf = $derived(stageWork(log));
  const longestFirst = $derived(log.stages.toSorted((a, b) => stageTime(b, log) - stageTime(a, log)));

  function cells(stage: Stage): string[] {
    const time = formatDuration(stageTime(stage, log));
    return [
      stageLabel(stage),
      workOf(stage),
      statusText(stage.status),
      time,
      formatCount(stage.taskCount),
      ...totalsCells(stage.totals),
    ];
  }

  function show(stage: Stage): void {
    stageId = stage.stageId;
    scrollTo(0, 0);
  }
</script>

{#snippet action(stage: Stage)}
  <button
    class="quiet"
    aria-label={t('Show stage {stage}', { stage: stageLabel(stage) })}
    onclick={() => show(stage)}
  >
    {t('Show')}
  </button>
{/snippet}

{#key stageId}
  <StageView
    {records}
    now={log.application.completed ? 0 : log.application.endTime}
    firstStage={stageId ?? longestFirst[0]?.stageId}
  />
{/key}
<h2>{t('All stages, the longest first')}</h2>
<PagedTable
  label={t('Stages')}
  headings={[t('Stage'), t('Work'), t('Status'), t('Time'), t('Tasks'), ...TOTALS_HEADINGS]}
  items={longestFirst}
  {cells}
  figuresFrom={3}
  size={20}
  {action}
/>
