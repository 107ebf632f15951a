<script lang="ts">
  import { rich, t } from '#messages';
  import { formatCount, formatShare, joinSentences } from '../../../common/format';
  import type { ResultsProps } from '../../../state/analysis-view';
  import { fieldText } from '../../../state/parameters';
  import Definition from '../../../widgets/definition.svelte';
  import type { Figure } from '../../../widgets/figure';
  import FigureList from '../../../widgets/figure-list.svelte';
  import FunnelChart from '../../../widgets/funnel-chart.svelte';
  import ResultTables from '../shared/result-tables.svelte';
  import type { Row } from '../shared/rows';
  import SegmentPicker from '../shared/segment-picker.svelte';
  import { segmentKey, segmentsOf, spreadText, sumOf } from '../shared/segments';
  import DropoutList from './dropout-list.svelte';
  import SegmentFunnels from './segment-funnels.svelte';
  import { stepLabel, stepsOf, unitOfFunnel } from './steps';
  import { atStep, segmentBars, stepTotals } from './totals';
  import { DEFAULT_WINDOW, waitText, windowText } from './window';
  import { choice } from '../../../widgets/choice.svelte';
  import { getReport } from '../../../widgets/report-context';
  import Rich from '../../../widgets/rich.svelte';

  let { result, workspace }: ResultsProps = $props();

  const inReport = getReport() !== undefined;
  const chosenKey = choice('segment');
  /** The last step reached by those who are listed, from 1, or 0 while nobody is. A new result closes the list. */
  let listed = $derived(result && 0);

  const unit = $derived(unitOfFunnel(result.param));
  const within = $derived(windowText(Number(fieldText(result.param, 'window') || DEFAULT_WINDOW)));
  const breakdown = $derived(fieldText(result.param, 'breakdown'));
  const segments = $derived(segmentsOf(result.tables.funnel, (rows) => sumOf(atStep(rows, 1), 'units')));
  const chosen = $derived(segments.find(({ key }) => breakdown && key === chosenKey.value));
  const labels = $derived(stepsOf(result.param.steps).map(stepLabel));
  const steps = $derived(
    stepTotals(shown(result.tables.funnel)).map((step, i) => ({ ...step, label: labels[i] ?? step.label })),
  );
  const pending = $derived(shown(result.tables.funnel_pending));
  const [first, last] = $derived([steps[0], steps[steps.length - 1]]);
  const compared = $derived(!chosen && segments.length > 1);

  function shown(rows: readonly Row[]): readonly Row[] {
    return chosen ? rows.filter((row) => segmentKey(row) === chosen.key) : rows;
  }

  const figures = $derived.by((): Record<string, Figure> => {
    const medians = atStep(shown(result.tables.funnel), steps.length).flatMap(({ median_seconds }) =>
      median_seconds === null ? [] : Number(median_seconds),
    );
    const unknown = medians.length > 1;
    return {
      [t('Conversion')]: {
        value: formatShare(last.value / first.value),
        note: t(
          '{converted, number} of {unit, select, user {{began, plural, one {# user} other {# users}}} other {{began, plural, one {# session} other {# sessions}}}}',
          { converted: last.value, began: first.value, unit },
        ),
        definition: t(
          'The share of {unit, select, user {users} other {sessions}} with step 1 that took all the steps in order, within {within} of it. Each counts once, by the attempt that got furthest.',
          { unit, within },
        ),
      },
      [t('Time to convert')]: {
        value: spreadText(medians, waitText),
        note: unknown ? t("segments' medians") : t('median'),
        definition: joinSentences([
          t('The median time from step 1 to the last step, among those who got there.'),
          unknown && t("Segments' medians cannot be combined, so these are the shortest and the longest."),
        ]),
      },
      [t('Still in their window')]: {
        value: formatCount(sumOf(pending, 'units')),
        note: t('may yet convert'),
        definition: t(
          '{unit, select, user {Users} other {Sessions}} that have not finished, and began no more than {within} before the log ends. They count as dropped out.',
          { unit, within },
        ),
      },
    };
  });

  function title(): string {
    const values = { unit, first: first.label, last: last.label, within };
    if (chosen)
      return t(
        '{unit, select, user {Users} other {Sessions}} from {first} to {last} within {within}, where {breakdown} is {segment}',
        { ...values, breakdown, segment: chosen.label },
      );
    return compared
      ? t(
          '{unit, select, user {Users} other {Sessions}} from {first} to {last} within {within}, by {breakdown}',
          { ...values, breakdown },
        )
      : t('{unit, select, user {Users} other {Sessions}} from {first} to {last} within {within}', values);
  }

  /** A step shows those lost before it. The first has none, and stands for those lost after it. */
  function reachedBefore(index: number): number {
    return Math.max(1, index);
  }
