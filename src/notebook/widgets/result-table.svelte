<script lang="ts">
  import { t } from '#messages';
  import { widthOf } from './series';
  import type { ResultRows, Row } from './result-rows.svelte';
  import { columnTexts, exactValue, type TableColumn } from './table-column';

  interface Props {
    columns: readonly TableColumn[];
    rows: ResultRows;
    /** Sets the columns' widths, so that they hold still while it scrolls. */
    sample: readonly Row[];
    sortable: boolean;
    /** The index of the top row. */
    first: number;
    visible: number;
  }

  let { columns, rows, sample, sortable, first = $bindable(), visible }: Props = $props();

  const ROW_PIXELS = 30;
  // Firefox lays out nothing taller than about 17 million pixels.
  const MOST_PIXELS = 12_000_000;

  let scroller: HTMLElement;
  let height = $state(0);

  const hidden = $derived(Math.max(0, rows.total - visible));
  const travel = $derived(Math.min(hidden * ROW_PIXELS, MOST_PIXELS));
  const page = $derived(rows.slice(first, visible));
  const texts = $derived(textsOf(page));
  const widths = $derived(textsOf(sample).map((column) => Math.min(40, Math.max(0, ...column.map(widthOf)))));

  function textsOf(some: readonly (Row | undefined)[]): string[][] {
    return columns.map((column, c) =>
      columnTexts(
        column,
        some.map((row) => row?.[c] ?? null),
      ),
    );
  }

  function scrolled(): void {
    const range = scroller.scrollHeight - scroller.clientHeight;
    first = range > 0 ? Math.round(Math.min(1, Math.max(0, scroller.scrollTop / range)) * hidden) : 0;
    rows.look(first, visible);
  }

  function sortBy(column: number): void {
    scroller.scrollTop = first = 0;
    rows.sortBy(column);
  }

  // More rows have arrived, or another result has: the scroll bar moves to where the top row now lies.
  $effect(() => {
    const top = hidden > 0 ? (first / hidden) * travel : 0;
    if (Math.abs(scroller.scrollTop - top) > ROW_PIXELS) scroller.scrollTop = top;
  });
</script>

<!-- The table stays in place, and scrolling the space below it changes which rows it holds. -->
<!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
<div
  bind:this={scroller}
  class="scroll"
  class:tall={hidden > 0}
  role="group"
  aria-label={t('Result')}
  tabindex="0"
  style:height={hidden > 0 ? `${height + 1}px` : undefined}
  onscroll={scrolled}
>
  <table
    aria-label={t('Result')}
    aria-rowcount={rows.partial ? -1 : rows.total + 1}
    bind:offsetHeight={height}
  >
    <thead>
      <tr aria-rowindex={1}>
        {#each columns as column, c (c)}
          {@const order =
            rows.sort?.column === c ? (rows.sort.descending ? 'descending' : 'ascending') : undefined}
          <th scope="col" class={column.look} aria-sort={order}>
            <button
              title={t('Sort by this column')}
              style:min-width="{widths[c]}ch"
              disabled={!sortable}
              onclick={() => sortBy(c)}
            >
              <span>{column.name}</span>
              <small>{column.type}</small>
            </button>
          </th>
        {/each}
      </tr>
    </thead>
    <tbody>
      {#each page as row, r (r)}
        <tr aria-rowindex={first + r + 2}>
          {#each columns as column, c (c)}
            <td class={column.look} title={exactValue(column, row?.[c], texts[c][r])}>
              {#if !row}<i>…</i>{:else if row[c] === null}<i>null</i>{:else}{texts[c][r]}{/if}
            </td>
          {/each}
        </tr>
      {/each}
    </tbody>
  </table>
  <div style:height="{travel}px"></div>
</div>

<style>
  .scroll {
    overflow: auto hidden;
    overflow-anchor: none;
  }
  .tall {
    padding-right: 0.75rem;
    overflow-y: scroll;
    scrollbar-width: thin;
    /* Room for a horizontal scroll bar. */
    box-sizing: content-box;
    padding-bottom: 0.6rem;
  }
  table {
    position: sticky;
    top: 0;
  }
  td {
    white-space: pre;
  }
  .tall td {
    white-space: nowrap;
  }
  .number,
  .id {
    text-align: right;
  }
  button,
  button:disabled {
    width: 100%;
    padding: 0;
    border: 0;
    background: none;
    color: var(--text);
    text-align: inherit;
    opacity: 1;
  }
  button:hover:enabled,
  [aria-sort] button {
    color: var(--accent-text);
  }
  [aria-sort='ascending'] span::after {
    content: ' ↑' / '';
  }
  [aria-sort='descending'] span::after {
    content: ' ↓' / '';
  }
  small {
    display: block;
    font: 11px var(--mono);
  }
  small,
  i {
    color: var(--muted);
  }
</style>
