<script lang="ts">
  import { t } from '#messages';
  import { CHART_WORDS } from './chart-words';
  import { isNumericType } from '../../common/format';
  import { withEntry } from '../../common/with-entry';
  import {
    AGGREGATES,
    INTERVALS,
    isComplete,
    LAYOUTS,
    MARKS,
    measuresOf,
    seriesKey,
    SORTS,
    takesFacets,
    type ChartSpec,
    type Mark,
  } from '../../document/chart';
  import { isTime } from '../../document/chart-axis';
  import { suggestChart, type Chartable } from '../../document/chart-suggestion';
  import { writeSpec } from '../../document/json-spec';
  import type { ChartCellState } from '../../state/chart-cell-state';
  import Disclosure from '../../widgets/disclosure.svelte';
  import FormatPicker from '../../widgets/format-picker.svelte';

  let { cell, relations }: { cell: ChartCellState; relations: readonly (Chartable & { name: string })[] } =
    $props();

  const WORDS: Partial<Record<keyof ChartSpec, Record<string, string>>> = CHART_WORDS;
  const X_LABELS: Partial<Record<Mark, string>> = {
    histogram: t('Values'),
    funnel: t('Steps'),
    sankey: t('From'),
    figures: t('By'),
  };
  const SERIES_LABELS = { color: t('Colour'), row: t('Rows'), to: t('To') };

  const { spec } = $derived(cell);
  const relationOf = (from?: string): Chartable =>
    relations.find(({ name }) => name === from) ?? { columns: [] };
  const { columns } = $derived(relationOf(spec.from));
  const names = $derived(columns.map(({ name }) => name));
  const numbers = $derived(columns.flatMap(({ name, type }) => (isNumericType(type) ? name : [])));
  const measurable = $derived(spec.aggregate === 'distinct' ? names : numbers);
  const measures = $derived(spec.aggregate === 'count' ? [] : [spec.y ?? []].flat());
  const series = $derived(seriesKey(spec.mark));
  const binned = $derived(spec.mark === 'histogram');
  const oneMeasure = $derived(spec.mark === 'sankey' || (spec.mark === 'funnel' && spec.x !== undefined));
  const stacks = $derived(spec.mark.endsWith('bar') || spec.mark === 'area' || binned);
  const formatted = $derived(
    new Set([
      ...measuresOf(spec).flatMap(({ column }) => column ?? []),
      ...numbers.filter((name) => name === spec.x),
    ]),
  );

  function change(next: ChartSpec): void {
    cell.edit(writeSpec(next));
    if (isComplete(cell.spec)) void cell.execute();
  }

  function choose(key: keyof ChartSpec, value: string): void {
    const { title, from, formats } = spec;
    if (key === 'from')
      return change({ title, from: value || undefined, ...suggestChart(relationOf(value)) });
    const next: ChartSpec = { ...spec, [key]: key === 'bins' && value ? Number(value) : value || undefined };
    if (key === 'x' && !isTime(columns.find(({ name }) => name === value)?.type ?? ''))
      next.interval = undefined;
    // A mark that these columns do not suit gets ones that do.
    const suits =
      isComplete(next) && ![spec.mark, next.mark].some((mark) => mark === 'histogram' || mark === 'figures');
    change(
      key === 'mark' && from && !suits
        ? { title, from, ...suggestChart(relationOf(from), next.mark), formats }
        : next,
    );
  }

  /** An empty name removes the measure. */
  function chooseMeasure(at: number, name: string): void {
    const y = [...new Set(measures.toSpliced(at, 1, name))].filter(Boolean);
    const aggregate = spec.aggregate === 'count' && name ? 'sum' : spec.aggregate;
    change({ ...spec, y: y.length > 1 ? y : y.at(0), aggregate });
  }

  function valuesOf(column: string): (number | null)[] {
    const at = measuresOf(spec).findIndex((measure) => measure.column === column);
    const place = at < 0 ? 0 : at + (spec.x ? 1 : 0);
    return cell.output?.result.rows.map((row) => (row[place] === null ? null : Number(row[place]))) ?? [];
  }
