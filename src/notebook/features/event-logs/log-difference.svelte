<script lang="ts">
  import type { EventLog } from '../../../host/api';
  import { planDiff } from '../../cells/compare/plan-diff';
  import { countOf, formatDuration } from '../../common/format';
  import { eventLogLink } from '../../common/route';
  import FactTable from '../../inspector/fact-table.svelte';
  import PlanDiffLines from '../../cells/compare/plan-diff-lines.svelte';
  import { durationOf } from '../../state/run-log';
  import { changedSettings, figureRows, pairedStages, type StagePair } from './difference';
  import { stageLabel, stageTime, type Stage } from './log-text';
  import PagedTable from './paged-table.svelte';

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
      ? `Stage ${stageLabel(stage)}: ${formatDuration(timeIn(stage, side))}, ${countOf(stage.taskCount, 'task')}`
      : '';
  }
</script>

<h1>What changed</h1>
<p>
  From <a href={eventLogLink(left.id)}>{left.log.application.name || left.id}</a>
  to <a href={eventLogLink(right.id)}>{right.log.application.name || right.id}</a>.
  <a class="note" href={eventLogLink(right.id, left.id)}>Swap</a>
</p>
<div class="pair">
  <div class="stack">
    <h2>Figures</h2>
    <FactTable
      label="Figures"
      headings={['Figure', 'First', 'Second', 'Change']}
      rows={figureRows(left.log, right.log)}
    />
  </div>
  <div class="stack">
    <h2>Settings</h2>
    {#if settings.length > 0}
      <PagedTable
        label="Changed settings"
        headings={['Setting', 'First', 'Second']}
        items={settings}
        cells={(row) => row}
        figuresFrom={3}
        size={12}
      />
    {:else}
      <p class="note">They are the same, apart from those that name a run.</p>
    {/if}
  </div>
</div>
<h2>Stages, the largest change first</h2>
<PagedTable
  label="Stages"
  headings={['Work', 'First', 'Second']}
  items={stages}
  cells={(pair) => [pair.work, stageText(pair.left, left), stageText(pair.right, right)]}
  figuresFrom={1}
  size={15}
/>
{#if lines.length > 0}
  <h2>Plans</h2>
  <p class="note">
    Of each log's {QUERIES_COMPARED} longest queries. A minus is only in the first, and a plus only in the second.
  </p>
  <PlanDiffLines {lines} />
{/if}
