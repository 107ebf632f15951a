<script lang="ts">
  import { untrack } from 'svelte';
  import { t } from '#messages';
  import { formatCount, joinSentences, valueText } from '../../../common/format';
  import { groupBy } from '../../../../engine';
  import { adLabel, placeName, seriesOf, STREAM_DAY, type Row, type Series } from './figures';
  import Chart from '../../../widgets/chart.svelte';
  import { rowFigures } from '../shared/rows';
  import { choice } from '../../../widgets/choice.svelte';

  interface Props {
    rows: readonly Row[];
    leaders: readonly Series[];
    /** Given if `rows` holds only one day: all the stream's days, newest first. */
    days?: readonly string[];
  }

  let { rows, leaders, days }: Props = $props();

  const SHOWN = 40;
  const picked = choice(untrack(() => days) ? STREAM_DAY : 'day');

  const byDate = $derived(groupBy(rows, (row) => valueText(row.date)));
  const held = $derived([...byDate.keys()].sort().reverse());
  const dates = $derived(days ?? held);
  const date = $derived(byDate.has(picked.value) ? picked.value : held[0]);
  const provinces = $derived(
    [...groupBy(byDate.get(date) ?? [], (row) => row.province)]
      .map(([name, ads]) => ({ name, ads: ads.toSorted((a, b) => Number(a.rank) - Number(b.rank)) }))
      .sort((a, b) => placeName(a.name).localeCompare(placeName(b.name))),
  );
  const most = $derived(provinces.reduce((max, { ads }) => Math.max(max, Number(ads[0].click_count)), 1));
</script>

<Chart
  title={t("Each province's top three ads")}
  note={joinSentences([
    t('Clicks on {date}, on one scale.', { date }),
    provinces.length > SHOWN &&
      t('The first {shown} of {count, plural, one {# province} other {# provinces}}.', {
        shown: SHOWN,
        count: provinces.length,
      }),
  ])}
  figures={() => rowFigures(byDate.get(date) ?? [])}
>
  {#snippet legend()}
    {#if dates.length > 1}
      <select
        aria-label={t('Day')}
        value={date}
        onchange={({ currentTarget }) => (picked.value = currentTarget.value)}
      >
        {#each dates as day (day)}<option>{day}</option>{/each}
      </select>
    {/if}
  {/snippet}
  <div class="provinces">
    {#each provinces.slice(0, SHOWN) as { name, ads } (name)}
      <div>
        <h4>{placeName(name)}</h4>
        <ol>
          {#each ads as ad (ad.rank)}
            <li
              title={t('{label}: {clicks, plural, one {# click} other {# clicks}}', {
                label: adLabel(ad),
                clicks: Number(ad.click_count),
              })}
            >
              <span class="ad">{adLabel(ad)}</span>
              <span
                class="bar painted"
                style:width="{(100 * Number(ad.click_count)) / most}%"
                style:background={seriesOf(ad, leaders).color}
              ></span>
              <span class="count">{formatCount(Number(ad.click_count))}</span>
            </li>
          {/each}
        </ol>
      </div>
    {/each}
  </div>
</Chart>

<style>
  select {
    width: auto;
  }
  .provinces {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(9.5rem, 1fr));
    gap: 1rem 1.5rem;
    margin-top: 0.75rem;
    color: var(--text);
    font-size: 0.75rem;
  }
  h4 {
    padding-bottom: 0.15rem;
    border-bottom: 1px solid var(--line);
    font-size: 0.8125rem;
    font-weight: 500;
    overflow-wrap: anywhere;
  }
  ol {
    margin: 0.25rem 0 0;
    padding: 0;
  }
  li {
    display: grid;
    grid-template-columns: 28% 1fr 28%;
    align-items: center;
    gap: 0.25rem;
    line-height: 1.6;
  }
  .ad {
    overflow: hidden;
    color: var(--muted);
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .bar {
    min-width: 2px;
    height: 0.6rem;
    border-radius: 0 2px 2px 0;
  }
  .count {
    justify-self: end;
  }
</style>
