<script lang="ts">
  import { t } from '#messages';
  import { formatCount, formatShare, valueText } from '../../../common/format';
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
    [t('Clicks in the hour')]: formatCount(clicks),
    ...(impressions > 0 && {
      [t('Impressions')]: formatCount(impressions),
      [t('Click-through rate')]: formatShare(clicks / impressions),
    }),
    [t('Banned users')]: formatCount(tables.ad_blacklist.length),
  });
  const cityTable = $derived({
    columns: [
      { name: t('Province') },
      { name: t('City') },
      { name: t('Impressions'), look: 'number' as const },
      { name: t('Clicks'), look: 'number' as const },
      { name: t('Rate'), ...PERCENT },
    ],
    rows: cities.map((c) => [c.province, c.city, c.impressions, c.clicks, c.rate]),
  });
</script>

{#snippet liftButton(userId: string)}
  <button
    class="quiet"
    aria-label={t('Lift the ban on user {userId}', { userId })}
    onclick={once(() => onlift?.(userId))}
  >
    {t('Lift the ban')}
  </button>
{/snippet}

<div class="results">
  <div class="stack">
    <FigureList {figures} />
    {#if points.length > 0}
      <Chart
        title={t("The last hour's clicks")}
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
      <p class="note">{t('There are no clicks in the last hour of events.')}</p>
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
          title={measure === 'rate' ? t('Click-through rate by city') : t('Clicks by city')}
          note={cities.length > CITIES_CHARTED
            ? t('In the same hour, for the {count} with most clicks.', { count: CITIES_CHARTED })
            : t('In the same hour.')}
          draw={(width) => cityChart(charted, measure, width)}
          figures={() => cityTable}
        />
        <Disclosure summary={t('Cities as a table')}>
          <DataTable label={t('Cities')} {...cityTable} />
        </Disclosure>
      </div>
    {/if}
    <div class="stack">
      <div>
        <h3>{t('The blacklist')}</h3>
        <p class="note">
          {#if tables.ad_blacklist.length === 0}
            {t('Nobody is banned.')}
          {:else}
            {t(
              '{count, plural, one {# user} other {# users}} reached the threshold. Their later events are dropped.',
              { count: tables.ad_blacklist.length },
            )}
          {/if}
        </p>
      </div>
      {#if tables.ad_blacklist.length > 0}
        <RawRows label={t('The banned users')}>
          <DataTable
            label={t('Blacklist')}
            columns={[
              { name: t('User') },
              ...(onlift ? [{ name: t('Action'), look: 'action' as const }] : []),
            ]}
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
