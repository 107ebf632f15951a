<script lang="ts">
  import { t } from '#messages';
  import type { VariantResult } from '../../../host/api';
  import { wordList } from '../../common/engine-text';
  import Disclosure from '../../widgets/disclosure.svelte';
  import Notice from '../../widgets/notice.svelte';
  import type { Column } from './columns';
  import FigureTable from './figure-table.svelte';
  import PlanDifference from './plan-difference.svelte';
  import TimeProjection from './time-projection.svelte';
  import VariantPreviews from './variant-previews.svelte';

  let { columns, showResults }: { columns: readonly Column[]; showResults: boolean } = $props();

  const ran = $derived(
    columns.filter((column): column is Column & { result: VariantResult } => Boolean(column.result)),
  );
  const variants = $derived(ran.map(({ result }) => result));
  const records = $derived(ran.map((column) => column.records));
  const warnings = $derived(
    variants.flatMap((variant) =>
      wordList(variant, 'warnings').map((text) => ({ name: variant.name, text })),
    ),
  );
</script>

{#if records.some(({ tasks }) => tasks.length > 0)}
  <Disclosure summary={t('More figures, and a projection to more cores')}>
    <div class="stack">
      <FigureTable columns={ran} />
      <TimeProjection {variants} />
    </div>
  </Disclosure>
{/if}
{#if ran.length > 1 && records.some(({ queries }) => queries.length > 0)}
  <Disclosure summary={t('The difference between the plans')}>
    <PlanDifference {variants} {records} />
  </Disclosure>
{/if}
{#if !showResults && variants.some(({ preview }) => preview)}
  <Disclosure summary={t('The first rows of each result')}><VariantPreviews {variants} /></Disclosure>
{/if}
{#if warnings.length > 0}
  <Disclosure summary={t('{count, plural, one {# warning} other {# warnings}}', { count: warnings.length })}>
    <Notice tone="warning">
      {#each warnings as { name, text }, i (i)}<p><strong>{name}:</strong> {text}</p>{/each}
    </Notice>
  </Disclosure>
{/if}
