<script lang="ts">
  import { t } from '#messages';
  import type { VariantResult } from '../../../host/api';
  import { wordField } from '../../common/engine-text';
  import { formatBytes, formatCount } from '../../common/format';
  import { totalOf } from '../../inspector/metrics';
  import { rowsText } from '../../inspector/run-words';
  import type { RunMeasures } from './run-measures';
  import VariantName from './variant-name.svelte';

  let { columns }: { columns: readonly { result: VariantResult; measures: RunMeasures }[] } = $props();

  const reference = $derived(columns.find(({ result }) => result.sameResult !== null)?.result);

  interface Figure {
    label: string;
    definition: string;
    /** The figure, and a remark on it. */
    of: (variant: VariantResult, measures: RunMeasures) => string[];
  }

  const DIFFERENT = t('Different');
  const FIGURES: Figure[] = [
    {
      label: t('Result'),
      definition: t(
        'Against the first variant with a result. Rows may come in any order, and fractions may differ by a billionth.',
      ),
      of(variant): string[] {
        if (variant.resultRows === null) return [variant.error ? t('Failed') : t('None')];
        const rows = rowsText(variant.resultRows);
        if (variant.sameResult === null) return [t('Not compared yet'), rows];
        if (variant === reference) return [t('Reference'), rows];
        return variant.sameResult ? [t('Same'), rows] : [DIFFERENT, wordField(variant, 'difference')];
      },
    },
    {
      label: t('Read'),
      definition: t('From tables, caches and collections.'),
      of: (_, { tasks }) => [
        formatBytes(totalOf(tasks, 'inputBytes')),
        rowsText(totalOf(tasks, 'inputRows')),
      ],
    },
    {
      label: t('Shuffled'),
      definition: t('Written to shuffle blocks.'),
      of: ({ shuffleBytes, shuffleRows }) => [formatBytes(shuffleBytes), rowsText(shuffleRows)],
    },
    {
      label: t('Spilled'),
      definition: t('Written to disk because it did not fit in memory.'),
      of: ({ spillBytes }) => [formatBytes(spillBytes)],
    },
    {
      label: t('Tasks'),
      definition: t('Task attempts in one run.'),
      of: ({ events }) => [
        formatCount(events.filter(({ kind }) => kind === 'task').length),
        t('{count, plural, one {# stage} other {# stages}}', {
          count: events.filter(({ kind }) => kind === 'stage').length,
        }),
      ],
    },
  ];
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div role="group" aria-label={t('Figures')} tabindex="0">
  <table aria-label={t('Figures of each variant')}>
    <thead>
      <tr>
        <th>{t('Variant')}</th>
        {#each FIGURES as { label, definition } (label)}<th class="figure" title={definition}>
            {label}
          </th>{/each}
      </tr>
    </thead>
    <tbody>
      {#each columns as { result: variant, measures }, index (variant.name)}
        <tr>
          <th scope="row"><VariantName name={variant.name} {index} /></th>
          {#each FIGURES as { label, of } (label)}
            {@const [value = '–', remark = ''] = of(variant, measures)}
            <td data-label={label} class="figure" class:differs={value === DIFFERENT}>
              {value} <small>{remark}</small>
            </td>
          {/each}
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  div {
    overflow-x: auto;
  }
  tbody th {
    position: sticky;
    left: 0;
    min-width: 8rem;
    border-color: var(--line);
    background: var(--surface);
  }
  .figure {
    text-align: right;
    white-space: nowrap;
  }
  th[title] {
    cursor: help;
    text-decoration: underline dotted var(--line-strong);
    text-underline-offset: 3px;
  }
  small {
    display: block;
    color: var(--muted);
    font-size: 0.6875rem;
  }
  .differs {
    min-width: 11rem;
    max-width: 20rem;
    color: var(--warning);
    font-weight: 600;
    white-space: normal;
  }
  .differs small {
    font-weight: 400;
  }
  @container (max-width: 34rem) {
    thead {
      display: none;
    }
    tr {
      display: grid;
      grid-template-columns: repeat(3, minmax(0, 1fr));
      gap: 0.4rem 0.5rem;
      padding: 0.6rem 0;
      border-top: 1px solid var(--line);
    }
    tbody th {
      grid-column: 1 / -1;
      font-weight: 600;
    }
    tbody th,
    td.figure {
      min-width: 0;
      padding: 0;
      border: 0;
      text-align: left;
      white-space: normal;
    }
    td::before {
      content: attr(data-label);
      display: block;
      color: var(--muted);
      font-size: 0.6875rem;
      font-weight: 400;
    }
  }
</style>
