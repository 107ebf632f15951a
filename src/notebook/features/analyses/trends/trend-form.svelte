<script lang="ts">
  import type { FormProps } from '../../../state/analysis-view';
  import BreakdownSelect from '../shared/breakdown-select.svelte';
  import FilterForm from '../shared/filter-form.svelte';
  import IntervalButtons from '../shared/interval-buttons.svelte';

  let props: FormProps = $props();
</script>

<div class="toolbar">
  <IntervalButtons {...props} unset="day" />
  <BreakdownSelect {...props} />
  <FilterForm {...props} />
</div>
