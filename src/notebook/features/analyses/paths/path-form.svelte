<script lang="ts">
  import { countOf } from '../../../common/format';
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
        placeholder="Each session's first"
        value={fieldText(cell.param, 'start')}
        oninput={(event) => setParameter(cell, 'start', event.currentTarget.value)}
        onkeydown={(event) => runOnEnter(cell, event)}
      />
    </label>
  {:else}
    <ParameterSelect {...props} key="start" unset="Each session's first" options={pages} nameOf={pageLabel} />
  {/if}
  <ParameterSelect
    {...props}
    key="depth"
    unset="5 steps"
    options={DEPTHS}
    nameOf={(depth) => (/^\d+$/.test(depth) ? countOf(Number(depth), 'step') : depth)}
  />
  <FilterForm {...props} />
</div>
