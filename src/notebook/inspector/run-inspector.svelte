<script lang="ts">
  import { t } from '#messages';
  import { formatBytes, formatCount, formatDuration } from '../common/format';
  import { groupBy } from '../../engine';
  import { durationOf } from '../state/run-log';
  import type { RunSubject } from '../state/run-subject';
  import type { Run } from '../state/run.svelte';
  import Disclosure from '../widgets/disclosure.svelte';
  import AdviceList from './advice-list.svelte';
  import { METRICS, TERMS, totalOf } from './metrics';
  import RunDetails from './run-details.svelte';
  import StageRow from './stage-row.svelte';
  import TaskTimeline from './task-timeline.svelte';

  let {
    run,
    subject,
    title = t('How it ran'),
  }: { run: Run; subject?: RunSubject; title?: string } = $props();

  let focusedStage = $state<number>();
  let details = $state<'Stages' | 'Plan'>();

  const { records } = $derived(run);
  const now = $derived(run.running ? run.now : 0);
  const stagesByJob = $derived(groupBy(records.stages, (stage) => stage.jobId));
  const tasksByStage = $derived(groupBy(records.tasks, (task) => task.stageId));
  const plans = $derived(records.queries.filter((query) => query.plan));
  const totals = $derived([
    {
      label: t('Time'),
      value: formatDuration(durationOf(records.jobs, now)),
      definition: t("From the first job's start to the last job's end."),
    },
    {
      label: t('Stages'),
      value: formatCount(records.stages.length),
      definition: t('The parts of jobs between shuffles.'),
    },
    {
      label: t('Tasks'),
      value: formatCount(records.tasks.length),
      definition: t("Attempts at one stage's work on one partition."),
    },
    {
      label: t('Shuffled'),
      value: formatBytes(totalOf(records.tasks, 'shuffleWriteBytes')),
      definition: t('Written to shuffle blocks: {rows, plural, one {# row} other {# rows}}.', {
        rows: totalOf(records.tasks, 'shuffleWriteRows'),
      }),
    },
  ]);
</script>

{#if records.jobs.length > 0}
  <div class="card inspector" role="group" aria-label={title}>
    <header>
      <h3>{title}</h3>
      <span>
        {#if plans.length > 0}
          <button class="quiet" onclick={() => (details = 'Plan')}>
            {plans.length > 1 ? t('Plans') : t('Plan')}
          </button>
        {/if}
        <button class="quiet" onclick={() => (details = 'Stages')}>{t('Inspect')}</button>
      </span>
    </header>
    <dl class="totals">
      {#each totals as { label, value, definition } (label)}
        <div title={definition}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      {/each}
    </dl>
    {#if records.tasks.length > 0}
      <TaskTimeline {records} {now} {focusedStage} />
    {:else if run.running}
      <p class="note">{t('Waiting for an executor…')}</p>
    {/if}
    {#if !run.running}<AdviceList {records} {subject} />{/if}
    <div class="jobs" role="group" aria-label={t('Stages')}>
      {#each records.jobs as job (job.jobId)}
        <div>
          <h4 title={job.description}><span>{t('Job {id}', { id: job.jobId })}</span> {job.description}</h4>
          {#each stagesByJob.get(job.jobId) ?? [] as stage (stage.stageId)}
            <StageRow
              {stage}
              tasks={tasksByStage.get(stage.stageId) ?? []}
              {now}
              onfocus={(id) => (focusedStage = id)}
            />
          {/each}
        </div>
      {/each}
    </div>
    <Disclosure summary={t('What the terms mean')}>
      <dl class="terms">
        {#each [...TERMS, ...METRICS] as { label, definition } (label)}
          <dt>{label}</dt>
          <dd>{definition}</dd>
        {/each}
      </dl>
    </Disclosure>
  </div>
{/if}

{#if details}
  <RunDetails {title} {records} {now} first={details} onclose={() => (details = undefined)} />
{/if}

<style>
  .inspector {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.8rem;
  }
  .totals {
    display: flex;
    justify-content: space-between;
    gap: 0.75rem;
  }
  .totals div {
    cursor: help;
  }
  .totals dt {
    color: var(--muted);
    font-size: 0.75rem;
  }
  .totals dd {
    font-weight: 600;
  }
  .jobs {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.5rem;
    max-height: max(12rem, 100vh - 28rem);
    margin: 0 -0.25rem;
    overflow-y: auto;
    scrollbar-width: thin;
  }
  h4 {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
    padding: 0 0.25rem 0.1rem;
    font-size: 0.75rem;
    font-weight: 500;
  }
  h4 span {
    margin-right: 0.25rem;
    color: var(--muted);
  }
  .terms {
    display: grid;
    grid-template-columns: 6.5rem 1fr;
    gap: 0.35rem 0.5rem;
    font-size: 0.75rem;
  }
  .terms dd {
    color: var(--muted);
  }
</style>
