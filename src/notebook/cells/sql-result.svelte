<script lang="ts">
  import type { SqlResult } from '../../host/api';
  import { countOf, formatCount, isNumericType } from '../common/format';
  import type { SqlCellState } from '../state/sql-cell-state';
  import Notice from '../widgets/notice.svelte';
  import { ResultRows } from '../widgets/result-rows.svelte';
  import ResultTable from '../widgets/result-table.svelte';
  import { numberLook } from '../widgets/table-column';
  import Warnings from '../widgets/warnings.svelte';
  import TableDownload from './export/table-download.svelte';

  let { cell, result }: { cell: SqlCellState; result: SqlResult } = $props();

  const VISIBLE = 12;
  const rows = $derived(
    new ResultRows(result, async (options) => {
      if (rows.partial) await cell.environment.enter(await cell.workspace.engine);
      return cell.page(options);
    }),
  );
  let first = $state(0);

  const only = $derived(
    result.rows.length === 1 && result.columns.length === 1 ? result.rows[0][0] : undefined,
  );
  const columns = $derived(
    result.columns.map((name, i) => ({
      name,
      type: result.types[i],
      look: isNumericType(result.types[i]) ? numberLook(name) : undefined,
    })),
  );
  // The remaining rows come from running the query again, so it needs the same views and settings.
  const current = $derived(!cell.staleness && !cell.run.running);
  const atEnd = $derived(first + VISIBLE >= rows.total);
  const place = $derived(
    rows.total <= VISIBLE
      ? countOf(rows.total, 'row')
      : `${formatCount(first + 1)}–${formatCount(first + VISIBLE)} of ${rows.truncated ? 'the first ' : ''}${countOf(rows.total, 'row')}`,
  );

  let asked = false;
  $effect(() => {
    if (asked || !atEnd || !current || !rows.partial) return;
    asked = true;
    void rows.load();
  });
  $effect(() => () => rows.stop());
</script>

<Warnings warnings={result.warnings} />
{#if columns.length === 0}
  <p class="note">Done. The statement has no result.</p>
{:else if typeof only === 'string' && only.includes('\n')}
  <pre class="listing plain">{only}</pre>
{:else}
  <div class="table">
    <ResultTable
      {columns}
      {rows}
      sample={result.rows}
      sortable={current || !rows.partial}
      visible={VISIBLE}
      bind:first
    />
  </div>
  <div class="foot note">
    <span>{place}</span>
    {#if rows.loading && (rows.partial || first === 0)}
      <span role="status">{rows.partial ? 'Computing all rows…' : 'Sorting…'}</span>
      {#if rows.partial}<button class="quiet" onclick={() => rows.stop()}>Cancel</button>{/if}
    {:else if rows.partial && current}
      <button class="quiet" onclick={() => rows.load()}>Show all rows</button>
    {/if}
    {#if current}
      <span class="download editing">
        <TableDownload name={cell.cell.name ?? cell.cell.id} source={{ query: cell.ranText }} />
      </span>
    {/if}
  </div>
  {#if rows.problem}<Notice tone="error"><p>{rows.problem}</p></Notice>{/if}
{/if}

<style>
  .plain {
    border: 1px solid var(--line);
    background: none;
  }
  .table {
    width: fit-content;
    min-width: min(100%, 22rem);
    max-width: 100%;
    --column-gap: 2rem;
  }
  .foot {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0 0.75rem;
    min-height: 1.75rem;
    margin-top: -0.5rem;
  }
  .download {
    margin-left: auto;
  }
</style>
