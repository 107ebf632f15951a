<script lang="ts">
  import { t } from '#messages';
  import { groupBy, type RunRecords } from '../../engine';
  import { formatDuration } from '../common/format';
  import { durationOf, finishedPartitions } from '../state/run-log';
  import BlockMatrix from './block-matrix.svelte';
  import FactTable from './fact-table.svelte';
  import GraphEdges from './graph-edges.svelte';
  import { stageColor } from './metrics';
  import { QUANTILE_HEADINGS, quantileRows } from './quantiles';
  import { statusText } from './run-words';
  import ShuffleDiagram from './shuffle-diagram.svelte';
  import StageFailures from './stage-failures.svelte';
  import { layOutStages, NODE_HEIGHT, NODE_WIDTH } from './stage-layout';
  import StageRunners from './stage-runners.svelte';

  interface Props {
    records: RunRecords;
    now: number;
    /** The stage that shows until another is chosen. */
    firstStage?: number;
  }

  let { records, now, firstStage }: Props = $props();

  let chosenJob = $state<number>();
  let chosenStage = $derived(firstStage);
  const firstJob = $derived(records.stages.find(({ stageId }) => stageId === firstStage)?.jobId);

  const tasksByStage = $derived(groupBy(records.tasks, (task) => task.stageId));
  const longestJob = $derived(records.jobs.toSorted((a, b) => durationOf([a]) - durationOf([b])).at(-1));
  const job = $derived(
    records.jobs.find(({ jobId }) => jobId === (chosenJob ?? firstJob)) ??
      (now ? records.jobs.at(-1) : longestJob),
  );
  const { width, height, nodes, edges } = $derived(layOutStages(records, job?.jobId ?? -1));
  const stages = $derived(nodes.map((node) => node.stage));
  const stage = $derived(
    stages.find(({ stageId }) => stageId === chosenStage) ??
      stages.toSorted((a, b) => durationOf([a], now) - durationOf([b], now)).at(-1),
  );
  const quantiles = $derived(quantileRows(tasksByStage.get(stage?.stageId ?? -1) ?? []));
  const shuffles = $derived(
    stages.filter((other) => other === stage || stage?.parentIds.includes(other.stageId)),
  );
</script>

{#if records.jobs.length > 1}
  <select
    aria-label={t('Job')}
    value={job?.jobId}
    onchange={(event) => (chosenJob = Number(event.currentTarget.value))}
  >
    {#each records.jobs as one (one.jobId)}
      <option value={one.jobId}>
        {t('Job {id}, {time}: {description}', {
          id: one.jobId,
          time: formatDuration(durationOf([one], now)),
          description: one.description,
        })}
      </option>
    {/each}
  </select>
{/if}
<div class="graph" role="group" aria-label={t('Stage graph')}>
  <div style:width="{width}px" style:height="{height}px">
    <GraphEdges {width} {height} {edges} />
    {#each nodes as { stage: one, x, y } (one.stageId)}
      <button
        aria-pressed={one === stage}
        title={one.name}
        style="left: {x}px; top: {y}px; width: {NODE_WIDTH}px; height: {NODE_HEIGHT}px"
        style:--color={one.status === 'failed' ? 'var(--danger)' : stageColor(one.stageId)}
        onclick={() => (chosenStage = one.stageId)}
      >
        <span class="line">
          <b>{t('Stage {id}', { id: one.stageId })}</b>
          {formatDuration(durationOf([one], now))}
        </span>
        <span class="name">{one.name}</span>
        <span class="line">
          {t('{done, number} of {all, plural, one {# task} other {# tasks}}', {
            done: finishedPartitions(tasksByStage.get(one.stageId) ?? []),
            all: one.taskCount,
          })}
          <span>{one.status === 'success' ? '' : statusText(one.status)}</span>
        </span>
      </button>
    {/each}
  </div>
</div>
<p class="note">
  {t('An arrow is a shuffle, and a dashed one a broadcast. Choose a stage for its tasks and blocks.')}
</p>

{#if stage}
  <div class="pair">
    <div class="stack">
      <h3>{t('Stage {id}', { id: stage.stageId })} <span class="note">{stage.name}</span></h3>
      <StageRunners {stage} tasks={tasksByStage.get(stage.stageId) ?? []} />
      {#if quantiles.length > 0}
        <FactTable label={t('Task quantiles')} headings={QUANTILE_HEADINGS} rows={quantiles} />
      {:else}
        <p class="note">{t('No task has succeeded.')}</p>
      {/if}
      <StageFailures {stage} tasks={tasksByStage.get(stage.stageId) ?? []} />
    </div>
    <div class="stack">
      {#if stage.flow}
        <div>
          <h3>{t('The shuffle that it reads')}</h3>
          <ShuffleDiagram
            {stage}
            flow={stage.flow}
            tasks={records.tasks}
            color={stageColor(stage.stageId)}
            at={now || undefined}
          />
        </div>
      {/if}
      {#each shuffles as { stageId, taskCount, shuffle } (stageId)}
        {#if shuffle}
          <BlockMatrix
            title={stageId === stage.stageId
              ? t('Blocks written')
              : t('Blocks read from stage {stageId}', { stageId })}
            maps={taskCount}
            {shuffle}
            color={stageColor(stageId)}
          />
        {/if}
      {/each}
    </div>
  </div>
{/if}

<style>
  .graph {
    max-height: 45vh;
    padding: 0.75rem;
    overflow: auto;
    border-radius: var(--radius);
    background: var(--wash);
  }
  .graph > div {
    position: relative;
    margin: auto;
  }
  button {
    position: absolute;
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: center;
    padding: 0 0.55rem;
    border-left: 4px solid var(--color);
    color: var(--muted);
    font-size: 0.75rem;
    font-weight: 400;
    text-align: left;
  }
  [aria-pressed='true'] {
    border-color: var(--color);
    box-shadow: 0 0 0 2px var(--color);
  }
  .line {
    display: flex;
    justify-content: space-between;
  }
  b,
  .name {
    overflow: hidden;
    color: var(--text);
    text-overflow: ellipsis;
  }
  h3 .note {
    font-weight: 400;
  }
</style>
