<script lang="ts">
  import { t } from '#messages';
  import type { Figure } from '../../../host/api';
  import { formatBytes, formatFigure } from '../../common/format';
  import type { Column } from './columns';

  let { column, columns }: { column: Column; columns: readonly Column[] } = $props();

  const all = $derived(columns.map(({ result }) => result?.figures ?? {}));
  const names = $derived([...new Set(all.flatMap((figures) => Object.keys(figures)))]);

  function shown(name: string, value: Figure | undefined): string {
    if (typeof value === 'number')
      return /\bbytes\b|字节/i.test(name) ? formatBytes(value) : formatFigure(value);
    return typeof value === 'boolean' ? (value ? t('yes') : t('no')) : (value ?? '–');
  }

  /** A bar with no other beside it would always be full. */
  function shareOf(name: string, value: Figure | undefined): number {
    const most = Math.max(0, ...all.map(({ [name]: other }) => (typeof other === 'number' ? other : 0)));
    return typeof value === 'number' && most > 0 && all.length > 1 ? Math.max(0, value) / most : 0;
  }
</script>

{#if names.length > 0}
  <div role="group" aria-label={t('Counted figures')}>
    <dl>
      {#each names as name (name)}
        {@const value = column.result?.figures[name]}
        <div style:--share="{100 * shareOf(name, value)}%">
          <dt>{name}</dt>
          <dd>{shown(name, value)}</dd>
        </div>
      {/each}
    </dl>
  </div>
{/if}

<style>
  dl {
    display: grid;
    gap: 2px;
    font-size: 0.8125rem;
  }
  dl div {
    display: flex;
    flex-wrap: wrap;
    justify-content: space-between;
    gap: 0 0.75rem;
    padding: 0.1rem 0.4rem;
    border-radius: 3px;
    background: linear-gradient(
      to right,
      color-mix(in srgb, var(--color) 28%, var(--wash)) var(--share),
      var(--wash) var(--share)
    );
  }
  dd {
    font-weight: 600;
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
</style>
