<script lang="ts">
  import { countOf, formatCount, formatShare, sentenceCase } from '../../../common/format';
  import type { ResultsProps } from '../../../state/analysis-view';
  import { fieldText } from '../../../state/parameters';
  import type { Figure } from '../../../widgets/figure';
  import FigureList from '../../../widgets/figure-list.svelte';
  import Heatmap, { type HeatCell } from '../../../widgets/heatmap.svelte';
  import LineChart from '../../../widgets/line-chart.svelte';
  import Pager from '../../../widgets/pager.svelte';
  import { SERIES_COLORS, type LineSeries } from '../../../widgets/series';
  import { intervalOf, periodLabel, periodTicks } from '../shared/periods';
  import ResultTables from '../shared/result-tables.svelte';
  import { averageOf, cohortsOf, rateOf, type Return } from './cohorts';
  import type { Figures } from '../../../widgets/sheet-files';
  import { PERCENT } from '../../../widgets/table-column';

  let { result }: ResultsProps = $props();

  const PAGE_SIZE = 16;
  const MOST_COLUMNS = 60;
  /** With more columns than these, the heatmap needs the whole width. */
  const BESIDE_CURVES = 9;
  const MILESTONES = { hour: [1, 6, 24], day: [1, 7, 30], week: [1, 2, 4], month: [1, 3, 6] };

  const interval = $derived(intervalOf(result.param, 'week'));
  const [start, back] = $derived(['startEvent', 'returnEvent'].map((key) => fieldText(result.param, key)));
  const cohorts = $derived(cohortsOf(result.tables.retention, result.tables.retention_span[0], interval));
  const average = $derived(averageOf(cohorts));
  const places = $derived(average.map((_, later) => `${sentenceCase(interval)} ${later}`));
  const returned = $derived(back ? `did “${back}”` : 'were active');
  const membership = $derived(
    `Users count in the ${interval} of their first ${start ? `“${start}”` : 'action'} in the log.`,
  );

  let first = $derived(cohorts && 0);
  const page = $derived(cohorts.slice(first, first + PAGE_SIZE));
  const columns = $derived(places.slice(0, MOST_COLUMNS));

  function meaning(later: number): string {
    const when =
      later === 0
        ? `in their first ${interval}`
        : `${countOf(later, interval)} after their first ${interval}`;
    return `The share of users who ${returned} ${when}.`;
  }

  const figures = $derived.by(() => {
    const users = cohorts.reduce((sum, { size }) => sum + size, 0);
    const all: Record<string, Figure> = {
      Users: {
        value: formatCount(users),
        note: `in ${countOf(cohorts.length, 'cohort')}`,
        definition: `${membership} An action with no user counts its session as the user.`,
      },
    };
    for (const later of MILESTONES[interval].filter((later) => later < average.length)) {
      const { users, size, partial } = average[later];
      all[`${places[later]} retention`] = {
        value: `${formatShare(users / size)}${partial ? '*' : ''}`,
        note: `${formatCount(users)} of ${formatCount(size)}`,
        definition: `${meaning(later)} It is over the cohorts for which the log has ${partial ? 'a part' : 'all'} of that ${interval}.`,
      };
    }
    return all;
  });

  function heat(returns: readonly Return[]): HeatCell[] {
    return returns.slice(0, MOST_COLUMNS).map(({ users, size, partial }, later) => ({
      value: users / size,
      text: formatShare(users / size),
      partial,
      hint: `${places[later]}: ${formatCount(users)} of ${countOf(size, 'user')}${partial ? `. The log covers only part of this ${interval}.` : ''}`,
    }));
  }

  const rows = $derived([
    ...(cohorts.length > 1
      ? [{ label: 'Weighted average', summary: true, facts: [figures.Users.value], cells: heat(average) }]
      : []),
    ...page.map(({ period, size, returns }) => ({
      label: periodLabel(period, interval),
      facts: [formatCount(size)],
      cells: heat(returns),
    })),
  ]);
  // The first period is often 100%, and would leave all the others pale.
  const most = $derived(
    Math.max(0, ...rows.flatMap(({ cells }) => cells.slice(1).map(({ value }) => value))) || 1,
  );

  function cohortFigures(): Figures {
    return {
      columns: [{ name: 'Cohort' }, { name: 'Users' }, ...places.map((name) => ({ name, ...PERCENT }))],
      rows: cohorts.map(({ period, size, returns }) => [
        period,
        size,
        ...places.map((_, i) => (returns[i] ? rateOf(returns[i]) : null)),
      ]),
    };
  }

  function curve(
    label: string,
    color: string,
    returns: readonly Return[],
    weight: LineSeries['weight'],
  ): LineSeries {
    return {
      label,
      color,
      weight,
      values: returns.map(rateOf),
      partial: returns.map(({ partial }) => partial),
    };
  }

  const drawn = $derived.by(() => {
    // A cohort with one period has no curve.
    const largest = page
      .filter(({ returns }) => returns.length > 1)
      .sort((a, b) => b.size - a.size)
      .slice(0, SERIES_COLORS.length);
    return page.filter((cohort) => largest.includes(cohort));
  });
  const cohortNames = $derived(
    periodTicks(
      drawn.map(({ period }) => period),
      interval,
    ),
  );
  const curves = $derived([
    curve('Average', 'var(--text)', average, 'strong'),
    ...drawn.map(({ returns }, i) =>
      curve(cohortNames[i].replace('\n', ' '), SERIES_COLORS[i], returns, 'faint'),
    ),
  ]);
  const note = $derived(
    [
      rows.some(({ cells }) => cells.some(({ partial }) => partial)) &&
        `* The log covers only part of this ${interval}. The average leaves it out, if it has others.`,
      places.length > MOST_COLUMNS && `The curves and the table go on to ${places.at(-1)?.toLowerCase()}.`,
    ]
      .filter(Boolean)
      .join(' '),
  );