</script>

{#if !first?.value}
  <p class="empty">
    <strong>
      {first
        ? t('No {unit, select, user {user} other {session}} took step 1, {step}.', {
            unit,
            step: first.label,
          })
        : t('No {unit, select, user {user} other {session}} began this funnel.', { unit })}
    </strong>
    {t('Choose another first step, or widen the filters.')}
  </p>
{:else}
  <div class="stack">
    <div class="toolbar">
      <FigureList {figures} />
      {#if breakdown}<SegmentPicker {segments} bind:value={chosenKey.value} />{/if}
    </div>
    <FunnelChart
      title={title()}
      note={steps.length > 1
        ? joinSentences([
            compared
              ? t('A bar is the share of its segment that got this far, and its pale part dropped out.')
              : t('A bar is the share of step 1 that got this far, and its pale part dropped out.'),
            !inReport && t('Click a step to see who.'),
          ])
        : t('A funnel needs a second step.')}
      {steps}
      series={compared ? segmentBars(segments) : undefined}
      height="13rem"
      onselect={steps.length > 1 ? (index) => (listed = reachedBefore(index)) : undefined}
      action={(index) =>
        index === 0
          ? t('List who dropped out after step 1')
          : t('List who dropped out before step {step}', { step: index + 1 })}
    >
      {#snippet details(index)}
        {@const { value, medianSeconds } = steps[index]}
        {@const before = steps[index - 1]?.value}
        {#if before}
          <p class="note">
            <Definition
              text={t(
                '{share} of those who reached step {step} went on to this one within the window. The others dropped out: click to list them.',
                { share: formatShare(value / before), step: index },
              )}
              onclick={() => (listed = index)}
            >
              <Rich
                text={rich('<lost>{count, number} dropped out</lost> ({share})', {
                  count: before - value,
                  share: formatShare(1 - value / before),
                })}
              >
                {#snippet lost(text)}<span class="lost">{text}</span>{/snippet}
              </Rich>
            </Definition>
          </p>
          {#if medianSeconds !== null}
            <p class="note">
              <Definition text={t('The median time from step 1 to this step, among those who reached it.')}>
                {t('{time} from step 1', { time: waitText(medianSeconds) })}
              </Definition>
            </p>
          {/if}
        {/if}
      {/snippet}
    </FunnelChart>
    {#if compared && steps.length > 1}<SegmentFunnels {segments} {breakdown} {unit} />{/if}
    <ResultTables {result} />
  </div>
{/if}

{#if listed}
  <DropoutList
    {workspace}
    {result}
    title={t('Dropped out between {from} and {to}', {
      from: steps[listed - 1].label,
      to: steps[listed].label,
    })}
    rows={atStep(shown(result.tables.funnel_dropout), listed)}
    count={steps[listed - 1].value - steps[listed].value}
    pending={sumOf(atStep(pending, listed), 'units')}
    onclose={() => (listed = 0)}
  />
{/if}

<style>
  .toolbar {
    justify-content: space-between;
  }
  .lost {
    color: var(--danger);
  }
</style>
