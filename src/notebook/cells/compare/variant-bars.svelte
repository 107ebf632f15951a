<script lang="ts">
  import { t } from '#messages';
  import { formatDuration } from '../../common/format';
  import { variantColor } from './variant-color';

  interface Row {
    name: string;
    /** Null if it failed, and undefined until it has run. */
    ms: number | null | undefined;
  }

  let { rows, outlined = false }: { rows: readonly Row[]; outlined?: boolean } = $props();

  const most = $derived(Math.max(0, ...rows.map(({ ms }) => ms ?? 0)) || 1);
</script>

<dl>
  {#each rows as { name, ms }, index (index)}
    <dt title={name}>{name}</dt>
    <dd>
      <span class="track" style:--color={variantColor(index)}>
        {#if ms}<span class="bar" class:outlined style:width="{(100 * ms) / most}%"></span>{/if}
      </span>
      <span class="value">{ms === null ? t('failed') : ms === undefined ? '–' : formatDuration(ms)}</span>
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
  .value {
    min-width: 4.6rem;
    font-weight: 500;
    text-align: right;
  }
</style>
