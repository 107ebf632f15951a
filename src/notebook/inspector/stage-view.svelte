<script lang="ts">
  import { groupBy, type RunRecords } from '../../engine';
  import { countOf, formatCount, formatDuration } from '../common/format';
  import { durationOf, finishedPartitions } from '../state/run-log';
  import BlockMatrix from './block-matrix.svelte';
  import FactTable from './fact-table.svelte';
  import GraphEdges from './graph-edges.svelte';
  import { stageColor } from './metrics';
  import { QUANTILE_HEADINGS, quantileRows } from './quantiles';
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
    aria-label="Job"
    value={job?.jobId}
    onchange={(event) => (chosenJob = Number(event.currentTarget.value))}
  >
    {#each records.jobs as one (one.jobId)}
      <option value={one.jobId}>
        Job {one.jobId}, {formatDuration(durationOf([one], now))}: {one.description}
      </option>
    {/each}
  </select>
{/if}
<div class="graph" role="group" aria-label="Stage graph">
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
        <span class="line"><b>Stage {one.stageId}</b> {formatDuration(durationOf([one], now))}</span>
        <span class="name">{one.name}</span>
        <span class="line">
          {formatCount(finishedPartitions(tasksByStage.get(one.stageId) ?? []))} of {countOf(
            one.taskCount,
            'task',
          )}
          <span>{one.status === 'success' ? '' : one.status}</span>
        </span>
      </button>
    {/each}
  </div>
</div>
<p class="note">
  An arrow is a shuffle, and a dashed one a broadcast. Choose a stage for its tasks and blocks.
</p>

{#if stage}
  <div class="pair">
    <div class="stack">
      <h3>Stage {stage.stageId} <span class="note">{stage.name}</span></h3>
      <StageRunners {stage} tasks={tasksByStage.get(stage.stageId) ?? []} />
      {#if quantiles.length > 0}
        <FactTable label="Task quantiles" headings={QUANTILE_HEADINGS} rows={quantiles} />
      {:else}
        <p class="note">No task has succeeded.</p>
      {/if}
      <StageFailures {stage} tasks={tasksByStage.get(stage.stageId) ?? []} />
    </div>
    <div class="stack">
      {#if stage.flow}
        <div>
          <h3>The shuffle that it reads</h3>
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
            title={stageId === stage.stageId ? 'Blocks written' : `Blocks read from stage ${stageId}`}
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
