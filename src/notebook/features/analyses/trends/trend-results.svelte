<script lang="ts">
  import { countOf } from '../../../common/format';
  import type { ResultsProps } from '../../../state/analysis-view';
  import { fieldText } from '../../../state/parameters';
  import ChoiceButtons from '../../../widgets/choice-buttons.svelte';
  import DataTable from '../../../widgets/data-table.svelte';
  import FigureList from '../../../widgets/figure-list.svelte';
  import { changeOf, type Change, type Figure } from '../../../widgets/figure';
  import LineChart from '../../../widgets/line-chart.svelte';
  import Notice from '../../../widgets/notice.svelte';
  import { OTHER_COLOR, type LineSeries } from '../../../widgets/series';
  import { intervalOf, periodLabel, periodTicks, rangeLabel } from '../shared/periods';
  import ResultTables from '../shared/result-tables.svelte';
  import SegmentPicker from '../shared/segment-picker.svelte';
  import { spreadText, type Segment } from '../shared/segments';
  import { MEASURES, type Measure } from '../shared/measures';
  import {
    comparisonOf,
    figureOf,
    partialPeriods,
    segmentLines,
    SPANS,
    trendOf,
    valuesOf,
    wholeRange,
    type Range,
  } from './trend';
  import { choice } from '../../../widgets/choice.svelte';
  import { PERCENT } from '../../../widgets/table-column';

  let { result }: ResultsProps = $props();

  const WHOLE_LOG = 'Whole log';
  const measureLabel = choice('measure', MEASURES[0].label);
  const spanLabel = choice('span');
  const segmentKey = choice('segment');

  const rows = $derived(result.tables.trend);
  const interval = $derived(intervalOf(result.param, 'day'));
  const onePeriod = $derived(interval === 'hour' ? 'an hour' : `a ${interval}`);
  const breakdown = $derived(fieldText(result.param, 'breakdown'));
  const trend = $derived(trendOf(rows, result.tables.trend_span[0], interval));
  const priced = $derived(rows.some(({ revenue }) => revenue !== null));
  const measures = $derived(MEASURES.filter(({ column }) => priced || column !== 'revenue'));
  const measure = $derived(measures.find(({ label }) => label === measureLabel.value) ?? measures[0]);
  const chosen = $derived(trend.segments.find(({ key }) => breakdown && key === segmentKey.value));
  const segments = $derived(chosen ? [chosen] : trend.segments);

  const spans = $derived(SPANS[interval].filter(({ value }) => comparisonOf(trend, value)));
  const span = $derived(
    spanLabel.value === WHOLE_LOG
      ? undefined
      : (spans.find(({ label }) => label === spanLabel.value) ?? spans.at(0)),
  );
  const comparison = $derived(span && comparisonOf(trend, span.value));
  const unfair = $derived(
    comparison ? partialPeriods(trend, { from: comparison.before.from, to: comparison.now.to }) : [],
  );

  function rangeText({ from, to }: Range): string {
    return rangeLabel(trend.periods[from], trend.periods[to - 1], interval);
  }

  function compared(
    of: readonly Segment[],
    measure: Measure,
  ): { now: number | null; before: number | null; change?: Change } {
    const now = figureOf(trend, of, measure, comparison?.now ?? wholeRange(trend, measure));
    const before = comparison ? figureOf(trend, of, measure, comparison.before) : null;
    const rate = measure.kind === 'rate';
    const change = changeOf(now, before, { rate, lowerIsBetter: rate });
    // A change against a partial period is neither good nor bad news.
    return {
      now,
      before,
      change: change && unfair.length > 0 ? { text: `${change.text}*`, tone: 'same' } : change,
    };
  }

  function text({ format }: Measure, value: number | null): string {
    return value === null ? '–' : format(value);
  }

  /** Whether the figure is a mean of several periods. */
  function averaged({ kind }: Measure): boolean {
    return kind === 'distinct' && (span?.value ?? trend.periods.length) > 1;
  }

  function tile(measure: Measure): Figure {
    const { definition, kind } = measure;
    const unit = averaged(measure) ? onePeriod : undefined;
    if (kind === 'distinct' && segments.length > 1) {
      const each = segments.flatMap((segment) => compared([segment], measure).now ?? []);
      return {
        value: spreadText(each, measure.format),
        note: `${unit ?? ''} per segment`,
        definition: `${definition} Segments can share users and have no total, so these are the smallest and the largest.`,
      };
    }
    const { now, before, change } = compared(segments, measure);
    return {
      value: text(measure, now),
      unit,
      definition,
      change,
      note: change && `from ${text(measure, before)}`,
    };
  }

  const figures = $derived(Object.fromEntries(measures.map((measure) => [measure.label, tile(measure)])));

  const chart = $derived.by((): { lines: LineSeries[]; leftOut: number } => {
    const { partial } = trend;
    if (segments.length > 1) {
      const { lines, leftOut } = segmentLines(trend, measure);
      return { lines: lines.map((line) => ({ ...line, partial })), leftOut };
    }
    const values = valuesOf(trend, segments, measure);
    const lines: LineSeries[] = [{ label: measure.label, color: 'var(--accent)', values, partial }];
    if (span) {
      lines.push({
        label: span.earlier,
        color: OTHER_COLOR,
        weight: 'faint',
        values: values.map((_, i) => values[i - span.value] ?? null),
        partial: partial.map((_, i) => partial[i - span.value] ?? false),
      });
    }
    return { lines, leftOut: 0 };
  });
  const title = $derived.by(() => {
    const subject = `${measure.label} per ${interval}`;
    if (!breakdown) return subject;
    return segments.length > 1
      ? `${subject}, by ${breakdown}`
      : `${subject}, where ${breakdown} is ${segments[0].label}`;
  });
  const note = $derived(
    [
      comparison && 'The figures above are for the shaded part.',
      chart.leftOut > 0 &&
        `Users do not add up, so ${countOf(chart.leftOut, 'smaller segment')} ${chart.leftOut > 1 ? 'are' : 'is'} only in the table.`,
      trend.partial.includes(true) && `A hollow dot is ${onePeriod} that the log covers only in part.`,
    ]
      .filter(Boolean)
      .join(' '),
  );
  const ranking = $derived(
    trend.segments
      .map((segment) => ({ label: segment.label, ...compared([segment], measure) }))
      .sort((a, b) => (b.now ?? 0) - (a.now ?? 0))
      .map(({ label, now, before, change }) => [label, now, before, change?.text ?? '']),
  );
