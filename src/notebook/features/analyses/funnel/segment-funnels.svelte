<script lang="ts">
  import { t } from '#messages';
  import { formatCount, formatShare } from '../../../common/format';
  import Heatmap from '../../../widgets/heatmap.svelte';
  import Pager from '../../../widgets/pager.svelte';
  import type { Segment } from '../shared/segments';
  import { stepTotals } from './totals';
  import { waitText } from './window';
  import type { Figures } from '../../../widgets/sheet-files';
  import { PERCENT } from '../../../widgets/table-column';

  let {
    segments,
    breakdown,
    unit,
  }: { segments: readonly Segment[]; breakdown: string; unit: 'user' | 'session' } = $props();

  const PAGE_SIZE = 12;

  // A page belongs to one list of segments.
  let first = $derived(segments && 0);
  const units = $derived(unit === 'user' ? t('Users') : t('Sessions'));
  const [entry, ...later] = $derived(stepTotals(segments[0].rows));
  const rows = $derived(
    segments.slice(first, first + PAGE_SIZE).map(({ label, rows }) => {
      const steps = stepTotals(rows);
      const began = steps[0].value;
      const cells = steps.slice(1).map(({ value, medianSeconds }, i) => ({
        value: value / began,
        text:
          medianSeconds === null
            ? formatShare(value / began)
            : t('{share} in {time}', { share: formatShare(value / began), time: waitText(medianSeconds) }),
        hint: t(
          '{unit, select, user {{count, plural, one {# user} other {# users}}} other {{count, plural, one {# session} other {# sessions}}}}, and {lost, number} dropped out since the step before',
          { unit, count: value, lost: steps[i].value - value },
        ),
      }));
      return { label, facts: [formatCount(began)], cells };
    }),
  );

  function figures(): Figures {
    const names = [breakdown, t('Step'), t('Name'), units];
    return {
      columns: [
        ...names.map((name) => ({ name })),
        { name: t('Of step 1'), ...PERCENT },
        { name: t('Median seconds') },
      ],
      rows: segments.flatMap(({ label, rows }) =>
        stepTotals(rows).map((step, i, [began]) => [
          label,
          i + 1,
          step.label,
          step.value,
          step.value / began.value,
          step.medianSeconds,
        ]),
      ),
    };
  }
</script>

<div>
  <Heatmap
    title={t('Conversion and median time to convert, by {breakdown}', { breakdown })}
    corner={{
      label: breakdown,
      definition: t(
        "A {unit, select, user {user} other {session}} is in the segment of their attempt's first action.",
        { unit },
      ),
    }}
    facts={[{ label: units, definition: t('Those who took step 1, {step}.', { step: entry.label }) }]}
    columns={later.map(({ label }) => ({
      label,
      definition: t(
        'The share of the segment that reached {step}, and the median time that they took from step 1.',
        { step: label },
      ),
    }))}
    {rows}
    {figures}
  />
  <Pager label={t('segments')} count={segments.length} size={PAGE_SIZE} bind:first />
</div>
