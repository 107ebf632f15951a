<script lang="ts">
  import { sentenceCase } from '../../../common/format';
  import type { FormProps } from '../../../state/analysis-view';
  import ChoiceButtons from '../../../widgets/choice-buttons.svelte';
  import { choose } from './choose';
  import { intervalOf, INTERVALS, type Interval } from './periods';

  let { cell, invalid, unset }: FormProps & { unset: Interval } = $props();
</script>

<ChoiceButtons
  label={cell.view.fieldLabels.interval}
  choices={INTERVALS.map((value) => ({ value, label: sentenceCase(value) }))}
  value={invalid.includes('interval') ? undefined : intervalOf(cell.param, unset)}
  onchange={(interval) => choose(cell, 'interval', interval)}
/>
