// The ads tables, shaped for their charts. The stored analysis and the stream share this.
import { t } from '#messages';
import { groupBy, type Json } from '../../../../engine';
import { valueText } from '../../../common/format';

export type Row = Readonly<Record<string, Json>>;

export type AdTables = Readonly<
  Record<'ad_blacklist' | 'ad_province_top3' | 'ad_click_trend' | 'ad_city_window', readonly Row[]>
>;

/** The key of the choice of a day in the stream's charts. */
export const STREAM_DAY = 'stream-day';
export const MINUTE_MS = 60_000;

const LEADER_COLORS = ['var(--stage-0)', 'var(--stage-1)', 'var(--stage-2)', 'var(--stage-3)'];
export const OTHER_ADS = { label: t('Other ads'), color: 'var(--line-strong)' };

export interface Series {
  readonly label: string;
  readonly color: string;
}

export interface TrendPoint extends Series {
  /** The local minute, read as if it were UTC. */
  readonly minute: number;
  readonly clicks: number;
}

export interface City {
  readonly label: string;
  readonly province: Json;
  readonly city: Json;
  readonly impressions: number;
  readonly clicks: number;
  readonly rate: number | null;
}

export function sumOf(rows: readonly Row[], column: string): number {
  return rows.reduce((sum, row) => sum + Number(row[column]), 0);
}

export function adLabel(row: Row): string {
  return t('Ad {id}', { id: valueText(row.ad_id) });
}

export function placeName(name: Json): string {
  return name === null ? t('Unknown') : valueText(name);
}

/** The most clicked ads. They take their colours by name, so that one keeps its own when it overtakes another. */
export function leadingAds(trend: readonly Row[]): Series[] {
  return [...groupBy(trend, adLabel)]
    .map(([label, rows]) => ({ label, clicks: sumOf(rows, 'click_count') }))
    .sort((a, b) => b.clicks - a.clicks || a.label.localeCompare(b.label))
    .slice(0, LEADER_COLORS.length)
    .sort((a, b) => a.label.localeCompare(b.label, 'en', { numeric: true }))
    .map(({ label }, i) => ({ label, color: LEADER_COLORS[i] }));
}

export function seriesOf(row: Row, leaders: readonly Series[]): Series {
  return leaders.find(({ label }) => label === adLabel(row)) ?? OTHER_ADS;
}

export function trendPoints(trend: readonly Row[], leaders: readonly Series[]): TrendPoint[] {
  return [...leaders, OTHER_ADS].flatMap((series) => {
    const own = trend.filter((row) => seriesOf(row, leaders) === series);
    return [...groupBy(own, (row) => valueText(row.minute))].map(([minute, rows]) => ({
      ...series,
      minute: Date.parse(`${minute.replace(' ', 'T')}Z`),
      clicks: sumOf(rows, 'click_count'),
    }));
  });
}

/** The busiest first. */
export function citiesOf(rows: readonly Row[]): City[] {
  const byName = groupBy(rows, (row) => placeName(row.city));
  return rows
    .map(({ province, city, impression_count, click_count }) => {
      const [impressions, clicks, name] = [Number(impression_count), Number(click_count), placeName(city)];
      const label =
        byName.get(name)?.length === 1
          ? name
          : t('{city}, {province}', { city: name, province: placeName(province) });
      return {
        label,
        province,
        city,
        impressions,
        clicks,
        rate: impressions > 0 ? clicks / impressions : null,
      };
    })
    .sort((a, b) => b.clicks - a.clicks || a.label.localeCompare(b.label));
}
