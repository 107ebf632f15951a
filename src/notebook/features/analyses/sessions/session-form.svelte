<script lang="ts">
  import type { FormProps } from '../../../state/analysis-view';
  import { FILTER_FIELDS, SAMPLE_FIELDS } from '../../../state/parameters';
  import FilterForm from '../shared/filter-form.svelte';

  let props: FormProps = $props();
</script>

<FilterForm {...props} fields={[...FILTER_FIELDS, ...SAMPLE_FIELDS]} unfolded />
