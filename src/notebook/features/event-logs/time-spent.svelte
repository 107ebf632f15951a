<script lang="ts">
  import { rich, t } from '#messages';
  import { total } from '../../../engine';
  import type { EventLog } from '../../../host/api';
  import { formatDuration, formatShare } from '../../common/format';
  import { stageColor } from '../../inspector/metrics';
  import { tasksText } from '../../inspector/run-words';
  import { stageLabel } from './log-text';
  import { stageWork } from './stage-work';
  import Rich from '../../widgets/rich.svelte';

  let { log, onstage }: { log: EventLog; onstage: (stageId: number) => void } = $props();

  interface Part {
    label: string;
    detail: string;
    time: number;
    color: string;
    stageId?: number;
  }

  const STAGES_SHOWN = 5;
  const { time } = $derived(log);
  const workOf = $derived(stageWork(log));
  const parts: Part[] = $derived.by(() => {
    const longest = time.criticalPath.toSorted((a, b) => b.time - a.time).slice(0, STAGES_SHOWN);
    const named = [
      ...longest.map((step) => {
        const stage = log.stages.find(
          ({ stageId, attempt }) => stageId === step.stageId && attempt === step.attempt,
        );
        const detail = stage ? `${workOf(stage)} · ${tasksText(stage.taskCount)}` : '';
        return {
          ...step,
          label: t('Stage {stage}', { stage: stageLabel(step) }),
          detail,
          color: stageColor(step.stageId),
        };
      }),
      {
        label: t('Start-up'),
        detail: t('Before the first job'),
        time: time.startUp,
        color: 'var(--line-strong)',
      },
      {
        label: t('The driver alone'),
        detail: t('No stage was running'),
        time: time.driver,
        color: 'var(--muted)',
      },
    ];
    const rest = time.total - total(named.map((part) => part.time));
    return [...named, { label: t('Other stages'), detail: '', time: rest, color: 'var(--line-strong)' }]
      .filter((part) => part.time > 0)
      .sort((a, b) => b.time - a.time);
  });
</script>

<h2>{t('Where the {time} went', { time: formatDuration(time.total) })}</h2>
<ul aria-label={t('Where the time went')}>
  {#each parts as { label, detail, time: length, color, stageId } (label)}
    <li>
      <span class="name">
        {#if stageId === undefined}
          <b>{label}</b>
        {:else}
          <button class="quiet" onclick={() => onstage(stageId)}>{label}</button>
        {/if}
        <span class="note" title={detail}>{detail}</span>
      </span>
      <span class="bar" style:width="{(100 * length) / time.total}%" style:background={color}></span>
      <span class="figure">
        {formatDuration(length)} <span class="note">{formatShare(length / time.total)}</span>
      </span>
    </li>
  {/each}
</ul>
<p class="note">
  {t(
    'The stages named are the longest on the critical path: the chain in which each waited for the one before.',
  )}
  {#if time.coreTime > 0}
    <Rich
      text={rich('<b>Cores were idle for {share} of their time</b>: tasks used {busy} of {all}.', {
        share: formatShare(1 - time.busyCoreTime / time.coreTime),
        busy: formatDuration(time.busyCoreTime),
        all: formatDuration(time.coreTime),
      })}
    >
      {#snippet b(text)}<b>{text}</b>{/snippet}
    </Rich>
  {/if}
</p>

<style>
  ul {
    margin: 0;
    padding: 0;
  }
  li {
    display: grid;
    grid-template-columns: minmax(0, 3fr) minmax(0, 2fr) 9rem;
    align-items: center;
    gap: 0.75rem;
    min-height: 2rem;
    font-size: 0.875rem;
  }
  .name {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  button {
    min-height: 1.75rem;
    padding: 0;
    color: var(--accent-text);
    font-size: inherit;
  }
  b {
    color: var(--text);
    font-weight: 500;
  }
  .name .note {
    margin-left: 0.4rem;
  }
  .bar {
    min-width: 1px;
    height: 0.9rem;
    border-radius: 2px;
  }
  .figure {
    text-align: right;
  }
</style>
