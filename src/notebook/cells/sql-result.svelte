<script lang="ts">
  import { t } from '#messages';
  import { wordList } from '../common/engine-text';
  import { formatText } from '../../export/value-format';
  import type { SqlResult } from '../../host/api';
  import { withEntry } from '../common/with-entry';
  import { endsInQuery } from '../document/sql-text';
  import type { PythonCellState } from '../state/python-cell-state.svelte';
  import type { SqlCellState } from '../state/sql-cell-state';
  import FormatPicker from '../widgets/format-picker.svelte';
  import { once } from '../widgets/once';
  import Notice from '../widgets/notice.svelte';
  import { ResultRows } from '../widgets/result-rows.svelte';
  import ResultTable from '../widgets/result-table.svelte';
  import { resultColumns } from '../widgets/table-column';
  import Warnings from '../widgets/warnings.svelte';
  import { getCellMode } from './cell-mode';
  import TableDownload from './export/table-download.svelte';

  let {
    cell,
    result,
    onchart,
  }: { cell: SqlCellState | PythonCellState; result: SqlResult; onchart?: () => void } = $props();

  const VISIBLE = 12;
  const rows = $derived(
    new ResultRows(result, async (options) => {
      if (rows.partial) await cell.environment.enter(await cell.workspace.engine);
      return cell.page(options);
    }),
  );
  const mode = getCellMode();
  let first = $state(0);
  let formatting = $state(false);

  const only = $derived(
    result.rows.length === 1 && result.columns.length === 1 ? result.rows[0][0] : undefined,
  );
  const columns = $derived(
    resultColumns(result, cell.environment.formatOf).map((column) =>
      mode() === 'read' ? { ...column, type: undefined } : column,
    ),
  );
  const formats = $derived(
    new Map(columns.flatMap(({ name, format }) => (format ? [[name, format] as const] : []))),
  );
  // The remaining rows come from running the query again, so it needs the same views and settings.
  const current = $derived(cell.repeatable);
  const atEnd = $derived(first + VISIBLE >= rows.total);
  const place = $derived.by(() => {
    const count = rows.total;
    if (count <= VISIBLE) return t('{count, plural, one {# row} other {# rows}}', { count });
    const range = { from: first + 1, to: first + VISIBLE, count };
    return rows.truncated
      ? t('{from, number}–{to, number} of the first {count, number} rows', range)
      : t('{from, number}–{to, number} of {count, number} rows', range);
  });

  let asked = false;
  $effect(() => {
    if (asked || !atEnd || !current || !rows.partial) return;
    asked = true;
    void rows.load();
  });
  $effect(() => () => rows.stop());
</script>

<Warnings warnings={wordList(result, 'warnings')} />
{#if columns.length === 0}
  <p class="note">{t('Done. The statement has no result.')}</p>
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
      <span role="status">{rows.partial ? t('Computing all rows…') : t('Sorting…')}</span>
      {#if rows.partial}<button class="quiet" onclick={() => rows.stop()}>{t('Cancel')}</button>{/if}
    {:else if rows.partial && current}
      <button class="quiet" onclick={() => rows.load()}>{t('Show all rows')}</button>
    {/if}
    {#if onchart && endsInQuery(cell.ranText)}
      <button class="quiet" title={t('Add a chart of this result')} onclick={once(onchart)}>
        {t('Chart it')}
      </button>
    {/if}
    {#if onchart && formats.size > 0}
      <button class="quiet" aria-expanded={formatting} onclick={() => (formatting = !formatting)}>
        {t('Formats')}
      </button>
    {/if}
    {#if current && mode() !== 'present'}
      <span class="download">
        <TableDownload
          name={cell.cell.name ?? cell.cell.id}
          source={{ query: cell.ranText }}
          formats={Object.fromEntries([...formats].map(([name, format]) => [name, formatText(format)]))}
        />
      </span>
    {/if}
  </div>
  {#if formatting}
    <div class="toolbar">
      {#each formats as [column, format] (column)}
        <FormatPicker
          {column}
          {format}
          chosen={Object.hasOwn(cell.cell.formats ?? {}, column)}
          onchange={(text) =>
            (cell.cell = { ...cell.cell, formats: withEntry(cell.cell.formats, column, text) })}
        />
      {/each}
    </div>
  {/if}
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
