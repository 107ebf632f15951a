<script lang="ts">
  import { t } from '#messages';
  import { formatCount, formatShare, joinSentences } from '../../../common/format';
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
  const places = $derived(
    average.map((_, later) =>
      t('{interval, select, hour {Hour} day {Day} week {Week} other {Month}} {later}', { interval, later }),
    ),
  );
  const membership = $derived(
    start
      ? t(
          'Users count in the {interval, select, hour {hour} day {day} week {week} other {month}} of their first “{start}” in the log.',
          { interval, start },
        )
      : t(
          'Users count in the {interval, select, hour {hour} day {day} week {week} other {month}} of their first action in the log.',
          { interval },
        ),
  );

  let first = $derived(cohorts && 0);
  const page = $derived(cohorts.slice(first, first + PAGE_SIZE));
  const columns = $derived(places.slice(0, MOST_COLUMNS));

  function meaning(later: number): string {
    const when =
      later === 0
        ? t('in their first {interval, select, hour {hour} day {day} week {week} other {month}}', {
            interval,
          })
        : t(
            '{interval, select, hour {{later, plural, one {# hour} other {# hours}} after their first hour} day {{later, plural, one {# day} other {# days}} after their first day} week {{later, plural, one {# week} other {# weeks}} after their first week} other {{later, plural, one {# month} other {# months}} after their first month}}',
            { interval, later },
          );
    return back
      ? t('The share of users who did “{back}” {when}.', { back, when })
      : t('The share of users who were active {when}.', { when });
  }

  const figures = $derived.by(() => {
    const users = cohorts.reduce((sum, { size }) => sum + size, 0);
    const all: Record<string, Figure> = {
      [t('Users')]: {
        value: formatCount(users),
        note: t('in {count, plural, one {# cohort} other {# cohorts}}', { count: cohorts.length }),
        definition: joinSentences([membership, t('An action with no user counts its session as the user.')]),
      },
    };
    for (const later of MILESTONES[interval].filter((later) => later < average.length)) {
      const { users, size, partial } = average[later];
      all[
        t('{interval, select, hour {Hour} day {Day} week {Week} other {Month}} {later} retention', {
          interval,
          later,
        })
      ] = {
        value: `${formatShare(users / size)}${partial ? '*' : ''}`,
        note: t('{users, number} of {size, number}', { users, size }),
        definition: joinSentences([
          meaning(later),
          partial
            ? t(
                'It is over the cohorts for which the log has a part of that {interval, select, hour {hour} day {day} week {week} other {month}}.',
                { interval },
              )
            : t(
                'It is over the cohorts for which the log has all of that {interval, select, hour {hour} day {day} week {week} other {month}}.',
                { interval },
              ),
        ]),
      };
    }
    return all;
  });

  function heat(returns: readonly Return[]): HeatCell[] {
    return returns.slice(0, MOST_COLUMNS).map(({ users, size, partial }, later) => ({
      value: users / size,
      text: formatShare(users / size),
      partial,
      hint: partial
        ? t(
            '{place}: {users, number} of {size, plural, one {# user} other {# users}}. The log covers only part of this {interval, select, hour {hour} day {day} week {week} other {month}}.',
            { place: places[later], users, size, interval },
          )
        : t('{place}: {users, number} of {size, plural, one {# user} other {# users}}', {
            place: places[later],
            users,
            size,
          }),
    }));
  }

  const rows = $derived([
    ...(cohorts.length > 1
      ? [
          {
            label: t('Weighted average'),
            summary: true,
            facts: [figures[t('Users')].value],
            cells: heat(average),
          },
        ]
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
      columns: [{ name: t('Cohort') }, { name: t('Users') }, ...places.map((name) => ({ name, ...PERCENT }))],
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
    curve(t('Average'), 'var(--text)', average, 'strong'),
    ...drawn.map(({ returns }, i) =>
      curve(cohortNames[i].replace('\n', ' '), SERIES_COLORS[i], returns, 'faint'),
    ),
  ]);
  const note = $derived(
    joinSentences([
      rows.some(({ cells }) => cells.some(({ partial }) => partial)) &&
        t(
          '* The log covers only part of this {interval, select, hour {hour} day {day} week {week} other {month}}. The average leaves it out, if it has others.',
          { interval },
        ),
      places.length > MOST_COLUMNS &&
        t(
          'The curves and the table go on to {interval, select, hour {hour} day {day} week {week} other {month}} {last}.',
          { interval, last: places.length - 1 },
        ),
    ]),
  );
</script>

{#if cohorts.length === 0}
  <p class="empty">
    <strong>
      {start
        ? t('Nobody did “{start}”, so there are no cohorts.', { start })
        : t('No action passes the filters, so there are no cohorts.')}
    </strong>
    {start ? t('Choose another start event, or widen the filters.') : t('Widen or clear the filters.')}
  </p>
{:else}
  <div class="stack">
    <FigureList {figures} />
    {#if average.length === 1}
      <p class="note">
        {t(
          "Everybody started in the log's last {interval, select, hour {hour} day {day} week {week} other {month}}, so nobody could come back yet. Choose a shorter interval, or import a longer log.",
          { interval },
        )}
      </p>
    {/if}
    <div class="stack" class:beside={columns.length <= BESIDE_CURVES}>
      <div>
        <Heatmap
          title={back
            ? t('Users who did “{back}”, by cohort', { back })
            : t('Users who were active, by cohort')}
          {note}
          corner={{
            label: t('Cohort'),
            definition: joinSentences([
              membership,
              t('The first cohort also has all who came before the log began.'),
            ]),
          }}
          facts={[{ label: t('Users'), definition: t('The size of the cohort.') }]}
          columns={columns.map((label, later) => ({ label, definition: meaning(later) }))}
          {rows}
          {most}
          figures={cohortFigures}
        />
        <Pager label={t('cohorts')} count={cohorts.length} size={PAGE_SIZE} bind:first />
      </div>
      <LineChart
        title={t('Retention curves')}
        note={drawn.length === SERIES_COLORS.length && cohorts.length > drawn.length
          ? t('All cohorts together, and the {count} largest in the heatmap.', { count: drawn.length })
          : undefined}
        {places}
        keys={[...places.keys()]}
        ticks={places.map((_, later) => formatCount(later))}
        series={curves}
        xLabel={t('{interval, select, hour {Hours} day {Days} week {Weeks} other {Months}} later', {
          interval,
        })}
        yLabel={t('Share of the cohort')}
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
