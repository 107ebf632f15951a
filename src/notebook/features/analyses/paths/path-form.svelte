<script lang="ts">
  import { t } from '#messages';
  import type { FormProps } from '../../../state/analysis-view';
  import { fieldText } from '../../../state/parameters';
  import { runOnEnter, setParameter } from '../shared/choose';
  import FilterForm from '../shared/filter-form.svelte';
  import { logPages } from '../shared/log-values';
  import { offered } from '../shared/offered.svelte';
  import { pageLabel } from '../shared/page-label';
  import ParameterSelect from '../shared/parameter-select.svelte';
  import ValueInput from '../shared/value-input.svelte';

  let props: FormProps = $props();

  /** With more pages than these, one is typed. */
  const LISTED = 100;
  const DEPTHS = ['1', '2', '3', '4', '', '6', '8', '10', '15', '20'];

  const { cell } = $derived(props);
  const found = offered(() => cell, logPages);
  const pages = $derived(found.current?.map(({ value }) => value) ?? []);
</script>

<div class="toolbar">
  {#if pages.length > LISTED}
    <label class="inline-field">
      {cell.view.fieldLabels.start}
      <ValueInput
        workspace={cell.workspace}
        column="page_id"
        placeholder={t("Each session's first")}
        value={fieldText(cell.param, 'start')}
        oninput={(event) => setParameter(cell, 'start', event.currentTarget.value)}
        onkeydown={(event) => runOnEnter(cell, event)}
      />
    </label>
  {:else}
    <ParameterSelect
      {...props}
      key="start"
      unset={t("Each session's first")}
      options={pages}
      nameOf={pageLabel}
    />
  {/if}
  <ParameterSelect
    {...props}
    key="depth"
    unset={t('{count, plural, one {# step} other {# steps}}', { count: 5 })}
    options={DEPTHS}
    nameOf={(depth) =>
      /^\d+$/.test(depth)
        ? t('{count, plural, one {# step} other {# steps}}', { count: Number(depth) })
        : depth}
  />
  <FilterForm {...props} />
</div>
