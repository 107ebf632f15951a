<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Json } from '../../engine';
  import Pager from './pager.svelte';
  import { getReport } from './report-context';
  import SheetDownload from './sheet-download.svelte';
  import type { Figures } from './sheet-files';
  import { columnTexts, exactValue, type TableColumn } from './table-column';

  interface Props {
    label: string;
    columns: readonly TableColumn[];
    rows: readonly (readonly Json[])[];
    pageSize?: number;
    /** False for rows that are only a preview, or that have a download of their own. */
    download?: boolean;
    /** Draws the cells of one column, from their text. */
    custom?: { column: number; cell: Snippet<[string]> };
  }

  let { label, columns, rows, pageSize = 10, download = true, custom }: Props = $props();

  /** A report cannot turn pages. */
  const REPORT_ROWS = 50;
  const inReport = getReport() !== undefined;
  const size = $derived(inReport ? Math.max(REPORT_ROWS, pageSize) : pageSize);

  // The page offset belongs to one set of rows, so new rows start on their first page.
  let place = $state.raw<{ rows: Props['rows']; first: number }>();
  const first = $derived(place?.rows === rows ? place.first : 0);
  const page = $derived(rows.slice(first, first + size));
  const texts = $derived(
    columns.map((column, c) =>
      columnTexts(
        column,
        page.map((row) => row[c]),
      ),
    ),
  );

  function figures(): Figures {
    const kept = [...columns.keys()].filter((c) => columns[c].look !== 'action');
    return { columns: kept.map((c) => columns[c]), rows: rows.map((row) => kept.map((c) => row[c])) };
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
<div class="scroll" role="group" aria-label={label} tabindex="0">
  <table aria-label={label}>
    <thead>
      <tr>
        {#each columns as column, c (c)}
          <th scope="col" class={column.look}>
            {column.name}
            {#if column.type && !inReport}<small>{column.type}</small>{/if}
          </th>
        {/each}
      </tr>
    </thead>
    <tbody>
      {#each page as row, r (r)}
        <tr>
          {#each columns as column, c (c)}
            <td class={column.look} title={exactValue(column, row[c], texts[c][r])}>
              {#if row[c] === null}<i>
                  {download || inReport ? '–' : 'null'}
                </i>{:else if custom?.column === c}{@render custom.cell(texts[c][r])}{:else}{texts[c][r]}{/if}
            </td>
          {/each}
        </tr>
      {/each}
    </tbody>
  </table>
</div>
<div class="foot">
  <Pager {label} count={rows.length} {size} bind:first={() => first, (first) => (place = { rows, first })} />
  {#if download && rows.length > 0}<span><SheetDownload title={label} {figures} /></span>{/if}
</div>

<style>
  .foot {
    display: flex;
    align-items: center;
    gap: 0.75rem;
  }

  .foot > span {
    margin-left: auto;
  }

  .scroll {
    overflow-x: auto;
  }
  td {
    white-space: pre;
  }
  .number,
  .id {
    text-align: right;
  }
  td.prose {
    min-width: 11rem;
    white-space: normal;
    overflow-wrap: anywhere;
  }
  th {
    white-space: nowrap;
  }
  small {
    display: block;
    font: 11px var(--mono);
  }
  th:has(small) {
    color: var(--text);
  }
  small,
  i {
    color: var(--muted);
  }
</style>
