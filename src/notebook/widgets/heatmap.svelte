<script lang="ts" module>
  export interface HeatCell {
    readonly value: number;
    readonly text: string;
    readonly hint?: string;
    /** Incomplete, and so marked with an asterisk and left without colour. */
    readonly partial?: boolean;
  }

  export interface HeatRow {
    readonly label: string;
    /** One text for each of `facts`. */
    readonly facts?: readonly string[];
    readonly cells: readonly (HeatCell | undefined)[];
    /** Sums up the other rows. */
    readonly summary?: boolean;
  }

  export interface Heading {
    readonly label: string;
    readonly definition?: string;
  }
</script>

<script lang="ts">
  import { t } from '#messages';
  import { joinSentences } from '../common/format';
  import Chart from './chart.svelte';
  import Definition from './definition.svelte';
  import { getReport } from './report-context';
  import { clipped } from './series';
  import type { Figures } from './sheet-files';

  interface Props {
    title: string;
    note?: string;
    /** What a row is. */
    corner: Heading;
    /** Columns without colour, before the others. */
    facts?: readonly Heading[];
    columns: readonly Heading[];
    /** All are drawn, so the caller limits them. */
    rows: readonly HeatRow[];
    /** The value with the deepest colour. By default the largest. */
    most?: number;
    /** For a download: all the rows, and not only those drawn. */
    figures: () => Figures;
  }

  let { title, note, corner, facts = [], columns: allColumns, rows, most, figures }: Props = $props();

  /** Paper does not scroll. */
  const room = getReport() ? 10 : Infinity;
  const columns = $derived(allColumns.slice(0, room));
  const cut = $derived(
    allColumns.length > room &&
      t('The first {shown} of {all} columns.', { shown: room, all: allColumns.length }),
  );

  /** Text keeps its contrast up to this share of the accent, in both themes. */
  const DEEPEST = 55;
  const top = $derived(
    most ?? rows.flatMap(({ cells }) => cells).reduce((a, cell) => Math.max(a, cell?.value ?? 0), 0),
  );

  function paint({ value, partial }: HeatCell): string | undefined {
    const depth = value > 0 && top > 0 ? 5 + (DEEPEST - 5) * Math.min(1, value / top) : 0;
    return partial ? undefined : `color-mix(in srgb, var(--accent) ${depth.toFixed(1)}%, var(--wash))`;
  }
</script>

<Chart {title} note={joinSentences([note, cut])} {figures}>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
  <div class="scroll" role="group" aria-label={title} tabindex="0">
    <table aria-label={title}>
      <thead>
        <tr>
          {#each [corner, ...facts, ...columns] as { label, definition }, c (c)}
            <th scope="col" class:fact={c > 0 && c <= facts.length} class:heat={c > facts.length}>
              <Definition text={definition}>{clipped(label, 28)}</Definition>
            </th>
          {/each}
        </tr>
      </thead>
      <tbody>
        {#each rows as row, r (r)}
          <tr class:summary={row.summary}>
            <th scope="row" title={row.label}>{clipped(row.label, 36)}</th>
            {#each facts.keys() as f (f)}<td class="fact">{row.facts?.[f]}</td>{/each}
            {#each columns.keys() as c (c)}
              {@const cell = row.cells[c]}
              {#if cell}
                <td
                  class="heat painted"
                  class:partial={cell.partial}
                  class:zero={cell.value === 0}
                  style:background={paint(cell)}
                  title={cell.hint}
                >
                  {cell.text}{cell.partial ? '*' : ''}
                </td>
              {:else}
                <td></td>
              {/if}
            {/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
</Chart>

<style>
  .scroll {
    overflow-x: auto;
  }
  table {
    border-collapse: separate;
    border-spacing: 2px;
    color: var(--text);
    white-space: nowrap;
  }
  th,
  td {
    padding: 0.3rem 0.45rem;
    border: 0;
    vertical-align: middle;
  }
  th:first-child,
  .fact {
    width: 1%;
    padding: 0.3rem 0.9rem 0.3rem 0;
  }
  tbody th {
    color: var(--text);
    font-weight: 400;
  }
  .fact {
    text-align: right;
  }
  .heat {
    min-width: 3.4rem;
    border-radius: 3px;
    text-align: center;
  }
  .partial {
    outline: 1px dashed var(--line-strong);
    outline-offset: -1px;
    color: var(--muted);
  }
  .zero {
    color: var(--muted);
  }
  .summary > * {
    font-weight: 600;
  }
  @media (max-width: 640px) {
    table {
      font-size: 0.75rem;
      white-space: normal;
      word-break: keep-all;
    }
    tbody th {
      min-width: 5.5rem;
      overflow-wrap: anywhere;
    }
    tbody th:lang(zh) {
      min-width: 6.5rem;
    }
    .heat {
      min-width: 3rem;
      padding-inline: 0.2rem;
    }
  }
</style>
