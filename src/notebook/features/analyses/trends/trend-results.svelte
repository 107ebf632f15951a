<script lang="ts">
  import { rich, t } from '#messages';
  import { joinSentences } from '../../../common/format';
  import type { ResultsProps } from '../../../state/analysis-view';
  import { fieldText } from '../../../state/parameters';
  import ChoiceButtons from '../../../widgets/choice-buttons.svelte';
  import DataTable from '../../../widgets/data-table.svelte';
  import FigureList from '../../../widgets/figure-list.svelte';
  import { changeOf, type Change, type Figure } from '../../../widgets/figure';
  import LineChart from '../../../widgets/line-chart.svelte';
  import Notice from '../../../widgets/notice.svelte';
  import { OTHER_COLOR, type LineSeries } from '../../../widgets/series';
  import { intervalOf, periodLabel, periodPhrase, periodTicks, rangeLabel } from '../shared/periods';
  import ResultTables from '../shared/result-tables.svelte';
  import SegmentPicker from '../shared/segment-picker.svelte';
  import { spreadText, type Segment } from '../shared/segments';
  import { MEASURES, perInterval, type Measure } from '../shared/measures';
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
  import Rich from '../../../widgets/rich.svelte';

  let { result }: ResultsProps = $props();

  const WHOLE_LOG = { key: 'Whole log', label: t('Whole log') };
  const measureKey = choice('measure', MEASURES[0].key);
  const spanKey = choice('span');
  const segmentKey = choice('segment');

  const rows = $derived(result.tables.trend);
  const interval = $derived(intervalOf(result.param, 'day'));

  const breakdown = $derived(fieldText(result.param, 'breakdown'));
  const trend = $derived(trendOf(rows, result.tables.trend_span[0], interval));
  const priced = $derived(rows.some(({ revenue }) => revenue !== null));
  const measures = $derived(MEASURES.filter(({ column }) => priced || column !== 'revenue'));
  const measure = $derived(measures.find(({ key }) => key === measureKey.value) ?? measures[0]);
  const chosen = $derived(trend.segments.find(({ key }) => breakdown && key === segmentKey.value));
  const segments = $derived(chosen ? [chosen] : trend.segments);

  const spans = $derived(SPANS[interval].filter(({ value }) => comparisonOf(trend, value)));
  const span = $derived(
    spanKey.value === WHOLE_LOG.key
      ? undefined
      : (spans.find(({ key }) => key === spanKey.value) ?? spans.at(0)),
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
    const unit = averaged(measure)
      ? t('{interval, select, hour {an hour} day {a day} week {a week} other {a month}}', { interval })
      : undefined;
    if (kind === 'distinct' && segments.length > 1) {
      const each = segments.flatMap((segment) => compared([segment], measure).now ?? []);
      return {
        value: spreadText(each, measure.format),
        note: unit
          ? t('{interval, select, hour {an hour} day {a day} week {a week} other {a month}} per segment', {
              interval,
            })
          : t('per segment'),
        definition: joinSentences([
          definition,
          t('Segments can share users and have no total, so these are the smallest and the largest.'),
        ]),
      };
    }
    const { now, before, change } = compared(segments, measure);
    return {
      value: text(measure, now),
      unit,
      definition,
      change,
      note: change && t('from {before}', { before: text(measure, before) }),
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
    const subject = perInterval(measure, interval);
    if (!breakdown) return subject;
    return segments.length > 1
      ? t('{subject}, by {breakdown}', { subject, breakdown })
      : t('{subject}, where {breakdown} is {segment}', { subject, breakdown, segment: segments[0].label });
  });
  const note = $derived(
    joinSentences([
      comparison && t('The figures above are for the shaded part.'),
      chart.leftOut > 0 &&
        t(
          'Users do not add up, so {count, plural, one {# smaller segment is} other {# smaller segments are}} only in the table.',
          { count: chart.leftOut },
        ),
      trend.partial.includes(true) &&
        t(
          'A hollow dot is {interval, select, hour {an hour} day {a day} week {a week} other {a month}} that the log covers only in part.',
          { interval },
        ),
    ]),
  );
  function select(label: string): void {
    measureKey.value = measures.find((each) => each.label === label)?.key ?? '';
  }

  const ranking = $derived(
    trend.segments
      .map((segment) => ({ label: segment.label, ...compared([segment], measure) }))
      .sort((a, b) => (b.now ?? 0) - (a.now ?? 0))
      .map(({ label, now, before, change }) => [label, now, before, change?.text ?? '']),
  );
</script>

{#if rows.length === 0}
  <p class="empty"><strong>{t('No action passes the filters.')}</strong> {t('Widen or clear them.')}</p>
{:else}
  <div class="stack">
    <div class="toolbar">
      {#if spans.length > 0}
        <ChoiceButtons
          label={t('Compare')}
          choices={[...spans.toSorted((a, b) => a.value - b.value), WHOLE_LOG].map(({ key, label }) => ({
            value: key,
            label,
          }))}
          value={(span ?? WHOLE_LOG).key}
          onchange={(key) => (spanKey.value = key)}
        />
      {/if}
      {#if breakdown}<SegmentPicker segments={trend.segments} bind:value={segmentKey.value} />{/if}
      <p class="note" role="status">
        {#if comparison}
          <Rich
            text={rich('<b>{now}</b> against {before}', {
              now: rangeText(comparison.now),
              before: rangeText(comparison.before),
            })}
          />
        {:else}
          <b>{rangeText({ from: 0, to: trend.periods.length })}</b>
        {/if}
      </p>
    </div>
    <FigureList {figures} selected={measure.label} onselect={select} />
    {#if unfair.length > 0}
      <Notice tone="warning">
        <p>
          {t('* Not like for like: the log covers only part of {periods}.', {
            periods: unfair
              .map((period) => periodPhrase(period, interval))
              .reduce((a, b) => t('{a} and of {b}', { a, b })),
          })}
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
      {@const subject = averaged(measure)
        ? t('{measure} in an average {interval, select, hour {hour} day {day} week {week} other {month}}', {
            measure: measure.label,
            interval,
          })
        : measure.label}
      {@const heading = t('{subject}, by {breakdown}', { subject, breakdown })}
      {@const format =
        measure.kind === 'rate'
          ? PERCENT.format
          : measure.column === 'revenue'
            ? ({ kind: 'money' } as const)
            : ({ kind: 'number', digits: averaged(measure) ? 1 : 0 } as const)}
      <h3>{heading}</h3>
      <div class="ranking">
        <DataTable
          label={heading}
          columns={[
            { name: breakdown, look: 'prose' },
            ...(comparison
              ? [rangeText(comparison.now), rangeText(comparison.before)]
              : [WHOLE_LOG.label]
            ).map((name) => ({ name, look: 'number' as const, format })),
            ...(comparison ? [{ name: t('Change'), look: 'id' as const }] : []),
          ]}
          rows={ranking}
        />
      </div>
    {/if}
    {#if !priced}
      <p class="note">
        {t(
          'There is no revenue, because the log has no price. If your file has one, import it again and choose its column as the price.',
        )}
      </p>
    {/if}
    <ResultTables {result} />
  </div>
{/if}

<style>
  /* Its headings are ranges of dates, which would push the figures off a phone. */
  .ranking :global(th[scope='col']) {
    white-space: normal;
    word-break: keep-all;
  }
  .ranking :global(td.prose:first-child) {
    min-width: 5rem;
  }
  [role='status'] :global(b) {
    color: var(--text);
    font-weight: 600;
  }
</style>
