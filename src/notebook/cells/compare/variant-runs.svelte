<script lang="ts">
  import type { VariantResult } from '../../../host/api';
  import { projectedMs } from '../../../compare/projection';
  import { countOf, formatDuration } from '../../common/format';
  import RunDetails from '../../inspector/run-details.svelte';
  import TaskTimeline from '../../inspector/task-timeline.svelte';
  import { RunLog, durationOf } from '../../state/run-log';
  import Disclosure from '../../widgets/disclosure.svelte';
  import FigureTable from './figure-table.svelte';
  import PlanDifference from './plan-difference.svelte';
  import ReducerRows from './reducer-rows.svelte';
  import VariantBars from './variant-bars.svelte';
  import { variantColor } from './variant-color';
  import VariantName from './variant-name.svelte';

  let { variants }: { variants: readonly VariantResult[] } = $props();

  const CORES = [1, 2, 4, 8, 16, 32, 64, 128, 256];
  let cores = $state(16);
  let inspected = $state<number>();

  const records = $derived(variants.map(({ events }) => new RunLog().add(events).records()));
  const longest = $derived(Math.max(...records.map(({ jobs, tasks }) => durationOf([...jobs, ...tasks]))));
  const mostRows = $derived(
    Math.max(1, ...variants.map(({ busiestStage }) => busiestStage?.largestRows ?? 0)),
  );
  const repeats = $derived(Math.max(...variants.map(({ times }) => times.length)));
  const measured = $derived(
    variants.map(({ name, ms, times }) => ({
      name,
      ...timed(ms),
      spread: times,
      title: times.map(formatDuration).join(', '),
    })),
  );
  const projected = $derived(
    variants.map(({ name, error, events }) => ({
      name,
      ...timed(error ? null : projectedMs(events, cores)),
    })),
  );

  function timed(ms: number | null): { value: number | null; text: string } {
    return { value: ms, text: ms === null ? 'failed' : formatDuration(ms) };
  }
</script>

<div class="pair">
  <div role="group" aria-label="Measured time">
    <header><h3>Measured time</h3></header>
    <VariantBars rows={measured} />
    <p class="note">
      {repeats > 1
        ? `The median of ${repeats} runs. The line spans the fastest to the slowest.`
        : 'One run each, so the times are rough, and the first may include warming up.'}
    </p>
  </div>
  <div role="group" aria-label="Projection">
    <header>
      <h3>Projection, not measured</h3>
      <select aria-label="Cores to project on" bind:value={cores}>
        {#each CORES as count (count)}<option value={count}>{countOf(count, 'core')}</option>{/each}
      </select>
    </header>
    <VariantBars rows={projected} outlined />
    <p class="note">
      The same task times replayed on {countOf(cores, 'core')}, without planning or a network.
    </p>
  </div>
</div>

<FigureTable {variants} />

<div>
  <header><h3>Each variant's median run, on shared scales</h3></header>
  {#each variants as { name, busiestStage }, index (name)}
    <div class="run" role="group" aria-label="Run of {name}">
      <div class="title">
        <VariantName {name} {index} />
        {#if records[index].jobs.length > 0}
          <button class="quiet" aria-label="Inspect {name}" onclick={() => (inspected = index)}>
            Inspect
          </button>
        {/if}
      </div>
      {#if records[index].tasks.length > 0}
        <div>
          <p class="caption">Tasks over time, {formatDuration(durationOf(records[index].jobs))} in all</p>
          <TaskTimeline records={records[index]} now={0} length={longest} color={variantColor(index)} />
        </div>
      {:else}
        <p class="note">No task ran.</p>
      {/if}
      {#if busiestStage}<ReducerRows stage={busiestStage} most={mostRows} color={variantColor(index)} />{/if}
    </div>
  {/each}
</div>

{#if variants.length > 1 && records.some(({ queries }) => queries.length > 0)}
  <Disclosure summary="The difference between the plans">
    <PlanDifference {variants} {records} />
  </Disclosure>
{/if}
{#if inspected !== undefined && variants[inspected]}
  <RunDetails
    title={variants[inspected].name}
    records={records[inspected]}
    now={0}
    onclose={() => (inspected = undefined)}
  />
{/if}

<style>
  .pair {
    gap: 1rem 2.5rem;
  }
  header {
    display: flex;
    align-items: center;
    justify-content: space-between;
    min-height: 2rem;
    margin-bottom: 0.3rem;
  }
  select {
    width: auto;
  }
  .pair .note {
    margin-top: 0.4rem;
    font-size: 0.75rem;
  }
  .run {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.4rem 2.5rem;
    padding: 0.4rem 0 0.7rem;
    border-top: 1px solid var(--line);
  }
  .title {
    display: flex;
    grid-column: 1 / -1;
    align-items: center;
    justify-content: space-between;
    font-size: 0.8125rem;
    font-weight: 600;
  }
  .caption {
    margin-bottom: 0.25rem;
    color: var(--muted);
    font-size: 0.75rem;
  }
  @container (min-width: 44rem) {
    .run {
      grid-template-columns: minmax(0, 3fr) minmax(0, 2fr);
    }
  }
</style>
