<script lang="ts">
  import { t } from '#messages';
  import type { FormProps } from '../../../state/analysis-view';
  import { fieldText } from '../../../state/parameters';
  import ChoiceButtons from '../../../widgets/choice-buttons.svelte';
  import { choose } from '../shared/choose';
  import FilterForm from '../shared/filter-form.svelte';

  let props: FormProps = $props();

  const { cell } = $derived(props);
  const given = $derived(fieldText(cell.param, 'days').trim());
  const current = $derived(cell.output?.tables.overview_figure.at(0));
  const days = $derived(given ? Number(given) : current && Number(current.days));
  const choices = $derived([
    ...[...new Set([1, 7, 28, ...(days ? [days] : [])])]
      .sort((a, b) => a - b)
      .map((value) => ({ value, label: t('{count, plural, one {# day} other {# days}}', { count: value }) })),
    { value: 0, label: t('Whole log') },
  ]);
</script>

<div class="toolbar">
  <ChoiceButtons
    label={t('Period')}
    {choices}
    value={days}
    onchange={(value) => choose(cell, 'days', value)}
  />
  <FilterForm {...props} />
</div>
