<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Json } from '../../engine';
  import { valueText } from '../common/format';
  import Pager from './pager.svelte';
  import { alignNumbers, type TableColumn } from './table-column';

  interface Props {
    label: string;
    columns: readonly TableColumn[];
    rows: readonly (readonly Json[])[];
    pageSize?: number;
    /** Draws the cells of one column, from their text. */
    custom?: { column: number; cell: Snippet<[string]> };
  }

  let { label, columns, rows, pageSize = 10, custom }: Props = $props();

  // The page offset belongs to one set of rows, so new rows start on their first page.
  let place = $state.raw<{ rows: Props['rows']; first: number }>();
  const first = $derived(place?.rows === rows ? place.first : 0);
  const page = $derived(rows.slice(first, first + pageSize));
  const texts = $derived(
    columns.map((column, c) => {
      const values = page.map((row) => row[c]);
      return column.look === 'number' ? alignNumbers(values) : values.map(valueText);
    }),
  );
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
<div class="scroll" role="group" aria-label={label} tabindex="0">
  <table aria-label={label}>
    <thead>
      <tr>
        {#each columns as column, c (c)}
          <th scope="col" class={column.look}>
            {column.name}
            {#if column.type}<small>{column.type}</small>{/if}
          </th>
        {/each}
      </tr>
    </thead>
    <tbody>
      {#each page as row, r (r)}
        <tr>
          {#each columns as column, c (c)}
            <td class={column.look}>
              {#if row[c] === null}<i>null</i>{:else if custom?.column === c}{@render custom.cell(
                  texts[c][r],
                )}{:else}{texts[c][r]}{/if}
            </td>
          {/each}
        </tr>
      {/each}
    </tbody>
  </table>
</div>
<Pager
  {label}
  count={rows.length}
  size={pageSize}
  bind:first={() => first, (first) => (place = { rows, first })}
/>

<style>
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
