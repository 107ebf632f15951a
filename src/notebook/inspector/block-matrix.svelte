<script lang="ts">
  import { t } from '#messages';
  import type { ShuffleSummary } from '../../engine';
  import { formatBytes, formatItems } from '../common/format';

  let {
    title,
    maps,
    shuffle,
    color,
  }: { title: string; maps: number; shuffle: ShuffleSummary; color: string } = $props();

  const { blockBytes, mapStep, reducerStep, reducers, keyNames } = $derived(shuffle);
  const most = $derived(Math.max(1, ...blockBytes.flat()));

  const size = $derived(formatBytes(shuffle.bytes));

  function blockText(map: number, reducer: number, bytes: number): string {
    const [firstMap, first] = [map * mapStep, reducer * reducerStep];
    const [lastMap, last] = [
      Math.min(firstMap + mapStep, maps) - 1,
      Math.min(first + reducerStep, reducers) - 1,
    ];
    return t('From {source} to {target}: {size}', {
      source:
        firstMap === lastMap
          ? t('map {first}', { first: firstMap })
          : t('maps {first}–{last}', { first: firstMap, last: lastMap }),
      target:
        first === last ? t('reducer {first}', { first }) : t('reducers {first}–{last}', { first, last }),
      size: formatBytes(bytes),
    });
  }
</script>

<figure style:--color={color}>
  <h3>{title}</h3>
  <p class="note">
    {keyNames
      ? t('{rows, plural, one {# row} other {# rows}}, {size}, hashed by {keys}', {
          rows: shuffle.rows,
          size,
          keys: formatItems(keyNames),
        })
      : t('{rows, plural, one {# row} other {# rows}}, {size}', { rows: shuffle.rows, size })}
  </p>
  <div class="matrix">
    <span>{t('{maps, plural, one {# map} other {# maps}}', { maps })}</span>
    <div
      class="cells"
      role="img"
      aria-label={t(
        'Block sizes from {maps, plural, one {# map} other {# maps}} to {reducers, plural, one {# reducer} other {# reducers}}, the largest {size}',
        { maps, reducers, size: formatBytes(most) },
      )}
      style:grid-template-columns="repeat({blockBytes[0]?.length ?? 1}, minmax(0, 1fr))"
    >
      {#each blockBytes as row, m (m)}
        {#each row as bytes, r (r)}
          <i title={blockText(m, r, bytes)} style:--share="{bytes > 0 ? 10 + (90 * bytes) / most : 0}%"></i>
        {/each}
      {/each}
    </div>
    <div class="legend">
      <span>
        {mapStep * reducerStep > 1
          ? t('{reducers, plural, one {# reducer} other {# reducers}}; a cell sums {blocks} blocks', {
              reducers,
              blocks: mapStep * reducerStep,
            })
          : t('{reducers, plural, one {# reducer} other {# reducers}}', { reducers })}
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