</script>

{#snippet select(
  label: string,
  value: string,
  options: readonly string[],
  blank: string | undefined,
  onchange: (value: string) => void,
  words?: Record<string, string>,
)}
  <label class="field">
    {label}
    <select {value} onchange={({ currentTarget }) => onchange(currentTarget.value)}>
      {#if blank}<option value="">{blank}</option>{/if}
      {#each new Set([...options, value || []].flat()) as option (option)}
        <option value={option}>{words?.[option] ?? option}</option>
      {/each}
    </select>
  </label>
{/snippet}

{#snippet picker(label: string, key: keyof ChartSpec, options: readonly string[], blank?: string)}
  {@render select(label, String(spec[key] ?? ''), options, blank, (value) => choose(key, value), WORDS[key])}
{/snippet}

<div class="stack editing">
  <div class="pickers">
    {@render picker(
      t('Data'),
      'from',
      relations.map(({ name }) => name),
      t('Choose…'),
    )}
    {@render picker(t('Mark'), 'mark', MARKS)}
    {@render picker(
      X_LABELS[spec.mark] ?? 'X',
      'x',
      binned ? numbers : names,
      spec.mark === 'figures' ? t('Nothing') : t('Choose…'),
    )}
    {#if spec.interval || columns.some(({ name, type }) => name === spec.x && isTime(type))}
      {@render picker(t('Count time by'), 'interval', INTERVALS, t('As it is'))}
    {/if}
    {#if series}{@render picker(
        SERIES_LABELS[series],
        series,
        names,
        series === 'color' ? t('None') : t('Choose…'),
      )}{/if}
    {#if binned}
      {@render picker(t('About how many bins'), 'bins', ['10', '20', '50', '100'], t('Automatic'))}
    {:else}
      {#each measures.length === 0 || (!oneMeasure && measures.length < measurable.length) ? [...measures, ''] : measures as name, at (at)}
        {@const blank =
          at > 0 ? (name ? t('Remove') : t('None')) : spec.aggregate === 'count' ? t('Rows') : t('Choose…')}
        {@render select(
          at === 0 ? 'Y' : t('Measure {number}', { number: at + 1 }),
          name,
          measurable,
          blank,
          (value) => chooseMeasure(at, value),
        )}
      {/each}
      {@render picker(t('Summarise by'), 'aggregate', AGGREGATES, t('Nothing'))}
    {/if}
    {#if stacks && (spec.color || measures.length > 1)}{@render picker(
        t('Layout'),
        'layout',
        LAYOUTS,
        t('Automatic'),
      )}{/if}
    {#if takesFacets(spec.mark)}{@render picker(t('A panel for each'), 'facet', names, t('None'))}{/if}
    <label class="field">
      {t('Title')}
      <input
        type="text"
        value={spec.title ?? ''}
        placeholder={t('Automatic')}
        oninput={({ currentTarget }) =>
          cell.edit(writeSpec({ ...spec, title: currentTarget.value || undefined }))}
        onchange={({ currentTarget }) => choose('title', currentTarget.value)}
      />
    </label>
  </div>
  {#if isComplete(spec)}
    <Disclosure summary={t('Order and formats')}>
      <div class="toolbar">
        {#if !binned && spec.x}{@render picker(t('Order'), 'sort', SORTS, t('Automatic'))}{/if}
        {#if spec.facet}{@render picker(t('Scales of the panels'), 'scales', ['own'], t('shared'))}{/if}
        {#each formatted as column (column)}
          <FormatPicker
            {column}
            format={cell.environment.formatOf(column, valuesOf(column))}
            chosen={Object.hasOwn(spec.formats ?? {}, column)}
            onchange={(format) => change({ ...spec, formats: withEntry(spec.formats, column, format) })}
          />
        {/each}
      </div>
    </Disclosure>
  {/if}
</div>

<style>
  .stack {
    gap: 0.4rem;
  }

  .pickers {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(7.5rem, 1fr));
    gap: 0.5rem;
  }
</style>