</script>

{#if rows.length === 0}
  <p class="empty"><strong>No action passes the filters.</strong> Widen or clear them.</p>
{:else}
  <div class="stack">
    <div class="toolbar">
      {#if spans.length > 0}
        <ChoiceButtons
          label="Compare"
          choices={[...spans.toSorted((a, b) => a.value - b.value).map(({ label }) => label), WHOLE_LOG].map(
            (label) => ({ value: label, label }),
          )}
          value={span?.label ?? WHOLE_LOG}
          onchange={(label) => (spanLabel.value = label)}
        />
      {/if}
      {#if breakdown}<SegmentPicker segments={trend.segments} bind:value={segmentKey.value} />{/if}
      <p class="note" role="status">
        <b>{rangeText(comparison?.now ?? { from: 0, to: trend.periods.length })}</b>
        {#if comparison}against {rangeText(comparison.before)}{/if}
      </p>
    </div>
    <FigureList {figures} selected={measure.label} onselect={(label) => (measureLabel.value = label)} />
    {#if unfair.length > 0}
      <Notice tone="warning">
        <p>
          * Not like for like: the log covers only part of
          {unfair
            .map((period) => periodLabel(period, interval).replace('Week', 'the week'))
            .join(' and of ')}.
        </p>
      </Notice>
    {/if}
    <LineChart
      {title}
      {note}
      places={trend.periods.map((period) => periodLabel(period, interval))}
      keys={trend.periods}
      ticks={periodTicks(trend.periods, interval)}
      series={chart.lines}
      band={comparison?.now}
      yLabel={measure.label}
      format={measure.format}
      percent={measure.kind === 'rate'}
      height={300}
    />
    {#if trend.segments.length > 1}
      {@const heading = `${averaged(measure) ? `${measure.label} in an average ${interval}` : measure.label}, by ${breakdown}`}
      {@const format =
        measure.kind === 'rate'
          ? PERCENT.format
          : measure.column === 'revenue'
            ? ({ kind: 'money' } as const)
            : ({ kind: 'number', digits: averaged(measure) ? 1 : 0 } as const)}
      <h3>{heading}</h3>
      <DataTable
        label={heading}
        columns={[
          { name: breakdown, look: 'prose' },
          ...(comparison ? [rangeText(comparison.now), rangeText(comparison.before)] : [WHOLE_LOG]).map(
            (name) => ({ name, look: 'number' as const, format }),
          ),
          ...(comparison ? [{ name: 'Change', look: 'id' as const }] : []),
        ]}
        rows={ranking}
      />
    {/if}
    {#if !priced}
      <p class="note">
        There is no revenue, because the log has no price. If your file has one, import it again and choose
        its column as the price.
      </p>
    {/if}
    <ResultTables {result} />
  </div>
{/if}

<style>
  b {
    color: var(--text);
    font-weight: 600;
  }
</style>
