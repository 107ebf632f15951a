<script lang="ts">
  import { t } from '#messages';
  import type { FormProps } from '../../../state/analysis-view';
  import ChoiceButtons from '../../../widgets/choice-buttons.svelte';
  import { choose } from './choose';
  import { intervalOf, INTERVALS, type Interval } from './periods';

  let { cell, invalid, unset }: FormProps & { unset: Interval } = $props();

  const NAMES: Record<Interval, string> = {
    hour: t('Hour'),
    day: t('Day'),
    week: t('Week'),
    month: t('Month'),
  };
</script>

<ChoiceButtons
  label={cell.view.fieldLabels.interval}
  choices={INTERVALS.map((value) => ({ value, label: NAMES[value] }))}
  value={invalid.includes('interval') ? undefined : intervalOf(cell.param, unset)}
  onchange={(interval) => choose(cell, 'interval', interval)}
/>
