<script lang="ts">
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

  const WORDS: Record<string, Record<string, string>> = {
    mark: { sankey: 'Sankey diagram', figures: 'headline figures' },
    aggregate: { avg: 'mean', distinct: 'distinct count' },
    layout: { percent: '100%' },
    sort: { x: 'by name', y: 'largest first', rows: 'as the rows come' },
  };
  const X_LABELS: Partial<Record<Mark, string>> = {
    histogram: 'Values',
    funnel: 'Steps',
    sankey: 'From',
    figures: 'By',
  };
  const SERIES_LABELS = { color: 'Colour', row: 'Rows', to: 'To' };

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
      'Data',
      'from',
      relations.map(({ name }) => name),
      'Choose…',
    )}
    {@render picker('Mark', 'mark', MARKS)}
    {@render picker(
      X_LABELS[spec.mark] ?? 'X',
      'x',
      binned ? numbers : names,
      spec.mark === 'figures' ? 'Nothing' : 'Choose…',
    )}
    {#if spec.interval || columns.some(({ name, type }) => name === spec.x && isTime(type))}
      {@render picker('Count time by', 'interval', INTERVALS, 'As it is')}
    {/if}
    {#if series}{@render picker(
        SERIES_LABELS[series],
        series,
        names,
        series === 'color' ? 'None' : 'Choose…',
      )}{/if}
    {#if binned}
      {@render picker('About how many bins', 'bins', ['10', '20', '50', '100'], 'Automatic')}
    {:else}
      {#each measures.length === 0 || (!oneMeasure && measures.length < measurable.length) ? [...measures, ''] : measures as name, at (at)}
        {@const blank = at > 0 ? (name ? 'Remove' : 'None') : spec.aggregate === 'count' ? 'Rows' : 'Choose…'}
        {@render select(at === 0 ? 'Y' : `Measure ${at + 1}`, name, measurable, blank, (value) =>
          chooseMeasure(at, value),
        )}
      {/each}
      {@render picker('Summarise by', 'aggregate', AGGREGATES, 'Nothing')}
    {/if}
    {#if stacks && (spec.color || measures.length > 1)}{@render picker(
        'Layout',
        'layout',
        LAYOUTS,
        'Automatic',
      )}{/if}
    {#if takesFacets(spec.mark)}{@render picker('A panel for each', 'facet', names, 'None')}{/if}
    <label class="field">
      Title
      <input
        type="text"
        value={spec.title ?? ''}
        placeholder="Automatic"
        oninput={({ currentTarget }) =>
          cell.edit(writeSpec({ ...spec, title: currentTarget.value || undefined }))}
        onchange={({ currentTarget }) => choose('title', currentTarget.value)}
      />
    </label>
  </div>
  {#if isComplete(spec)}
    <Disclosure summary="Order and formats">
      <div class="toolbar">
        {#if !binned && spec.x}{@render picker('Order', 'sort', SORTS, 'Automatic')}{/if}
        {#if spec.facet}{@render picker('Scales of the panels', 'scales', ['own'], 'shared')}{/if}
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
