<script lang="ts">
  import { t } from '#messages';
  import type { FormProps } from '../../../state/analysis-view';
  import { withField } from '../../../state/parameters';
  import { once } from '../../../widgets/once';
  import FilterForm from '../shared/filter-form.svelte';
  import { pageLabel } from '../shared/page-label';
  import { fitsFlow, flowOf, pagesOf, transitionsOf } from './paths';

  const PAGES_OFFERED = 2000;

  let { cell, invalid, errorId }: FormProps = $props();

  const transitions = $derived(transitionsOf(cell.output?.tables.page_transition ?? []));
  const pages = $derived(pagesOf(transitions).filter(fitsFlow).slice(0, PAGES_OFFERED));
  const picked = $derived(flowOf(cell.param));
  const flow = $derived(flowOf(cell.request.param ?? {}));

  function pick(next: readonly string[]): void {
    cell.param = withField(cell.param, 'targetPageFlow', next.join(','));
  }

  function add(select: HTMLSelectElement): void {
    pick([...flow, select.value]);
    select.value = '';
  }
</script>

<div class="heading">
  <h2>{t('Pages')}</h2>
  {#if picked.length > 0}
    <button class="quiet" onclick={once(() => pick([]))}>{t('Use the most travelled path')}</button>
  {:else}
    <span class="note">{t('The most travelled path, until you pick your own.')}</span>
  {/if}
</div>
<ol aria-label={t('Pages of the flow')}>
  {#each flow as page, i (i)}
    <li>
      <span class="step">
        <select
          aria-label={t('Step {step}', { step: i + 1 })}
          value={page}
          onchange={(event) => pick(flow.with(i, event.currentTarget.value))}
        >
          {#each new Set([...pages, page]) as option (option)}<option value={option}>
              {pageLabel(option)}
            </option>{/each}
        </select>
        <button
          class="quiet"
          aria-label={t('Remove step {step}', { step: i + 1 })}
          onclick={once(() => pick(flow.toSpliced(i, 1)))}
        >
          ×
        </button>
      </span>
      <span class="note" aria-hidden="true">→</span>
    </li>
  {/each}
  <li>
    <select
      aria-label={t('Add a page')}
      disabled={pages.length === 0}
      onchange={(event) => add(event.currentTarget)}
    >
      <option value="">{t('Add a page')}</option>
      {#each pages as page (page)}<option value={page}>{pageLabel(page)}</option>{/each}
    </select>
  </li>
</ol>
<FilterForm {cell} {invalid} {errorId} />

<style>
  .heading,
  ol,
  li {
    display: flex;
    align-items: center;
    gap: 0.4rem;
  }
  .heading {
    flex-wrap: wrap;
    min-height: 1.75rem;
    margin-bottom: -0.35rem;
    row-gap: 0;
  }
  h2 {
    font-size: 0.9375rem;
  }
  ol {
    flex-wrap: wrap;
    margin: 0;
    padding: 0;
  }
  select {
    width: auto;
    max-width: 12rem;
    text-overflow: ellipsis;
  }
  .step {
    display: flex;
    border-radius: 6px;
    background: var(--wash);
  }
  .step select {
    padding-right: 0;
    border-color: transparent;
    background: var(--wash);
  }
</style>
