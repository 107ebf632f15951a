<!-- The filters, folded under a line that says which are set. An analysis's other `fields` stay in sight. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { SvelteSet } from 'svelte/reactivity';
  import { t } from '#messages';
  import type { FormProps } from '../../../state/analysis-view';
  import { FILTER_FIELDS, isSet, summaryOf, type ParameterField } from './filter-fields';
  import { filledColumns, logColumns } from './log-values';
  import ParameterInput from './parameter-input.svelte';

  interface Props extends FormProps {
    fields?: readonly ParameterField[];
  }

  let { cell, invalid, errorId, fields = FILTER_FIELDS }: Props = $props();

  let open = $state(false);
  /** The columns that have a value, as `table.column`. */
  let served = $state.raw<ReadonlySet<string>>(new Set());
  /** A field that was shown for being set must not vanish while it is emptied and typed anew. */
  const kept = new SvelteSet<string>();

  const { workspace, param } = $derived(cell);
  const filters = $derived(fields.filter(({ key }) => FILTER_FIELDS.some((filter) => filter.key === key)));
  const others = $derived(fields.filter((field) => !filters.includes(field)));
  const set = $derived(filters.filter((field) => isSet(param, field)));
  const shown = $derived(
    filters.filter(
      ({ key, values }) => !values || kept.has(key) || served.has(`${values.table}.${values.column}`),
    ),
  );

  $effect(() => {
    if (filters.some(({ key }) => invalid.includes(key))) open = true;
  });

  $effect(() => {
    for (const { key } of open ? set : []) untrack(() => kept.add(key));
    if (!open) untrack(() => kept.clear());
  });

  // Nothing is read until the filters are unfolded, so the first result waits for none of it.
  $effect(() => {
    if (!open) return;
    let wanted = true;
    const tables = new Set(filters.flatMap(({ values }) => values?.table ?? []));
    const reading = [...tables].map(async (table) =>
      (await filledColumns(workspace, table)).map(({ name }) => `${table}.${name}`),
    );
    void Promise.all(reading).then((names) => wanted && (served = new Set(names.flat())));
    return () => (wanted = false);
  });

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    void cell.execute();
  }
</script>

{#snippet form(chosen: readonly ParameterField[])}
  <form onsubmit={submit} novalidate>
    {#each chosen as field (field.key)}
      <ParameterInput {cell} {invalid} {errorId} {field} />
    {/each}
    <!-- Enter submits a form of several fields only if it has a submit button. -->
    <input type="submit" hidden />
  </form>
{/snippet}

{#if others.length > 0}{@render form(others)}{/if}
<details class="filters" bind:open>
  <summary>
    <h2>{t('Filters:')}</h2>
    {#each set as field (field.key)}
      {@const summary = summaryOf(param, field, logColumns(workspace))}
      <span class="chip" title={summary}>{summary}</span>
    {:else}
      {t('none')}
    {/each}
  </summary>
  {#if open}{@render form(shown)}{/if}
</details>

<style>
  summary {
    line-height: 1.75rem;
  }
  h2 {
    display: inline;
    color: var(--text);
    font-size: 0.8125rem;
  }
  .chip {
    display: inline-block;
    max-width: min(100%, 24rem);
    margin-left: 0.3rem;
    padding: 0 0.55rem;
    overflow: hidden;
    border-radius: 1rem;
    background: color-mix(in srgb, var(--accent) 14%, transparent);
    color: var(--text);
    line-height: 1.5rem;
    text-overflow: ellipsis;
    vertical-align: middle;
    white-space: nowrap;
  }
  form {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(8.25rem, 1fr));
    grid-auto-flow: dense;
    align-items: end;
    gap: 0.6rem;
  }
  details form {
    margin-top: 0.5rem;
  }
</style>
