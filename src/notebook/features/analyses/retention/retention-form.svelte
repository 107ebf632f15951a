<script lang="ts">
  import { t } from '#messages';
  import type { FormProps } from '../../../state/analysis-view';
  import FilterForm from '../shared/filter-form.svelte';
  import IntervalButtons from '../shared/interval-buttons.svelte';
  import { logEvents } from '../shared/log-values';
  import { offered } from '../shared/offered.svelte';
  import ParameterSelect from '../shared/parameter-select.svelte';

  let props: FormProps = $props();

  const events = offered(() => props.cell, logEvents);
  const options = $derived(events.current?.map(({ value }) => value) ?? []);
</script>

<div class="toolbar">
  <IntervalButtons {...props} unset="week" />
  <ParameterSelect {...props} key="startEvent" unset={t('Any event')} {options} />
  <ParameterSelect {...props} key="returnEvent" unset={t('Any event')} {options} />
  <FilterForm {...props} />
</div>
