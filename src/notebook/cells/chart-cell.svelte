<script lang="ts">
  import { reasonText } from '../../engine';
  import { isNumericType } from '../common/format';
  import { AGGREGATES, isComplete, MARKS, parseChart, type ChartSpec } from '../document/chart';
  import { writeSpec } from '../document/json-spec';
  import type { ChartCellState } from '../state/chart-cell-state';
  import Disclosure from '../widgets/disclosure.svelte';
  import Lazy from '../widgets/lazy.svelte';
  import Notice from '../widgets/notice.svelte';
  import type { Relation } from '../widgets/vocabulary';
  import RunControls from './run-controls.svelte';

  let {
    cell,
    relations,
    readonly,
  }: { cell: ChartCellState; relations: readonly Relation[]; readonly: boolean } = $props();

  const loadChart = (): Promise<typeof import('./result-chart.svelte')> => import('./result-chart.svelte');
  const { spec } = $derived(cell);
  const columnsOf = (from?: string): Relation['columns'] =>
    relations.find(({ name }) => name === from)?.columns ?? [];
  const columns = $derived(columnsOf(spec.from).map(({ name }) => name));
  const numbers = $derived(
    columnsOf(spec.from).flatMap(({ name, type }) => (isNumericType(type) ? [name] : [])),
  );

  function choose(key: keyof ChartSpec, value: string): void {
    cell.edit(writeSpec({ ...spec, ...(key === 'from' && firstGuess(value)), [key]: value || undefined }));
    if (isComplete(cell.spec)) void cell.execute();
  }

  /** A result is drawn as it is, and a stored table is counted. */
  function firstGuess(from: string): Partial<ChartSpec> {
    const [x, ...rest] = columnsOf(from);
    const y = cell.workspace.has(from) ? undefined : rest.find(({ type }) => isNumericType(type));
    return { x: x?.name, y: y?.name, aggregate: y ? undefined : 'count', color: undefined };
  }
</script>

{#snippet picker(label: string, key: keyof ChartSpec, options: readonly string[], blank?: string)}
  <label class="field">
    {label}
    <select value={spec[key] ?? ''} onchange={({ currentTarget }) => choose(key, currentTarget.value)}>
      {#if blank}<option value="">{blank}</option>{/if}
      {#each new Set([...options, spec[key] ?? []].flat()) as option (option)}<option value={option}>
          {option}
        </option>{/each}
    </select>
  </label>
{/snippet}

{#snippet pickers()}
  <div class="pickers editing">
    {@render picker(
      'Data',
      'from',
      relations.map(({ name }) => name),
      'Choose…',
    )}
    {@render picker('Mark', 'mark', MARKS)}
    {@render picker('X', 'x', columns, 'Choose…')}
    {@render picker('Y', 'y', numbers, spec.aggregate === 'count' ? 'Rows' : 'Choose…')}
    {@render picker('Summarise by', 'aggregate', AGGREGATES, 'Nothing')}
    {@render picker('Colour', 'color', columns, 'None')}
    <label class="field">
      Title
      <input
        type="text"
        value={spec.title ?? ''}
        placeholder="Automatic"
        oninput={({ currentTarget }) =>
          cell.edit(writeSpec({ ...spec, title: currentTarget.value || undefined }))}
        onchange={({ currentTarget }) => choose('title', currentTarget.value)}
      />
    </label>
  </div>
{/snippet}

<section id={cell.cell.id} class="stack" aria-label="Chart cell {cell.cell.id}" aria-busy={cell.run.running}>
  {#if !readonly && !cell.cell.folded}{@render pickers()}{/if}
  {#if !isComplete(spec)}
    <p class="note">
      Choose a table or a named result, and its columns. To chart a query, name its result first.
    </p>
  {:else}
    {#if cell.problem}
      <!-- The error's position is in generated SQL, which the user never sees. -->
      <Notice tone="error">
        <p>{cell.problem.reason ? reasonText(cell.problem.reason) : cell.problem.message}</p>
      </Notice>
    {:else if cell.output}
      <div class:stale={cell.staleness || cell.run.running}>
        <Lazy load={loadChart} props={{ spec: parseChart(cell.output.source), result: cell.output.result }} />
      </div>
    {/if}
    {#if cell.run.running || cell.staleness || cell.failure || !cell.output}<RunControls {cell} />{/if}
  {/if}
  {#if !readonly && cell.cell.folded}
    <div class="editing"><Disclosure summary="Change the chart">{@render pickers()}</Disclosure></div>
  {/if}
</section>

<style>
  section {
    max-width: 55rem;
  }
  .pickers {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(6.5rem, 1fr));
    gap: 0.5rem;
  }
</style>
