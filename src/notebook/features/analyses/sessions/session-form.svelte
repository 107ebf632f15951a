<script lang="ts">
  import type { FormProps } from '../../../state/analysis-view';
  import FilterForm from '../shared/filter-form.svelte';
  import { SESSION_FIELDS } from './fields';

  let props: FormProps = $props();
</script>

<FilterForm {...props} fields={SESSION_FIELDS} />
