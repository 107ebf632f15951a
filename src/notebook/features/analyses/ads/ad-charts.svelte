<script lang="ts">
  import { countOf, formatCount, formatShare, valueText } from '../../../common/format';
  import Chart from '../../../widgets/chart.svelte';
  import DataTable from '../../../widgets/data-table.svelte';
  import Disclosure from '../../../widgets/disclosure.svelte';
  import FigureList from '../../../widgets/figure-list.svelte';
  import { once } from '../../../widgets/once';
  import { cityChart, trendChart } from './charts';
  import { citiesOf, leadingAds, OTHER_ADS, sumOf, trendPoints, type AdTables } from './figures';
  import ProvinceTops from './province-tops.svelte';
  import { rowFigures } from '../shared/rows';
  import RawRows from '../../../widgets/raw-rows.svelte';
  import { PERCENT } from '../../../widgets/table-column';

  interface Props {
    tables: AdTables;
    days?: readonly string[];
    onlift?: (userId: string) => Promise<void>;
  }

  let { tables, days, onlift }: Props = $props();

  const CITIES_CHARTED = 12;

  const leaders = $derived(leadingAds(tables.ad_click_trend));
  const points = $derived(trendPoints(tables.ad_click_trend, leaders));
  const cities = $derived(citiesOf(tables.ad_city_window));
  const clicks = $derived(sumOf(tables.ad_city_window, 'click_count'));
  const impressions = $derived(sumOf(tables.ad_city_window, 'impression_count'));
  const measure = $derived(impressions > 0 ? 'rate' : 'clicks');
  const charted = $derived(
    cities
      .filter((city) => city[measure] !== null)
      .slice(0, CITIES_CHARTED)
      .sort((a, b) => Number(b[measure]) - Number(a[measure])),
  );
  const figures = $derived({
    'Clicks in the hour': formatCount(clicks),
    ...(impressions > 0 && {
      Impressions: formatCount(impressions),
      'Click-through rate': formatShare(clicks / impressions),
    }),
    'Banned users': formatCount(tables.ad_blacklist.length),
  });
  const cityTable = $derived({
    columns: [
      { name: 'Province' },
      { name: 'City' },
      { name: 'Impressions', look: 'number' as const },
      { name: 'Clicks', look: 'number' as const },
      { name: 'Rate', ...PERCENT },
    ],
    rows: cities.map((c) => [c.province, c.city, c.impressions, c.clicks, c.rate]),
  });
</script>

{#snippet liftButton(userId: string)}
  <button class="quiet" aria-label="Lift the ban on user {userId}" onclick={once(() => onlift?.(userId))}>
    Lift the ban
  </button>
{/snippet}

<div class="results">
  <div class="stack">
    <FigureList {figures} />
    {#if points.length > 0}
      <Chart
        title="The last hour's clicks"
        draw={(width) => trendChart(points, width)}
        figures={() => rowFigures(tables.ad_click_trend)}
      >
        {#snippet legend()}
          <p class="note legend">
            {#each [...leaders, OTHER_ADS] as { label, color } (label)}
              <span><span class="swatch" style:background={color}></span> {label}</span>
            {/each}
          </p>
        {/snippet}
      </Chart>
    {:else}
      <p class="note">There are no clicks in the last hour of events.</p>
    {/if}
  </div>

  {#if tables.ad_province_top3.length > 0}<ProvinceTops
      rows={tables.ad_province_top3}
      {leaders}
      {days}
    />{/if}

  <div class="pair">
    {#if charted.length > 0}
      <div>
        <Chart
          title={measure === 'rate' ? 'Click-through rate by city' : 'Clicks by city'}
          note="In the same hour{cities.length > CITIES_CHARTED
            ? `, for the ${CITIES_CHARTED} with most clicks`
            : ''}."
          draw={(width) => cityChart(charted, measure, width)}
          figures={() => cityTable}
        />
        <Disclosure summary="Cities as a table">
          <DataTable label="Cities" {...cityTable} />
        </Disclosure>
      </div>
    {/if}
    <div class="stack">
      <div>
        <h3>The blacklist</h3>
        <p class="note">
          {#if tables.ad_blacklist.length === 0}
            Nobody is banned.
          {:else}
            {countOf(tables.ad_blacklist.length, 'user')} reached the threshold. Their later events are dropped.
          {/if}
        </p>
      </div>
      {#if tables.ad_blacklist.length > 0}
        <RawRows label="The banned users">
          <DataTable
            label="Blacklist"
            columns={[{ name: 'User' }, ...(onlift ? [{ name: 'Action', look: 'action' as const }] : [])]}
            rows={tables.ad_blacklist.map(({ user_id }) => Array(onlift ? 2 : 1).fill(valueText(user_id)))}
            custom={onlift && { column: 1, cell: liftButton }}
          />
        </RawRows>
      {/if}
    </div>
  </div>
</div>

<style>
  .results {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 2rem;
  }
  .legend {
    display: flex;
    flex-wrap: wrap;
    gap: 0 1rem;
    overflow-wrap: anywhere;
  }
</style>