</script>

{#if cohorts.length === 0}
  <p class="empty">
    <strong>
      {start ? `Nobody did “${start}”` : 'No action passes the filters'}, so there are no cohorts.
    </strong>
    {start ? 'Choose another start event, or widen the filters.' : 'Widen or clear the filters.'}
  </p>
{:else}
  <div class="stack">
    <FigureList {figures} />
    {#if average.length === 1}
      <p class="note">
        Everybody started in the log's last {interval}, so nobody could come back yet. Choose a shorter
        interval, or import a longer log.
      </p>
    {/if}
    <div class="stack" class:beside={columns.length <= BESIDE_CURVES}>
      <div>
        <Heatmap
          title="Users who {returned}, by cohort"
          {note}
          corner={{
            label: 'Cohort',
            definition: `${membership} The first cohort also has all who came before the log began.`,
          }}
          facts={[{ label: 'Users', definition: 'The size of the cohort.' }]}
          columns={columns.map((label, later) => ({ label, definition: meaning(later) }))}
          {rows}
          {most}
          figures={cohortFigures}
        />
        <Pager label="cohorts" count={cohorts.length} size={PAGE_SIZE} bind:first />
      </div>
      <LineChart
        title="Retention curves"
        note={drawn.length === SERIES_COLORS.length && cohorts.length > drawn.length
          ? `All cohorts together, and the ${drawn.length} largest in the heatmap.`
          : undefined}
        {places}
        keys={[...places.keys()]}
        ticks={places.map((_, later) => formatCount(later))}
        series={curves}
        xLabel="{sentenceCase(interval)}s later"
        yLabel="Share of the cohort"
        format={formatShare}
        percent
      />
    </div>
    <ResultTables {result} />
  </div>
{/if}

<style>
  @media (min-width: 1200px) {
    .beside {
      grid-template-columns: minmax(0, 2fr) minmax(0, 1fr);
      column-gap: 2rem;
    }
  }
</style>
