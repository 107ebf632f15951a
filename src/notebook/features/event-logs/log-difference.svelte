<script lang="ts">
  import { rich, t } from '#messages';
  import type { EventLog } from '../../../host/api';
  import { planDiff } from '../../cells/compare/plan-diff';
  import { formatDuration } from '../../common/format';
  import { eventLogLink } from '../../common/route';
  import FactTable from '../../inspector/fact-table.svelte';
  import PlanDiffLines from '../../cells/compare/plan-diff-lines.svelte';
  import { durationOf } from '../../state/run-log';
  import { changedSettings, figureRows, pairedStages, type StagePair } from './difference';
  import { stageLabel, stageTime, type Stage } from './log-text';
  import PagedTable from './paged-table.svelte';
  import Rich from '../../widgets/rich.svelte';

  type Side = { id: string; log: EventLog };

  let { left, right }: { left: Side; right: Side } = $props();

  const QUERIES_COMPARED = 5;
  const settings = $derived(changedSettings(left.log, right.log));
  const timeIn = (stage: Stage | undefined, { log }: Side): number => (stage ? stageTime(stage, log) : 0);
  const gap = (pair: StagePair): number => Math.abs(timeIn(pair.left, left) - timeIn(pair.right, right));
  const stages = $derived(pairedStages(left.log, right.log).sort((a, b) => gap(b) - gap(a)));
  const lines = $derived(planDiff(longestQueries(left), longestQueries(right)));

  function longestQueries({ log }: Side): EventLog['queries'] {
    const longest = log.queries
      .toSorted((a, b) => durationOf([b]) - durationOf([a]))
      .slice(0, QUERIES_COMPARED);
    return log.queries.filter((query) => longest.includes(query));
  }

  function stageText(stage: Stage | undefined, side: Side): string {
    return stage
      ? t('Stage {stage}: {time}, {tasks, plural, one {# task} other {# tasks}}', {
          stage: stageLabel(stage),
          time: formatDuration(timeIn(stage, side)),
          tasks: stage.taskCount,
        })
      : '';
  }
</script>

<h1>{t('What changed')}</h1>
<p>
  <Rich
    text={rich('From <from>{first}</from> to <to>{second}</to>.', {
      first: left.log.application.name || left.id,
      second: right.log.application.name || right.id,
    })}
  >
    {#snippet from(text)}<a href={eventLogLink(left.id)}>{text}</a>{/snippet}
    {#snippet to(text)}<a href={eventLogLink(right.id)}>{text}</a>{/snippet}
  </Rich>
  <a class="note" href={eventLogLink(right.id, left.id)}>{t('Swap')}</a>
</p>
<div class="pair">
  <div class="stack">
    <h2>{t('Figures')}</h2>
    <FactTable
      label={t('Figures')}
      headings={[t('Figure'), t('First'), t('Second'), t('Change')]}
      rows={figureRows(left.log, right.log)}
    />
  </div>
  <div class="stack">
    <h2>{t('Settings')}</h2>
    {#if settings.length > 0}
      <PagedTable
        label={t('Changed settings')}
        headings={[t('Setting'), t('First'), t('Second')]}
        items={settings}
        cells={(row) => row}
        figuresFrom={3}
        size={12}
      />
    {:else}
      <p class="note">{t('They are the same, apart from those that name a run.')}</p>
    {/if}
  </div>
</div>
<h2>{t('Stages, the largest change first')}</h2>
<PagedTable
  label={t('Stages')}
  headings={[t('Work'), t('First'), t('Second')]}
  items={stages}
  cells={(pair) => [pair.work, stageText(pair.left, left), stageText(pair.right, right)]}
  figuresFrom={1}
  size={15}
/>
{#if lines.length > 0}
  <h2>{t('Plans')}</h2>
  <p class="note">
    {t(
      "Of each log's {count} longest queries. A minus is only in the first, and a plus only in the second.",
      { count: QUERIES_COMPARED },
    )}
  </p>
  <PlanDiffLines {lines} />
{/if}
