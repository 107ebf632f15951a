<script lang="ts">
  import { t } from '#messages';
  import type { FormProps } from '../../../state/analysis-view';
  import ChoiceButtons from '../../../widgets/choice-buttons.svelte';
  import BreakdownSelect from '../shared/breakdown-select.svelte';
  import { choose } from '../shared/choose';
  import FilterForm from '../shared/filter-form.svelte';
  import StepList from './step-list.svelte';
  import { unitOfFunnel } from './steps';
  import WindowInput from './window-input.svelte';

  let props: FormProps = $props();

  const { cell, invalid } = $derived(props);
  const UNITS = [
    { value: 'user', label: t('Users') },
    { value: 'session', label: t('Sessions') },
  ];
</script>

<StepList {cell} />
<div class="toolbar">
  <ChoiceButtons
    label={cell.view.fieldLabels.unit}
    choices={UNITS}
    value={invalid.includes('unit') ? undefined : unitOfFunnel(cell.param)}
    onchange={(unit) => choose(cell, 'unit', unit)}
  />
  <WindowInput {...props} />
  <BreakdownSelect {...props} />
  <FilterForm {...props} />
</div>
