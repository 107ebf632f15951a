<script lang="ts">
  import type { Snippet } from 'svelte';
  import { t } from '#messages';
  import type { TaskInfo } from '../../../host/api';
  import { analysisRunLink } from '../../common/route';
  import { inFormWords, type FieldLabels } from '../../state/parameters';
  import { durationText, nameText, paramText, timeText } from './run-text';

  let {
    run,
    fieldLabels,
    now,
    timeZone,
    actions,
  }: {
    run: TaskInfo;
    fieldLabels: FieldLabels;
    now: number;
    timeZone: string;
    actions: Snippet<[TaskInfo]>;
  } = $props();

  const STATUSES: Record<TaskInfo['status'], string> = {
    queued: t('queued'),
    running: t('running'),
    finished: t('finished'),
    failed: t('failed'),
    cancelled: t('cancelled'),
    interrupted: t('interrupted'),
  };

  const status = $derived(STATUSES[run.status]);
  const facts = $derived(
    [
      run.module,
      run.strategy,
      run.queue === 'short' ? t('short queue') : t('long queue'),
      run.scheduleId && t('schedule {id}', { id: run.scheduleId }),
    ].filter(Boolean),
  );
</script>

<article aria-label={t('Task {id}', { id: run.taskId })}>
  <div class="what">
    <a href={analysisRunLink(run.taskId)}>{run.taskId}. {nameText(run)}</a>
    <p class="note">{facts.join(' · ')}</p>
    <p class="note">{paramText(run.param)}</p>
    {#if run.error}<p class="note cause">
        {inFormWords({ message: run.error, reason: run.errorReason }, fieldLabels).message}
      </p>{/if}
    {#if run.status === 'interrupted'}<p class="note cut">
        {t('Its tab was closed before it ended. It stored nothing.')}
      </p>{/if}
  </div>
  <div>
    <p>
      <span class="status {run.status}">
        {run.elsewhere ? t('{status} in another tab', { status }) : status}
      </span>
      <span class="note">{durationText(run, now)}</span>
    </p>
    <p class="note" title={t('When it was queued, in {timeZone}', { timeZone })}>
      {timeText(run.createTime, timeZone)}
    </p>
  </div>
  <div class="actions">{@render actions(run)}</div>
</article>

<style>
  article {
    display: grid;
    grid-template-columns: minmax(0, 1fr) 14rem auto;
    align-items: start;
    gap: 0.4rem 1.5rem;
    padding: 0.75rem 0;
    border-top: 1px solid var(--line);
    font-size: 0.875rem;
  }
  .what {
    overflow-wrap: anywhere;
  }
  a {
    font-weight: 600;
    text-decoration: none;
  }
  a:hover {
    text-decoration: underline;
  }
  .status {
    margin-right: 0.35rem;
  }
  .status::before {
    content: '';
    display: inline-block;
    width: 0.55rem;
    height: 0.55rem;
    margin-right: 0.4rem;
    border: 2px solid var(--tone, var(--line-strong));
    border-radius: 50%;
    box-sizing: border-box;
    background: var(--tone, var(--line-strong));
  }
  .status:is(.queued, .running)::before {
    background: none;
  }
  .running,
  .finished {
    --tone: var(--accent);
  }
  .failed,
  .cause {
    --tone: var(--danger);
    color: var(--danger);
  }
  .interrupted,
  .cut {
    --tone: var(--orders);
    color: var(--warning);
  }
  .actions {
    display: flex;
    flex-wrap: wrap;
    justify-content: end;
  }
  @media (max-width: 900px) {
    article {
      grid-template-columns: minmax(0, 1fr);
    }
    .what + div {
      display: flex;
      flex-wrap: wrap;
      align-items: baseline;
      justify-content: space-between;
    }
    .actions {
      justify-content: start;
      margin-left: -0.5rem;
    }
  }
</style>
