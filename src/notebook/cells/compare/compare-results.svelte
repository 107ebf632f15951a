<script lang="ts">
  import type { VariantResult } from '../../../host/api';
  import { countOf } from '../../common/format';
  import Disclosure from '../../widgets/disclosure.svelte';
  import Notice from '../../widgets/notice.svelte';
  import GoalList from './goal-list.svelte';
  import OwnFigures from './own-figures.svelte';
  import VariantPreviews from './variant-previews.svelte';
  import VariantRuns from './variant-runs.svelte';

  interface Props {
    variants: readonly VariantResult[];
    verdict?: string;
    passed?: boolean;
    showResults: boolean;
  }

  let { variants, verdict, passed, showResults }: Props = $props();

  const ranTasks = $derived(variants.some(({ events }) => events.some(({ kind }) => kind === 'task')));
  const warnings = $derived(
    variants.flatMap(({ name, warnings }) => warnings.map((text) => ({ name, text }))),
  );
</script>

<div class="card results" role="group" aria-label="Comparison results">
  {#if passed !== undefined}<GoalList variant={variants[variants.length - 1]} {passed} />{/if}
  {#each variants as { name, error, expectedToFail } (name)}
    {#if error}
      <Notice tone={expectedToFail ? 'info' : 'error'}>
        <p><strong>{name} failed{expectedToFail ? ', as expected' : ''}.</strong> {error.message}</p>
      </Notice>
    {/if}
  {/each}
  <OwnFigures {variants} />
  {#if showResults}<VariantPreviews {variants} />{/if}
  {#if verdict && (!showResults || (ranTasks && variants.length > 1))}<p class="verdict" role="status">
      {verdict}
    </p>{/if}
  {#if ranTasks}<VariantRuns {variants} />{/if}
  {#if !showResults && variants.some(({ preview }) => preview)}
    <Disclosure summary="The first rows of each result"><VariantPreviews {variants} /></Disclosure>
  {/if}
  {#if warnings.length > 0}
    <Disclosure summary={countOf(warnings.length, 'warning')}>
      <Notice tone="warning">
        {#each warnings as { name, text }, i (i)}<p><strong>{name}:</strong> {text}</p>{/each}
      </Notice>
    </Disclosure>
  {/if}
</div>

<style>
  .results {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 1.25rem;
    container-type: inline-size;
  }
  .verdict {
    font-family: var(--serif);
    font-size: 1.2rem;
    line-height: 1.35;
    overflow-wrap: anywhere;
  }
</style>
