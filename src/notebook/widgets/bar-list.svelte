<script lang="ts" module>
  export interface Bar {
    readonly label: string;
    readonly value: number;
    /** Stands after the value. */
    readonly note?: string;
    /** A larger value to show faintly behind it. */
    readonly of?: number;
    readonly hint?: string;
  }
</script>

<script lang="ts">
  import { formatCount } from '../common/format';

  interface Props {
    label: string;
    bars: readonly Bar[];
    /** The value of a full bar. Lists that share it share a scale. */
    most: number;
    thickness?: string;
    /** One line for each bar, with the labels and the values in columns. */
    dense?: boolean;
  }

  let { label, bars, most, thickness = '0.6rem', dense = false }: Props = $props();

  function length(value = 0): string {
    return `${most > 0 ? (100 * value) / most : 0}%`;
  }
</script>

<ol aria-label={label} class:dense>
  {#each bars as bar, i (i)}
    <li title={bar.hint}>
      <span class="label">{bar.label}</span>
      <b>{formatCount(bar.value)}</b>
      {#if bar.note}<span class="note">{bar.note}</span>{/if}
      <span class="track" style:height={thickness}>
        <span class="before" style:width={length(bar.of)}></span>
        <span class="painted" style:width={length(bar.value)}></span>
      </span>
    </li>
  {/each}
</ol>

<style>
  ol {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.55rem;
    margin: 0;
    padding: 0;
    color: var(--text);
    font-size: 0.8125rem;
  }
  li {
    display: flex;
    flex-wrap: wrap;
    gap: 0.15rem 0.6rem;
  }
  .label {
    flex: 1;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  b {
    font-weight: 600;
  }
  .track {
    position: relative;
    width: 100%;
    border-radius: 2px;
    background: var(--wash);
  }
  .track span {
    position: absolute;
    inset: 0 auto 0 0;
    border-radius: 2px;
    background: var(--accent);
  }
  .dense {
    grid-template-columns: fit-content(40%) minmax(2rem, 1fr) auto auto;
    gap: 0.3rem 0.6rem;
  }
  .dense li {
    display: grid;
    grid-column: 1 / -1;
    grid-template-columns: subgrid;
    align-items: center;
  }
  .dense .track {
    grid-area: 1 / 2;
  }
  .dense b {
    text-align: end;
  }
  .before {
    opacity: 0.2;
  }
</style>
