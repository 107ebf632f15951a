<script lang="ts">
  import type { ShuffleSummary } from '../../engine';
  import { countOf, formatBytes, formatRange } from '../common/format';

  let {
    title,
    maps,
    shuffle,
    color,
  }: { title: string; maps: number; shuffle: ShuffleSummary; color: string } = $props();

  const { blockBytes, mapStep, reducerStep, reducers, keyNames } = $derived(shuffle);
  const most = $derived(Math.max(1, ...blockBytes.flat()));

  function range(noun: string, index: number, step: number, count: number): string {
    return formatRange(noun, index * step, Math.min((index + 1) * step, count));
  }
</script>

<figure style:--color={color}>
  <h3>{title}</h3>
  <p class="note">
    {countOf(shuffle.rows, 'row')}, {formatBytes(shuffle.bytes)}{keyNames
      ? `, hashed by ${keyNames.join(', ')}`
      : ''}
  </p>
  <div class="matrix">
    <span>{countOf(maps, 'map')}</span>
    <div
      class="cells"
      role="img"
      aria-label="Block sizes from {countOf(maps, 'map')} to {countOf(
        reducers,
        'reducer',
      )}, the largest {formatBytes(most)}"
      style:grid-template-columns="repeat({blockBytes[0]?.length ?? 1}, minmax(0, 1fr))"
    >
      {#each blockBytes as row, m (m)}
        {#each row as bytes, r (r)}
          <i
            title="From {range('map', m, mapStep, maps)} to {range(
              'reducer',
              r,
              reducerStep,
              reducers,
            )}: {formatBytes(bytes)}"
            style:--share="{bytes > 0 ? 10 + (90 * bytes) / most : 0}%"
          ></i>
        {/each}
      {/each}
    </div>
    <div class="legend">
      <span>
        {countOf(reducers, 'reducer')}{mapStep * reducerStep > 1
          ? `; a cell sums ${mapStep * reducerStep} blocks`
          : ''}
      </span>
      <span>0 <span class="ramp"></span> {formatBytes(most)}</span>
    </div>
  </div>
</figure>

<style>
  figure {
    margin: 0;
  }
  .matrix {
    display: grid;
    grid-template-columns: 3.2rem minmax(0, 1fr);
    align-items: center;
    gap: 0.25rem 0.5rem;
    margin-top: 0.4rem;
    color: var(--muted);
    font-size: 0.6875rem;
  }
  .cells {
    display: grid;
    grid-auto-rows: 1rem;
    gap: 1px;
  }
  i {
    background: color-mix(in srgb, var(--color) var(--share), var(--wash));
  }
  i:hover {
    outline: 1px solid var(--text);
  }
  .legend {
    display: flex;
    flex-wrap: wrap;
    grid-column: 2;
    justify-content: space-between;
    gap: 0 1rem;
  }
  .ramp {
    display: inline-block;
    width: 3rem;
    height: 0.5rem;
    background: linear-gradient(to right, var(--wash), var(--color));
  }
</style>
