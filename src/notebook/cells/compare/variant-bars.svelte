<script lang="ts">
  import { variantColor } from './variant-color';

  interface Row {
    name: string;
    /** Null draws no bar. */
    value: number | null;
    text: string;
    /** All measurements, whose range is drawn. */
    spread?: readonly number[];
    title?: string;
  }

  let { rows, outlined = false }: { rows: Row[]; outlined?: boolean } = $props();

  const most = $derived(
    Math.max(0, ...rows.flatMap(({ value, spread = [] }) => [value ?? 0, ...spread])) || 1,
  );
  const barless = $derived(rows.every(({ value }) => value === null));
  const percent = (value: number): string => `${(100 * Math.max(0, value)) / most}%`;
</script>

<dl>
  {#each rows as { name, value, text, spread = [], title }, index (name)}
    <dt title={name}>{name}</dt>
    <dd {title}>
      {#if barless}
        <span class="text">{text}</span>
      {:else}
        <span class="track" style:--color={variantColor(index)}>
          {#if value !== null}<span class="bar" class:outlined style:width={percent(value)}></span>{/if}
          {#if spread.length > 1}
            {@const least = Math.min(...spread)}
            <span
              class="spread"
              style:left={percent(least)}
              style:width={percent(Math.max(...spread) - least)}
            ></span>
          {/if}
        </span>
        <span class="value">{text}</span>
      {/if}
    </dd>
  {/each}
</dl>

<style>
  dl {
    display: grid;
    grid-template-columns: fit-content(40%) minmax(0, 1fr);
    align-items: center;
    gap: 0.35rem 0.75rem;
    font-size: 0.8125rem;
  }
  dt {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  dd {
    display: flex;
    align-items: center;
  }
  .track {
    position: relative;
    flex: 1;
    height: 1.1rem;
    border-left: 1px solid var(--line-strong);
  }
  .bar {
    position: absolute;
    height: 100%;
    border-radius: 0 3px 3px 0;
    background: var(--color);
  }
  .outlined {
    border: 1.5px dashed var(--color);
    border-left: 0;
    background: color-mix(in srgb, var(--color) 22%, transparent);
  }
  .spread {
    position: absolute;
    top: 25%;
    height: 50%;
    border-inline: 1px solid var(--text);
    background: linear-gradient(var(--text), var(--text)) center / 100% 1px no-repeat;
  }
  .value {
    min-width: 4.6rem;
    font-weight: 500;
    text-align: right;
  }
  .text {
    font-weight: 500;
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
</style>
