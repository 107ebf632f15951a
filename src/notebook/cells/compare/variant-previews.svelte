<script lang="ts">
  import { t } from '#messages';
  import type { Preview, VariantResult } from '../../../host/api';
  import DataTable from '../../widgets/data-table.svelte';
  import { resultColumn, type TableColumn } from '../../widgets/table-column';
  import VariantName from './variant-name.svelte';

  let { variants }: { variants: readonly VariantResult[] } = $props();

  function textOf({ rows }: Preview): string | undefined {
    const [only, ...others] = rows.flat();
    return others.length === 0 && typeof only === 'string' && only.includes('\n') ? only : undefined;
  }

  function columnsOf({ columns, rows }: Preview): TableColumn[] {
    const width = Math.max(columns.length, ...rows.map((row) => row.length));
    return Array.from({ length: width }, (_, i) => {
      const name = columns[i] ?? `_${i + 1}`;
      return {
        look: 'prose',
        ...resultColumn(
          name,
          undefined,
          rows.map((row) => row[i]),
        ),
      };
    });
  }
</script>

<div class="previews">
  {#each variants as { name, preview, resultRows }, index (name)}
    {#if preview}
      {@const text = textOf(preview)}
      <div class:wide={text} role="group" aria-label={t('Result of {name}', { name })}>
        <h3><VariantName {name} {index} /></h3>
        {#if text}
          <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
          <pre class="listing" tabindex="0">{text}</pre>
        {:else}
          <DataTable
            download={false}
            label={t('Rows of {name}', { name })}
            columns={columnsOf(preview)}
            rows={preview.rows}
          />
          {#if (resultRows ?? 0) > preview.rows.length}
            <p class="note">
              {t('The first {shown, number} of {all, plural, one {# row} other {# rows}}.', {
                shown: preview.rows.length,
                all: resultRows ?? 0,
              })}
            </p>
          {/if}
        {/if}
      </div>
    {/if}
  {/each}
</div>

<style>
  .previews {
    display: flex;
    flex-wrap: wrap;
    gap: 1rem 2.5rem;
  }
  .previews > div {
    min-width: min(100%, 14rem);
    max-width: 100%;
  }
  .wide {
    width: 100%;
  }
  h3 {
    margin-bottom: 0.35rem;
    font-size: 0.8125rem;
  }
</style>
