<script lang="ts">
  import { t } from '#messages';
  import { word } from '../common/engine-text';
  import { isComplete, parseChart } from '../document/chart';
  import type { Chartable } from '../document/chart-suggestion';
  import type { ChartCellState } from '../state/chart-cell-state';
  import Lazy from '../widgets/lazy.svelte';
  import Notice from '../widgets/notice.svelte';
  import CellPart from './cell-part.svelte';
  import RunControls from './run-controls.svelte';

  interface Props {
    cell: ChartCellState;
    relations: readonly (Chartable & { name: string })[];
    readonly: boolean;
  }

  let { cell, relations, readonly }: Props = $props();

  const loadForm = (): Promise<typeof import('./chart/chart-form.svelte')> =>
    import('./chart/chart-form.svelte');
  const loadChart = (): Promise<typeof import('./chart/result-chart.svelte')> =>
    import('./chart/result-chart.svelte');

  const { hideCode, hideOutput } = $derived(cell.cell);
</script>

{#snippet form()}
  {#if !readonly}
    <CellPart hidden={hideCode} summary={t('Change the chart')}>
      <Lazy load={loadForm} props={{ cell, relations }} />
    </CellPart>
  {/if}
{/snippet}

<section
  id={cell.cell.id}
  class="stack"
  aria-label={t('Chart cell {id}', { id: cell.cell.id })}
  aria-busy={cell.run.running}
>
  {#if !hideCode}{@render form()}{/if}
  {#if !isComplete(cell.spec)}
    <p class="note editing">
      {t("Choose a table or a named result, and its columns. A query's result has a Chart button too.")}
    </p>
  {:else}
    {#if cell.problem}
      <!-- The error's position is in generated SQL, which the user never sees. -->
      <Notice tone="error">
        <p>{cell.problem.reason ? word(cell.problem.reason) : cell.problem.message}</p>
      </Notice>
    {:else if cell.output}
      {@const { source, result } = cell.output}
      <CellPart hidden={hideOutput} summary={t('The hidden chart')}>
        <div class:stale={cell.staleness || cell.run.running}>
          <Lazy
            load={loadChart}
            props={{
              spec: parseChart(source),
              result,
              formatOf: cell.environment.formatOf,
              ordered: cell.environment.ordered,
            }}
          />
        </div>
      </CellPart>
    {/if}
    {#if cell.run.running || cell.staleness || cell.failure || !cell.output}<RunControls {cell} />{/if}
  {/if}
  {#if hideCode}{@render form()}{/if}
</section>
