<script lang="ts">
  import { countOf, formatCount, formatShare, sentenceCase } from '../../../common/format';
  import Heatmap from '../../../widgets/heatmap.svelte';
  import Pager from '../../../widgets/pager.svelte';
  import type { Segment } from '../shared/segments';
  import { stepTotals } from './totals';
  import { waitText } from './window';
  import type { Figures } from '../../../widgets/sheet-files';
  import { PERCENT } from '../../../widgets/table-column';

  let { segments, breakdown, unit }: { segments: readonly Segment[]; breakdown: string; unit: string } =
    $props();

  const PAGE_SIZE = 12;

  // A page belongs to one list of segments.
  let first = $derived(segments && 0);
  const [entry, ...later] = $derived(stepTotals(segments[0].rows));
  const rows = $derived(
    segments.slice(first, first + PAGE_SIZE).map(({ label, rows }) => {
      const steps = stepTotals(rows);
      const began = steps[0].value;
      const cells = steps.slice(1).map(({ value, medianSeconds }, i) => ({
        value: value / began,
        text: formatShare(value / began) + (medianSeconds === null ? '' : ` in ${waitText(medianSeconds)}`),
        hint: `${countOf(value, unit)}, and ${formatCount(steps[i].value - value)} dropped out since the step before`,
      }));
      return { label, facts: [formatCount(began)], cells };
    }),
  );

  function figures(): Figures {
    const names = [breakdown, 'Step', 'Name', `${sentenceCase(unit)}s`];
    return {
      columns: [
        ...names.map((name) => ({ name })),
        { name: 'Of step 1', ...PERCENT },
        { name: 'Median seconds' },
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
    title="Conversion and median time to convert, by {breakdown}"
    corner={{ label: breakdown, definition: `A ${unit} is in the segment of their attempt's first action.` }}
    facts={[{ label: `${sentenceCase(unit)}s`, definition: `Those who took step 1, ${entry.label}.` }]}
    columns={later.map(({ label }) => ({
      label,
      definition: `The share of the segment that reached ${label}, and the median time that they took from step 1.`,
    }))}
    {rows}
    {figures}
  />
  <Pager label="segments" count={segments.length} size={PAGE_SIZE} bind:first />
</div>
