// The session module's result tables, shaped for the charts.
import { t } from '#messages';
import { groupBy, type Json } from '../../../../engine';
import { valueText } from '../../../common/format';
import type { Row } from '../shared/rows';

export interface Bucket {
  readonly label: string;
  readonly share: number;
  readonly sessions: number;
}

type BucketLabels = readonly (readonly [column: string, label: string])[];

const seconds = (range: string): string => t('{range} s', { range });
const minutes = (range: string): string => t('{range} min', { range });

export const VISIT_BUCKETS: BucketLabels = [
  ['0s', seconds('0')],
  ['1s_3s', seconds('1–3')],
  ['4s_6s', seconds('4–6')],
  ['7s_9s', seconds('7–9')],
  ['10s_30s', seconds('10–30')],
  ['30s_60s', seconds('31–60')],
  ['1m_3m', minutes('1–3')],
  ['3m_10m', minutes('3–10')],
  ['10m_30m', minutes('10–30')],
  ['30m', minutes('>30')],
];

export const STEP_BUCKETS: BucketLabels = [
  ['1_3', '1–3'],
  ['4_6', '4–6'],
  ['7_9', '7–9'],
  ['10_30', '10–30'],
  ['30_60', '31–60'],
  ['60', '>60'],
];

export const HOUR_MS = 3_600_000;

export function histogram(stat: Row, labels: BucketLabels): Bucket[] {
  return labels.map(([column, label]) => {
    const share = Number(stat[column]);
    return { label, share, sessions: Math.round(share * Number(stat.session_count)) };
  });
}

/** The bucket that holds the middle session. */
export function medianBucket(buckets: readonly Bucket[]): Bucket | undefined {
  const half = buckets.reduce((sum, bucket) => sum + bucket.sessions, 0) / 2;
  let seen = 0;
  return buckets.find((bucket) => (seen += bucket.sessions) >= half);
}

/** A timestamp's wall-clock reading as if it were UTC, so that the browser's own zone plays no part. */
function wallClock(timestamp: Json): number {
  return Date.parse(`${valueText(timestamp).replace(' ', 'T')}Z`);
}

export interface HourCount {
  readonly hour: number;
  readonly sessions: number;
}

/** Over more than two weeks a sample has few sessions in any one hour, so the days are laid over each other, on day 0. */
export function sessionsByHour(extract: readonly Row[]): HourCount[] {
  const hours = extract.map((row) => Math.floor(wallClock(row.start_time) / HOUR_MS));
  const long =
    hours.reduce((a, b) => Math.max(a, b), -Infinity) - hours.reduce((a, b) => Math.min(a, b), Infinity) >
    14 * 24;
  return [...groupBy(hours, (hour) => (long ? ((hour % 24) + 24) % 24 : hour) * HOUR_MS)]
    .map(([hour, rows]) => ({ hour, sessions: rows.length }))
    .sort((a, b) => a.hour - b.hour);
}

export function liesInOneDay(hours: readonly HourCount[]): boolean {
  return hours.every(({ hour }) => hour >= 0 && hour < 24 * HOUR_MS);
}

/** Without its day, if the days are laid over each other. */
export function hourText(hour: number, hours: readonly HourCount[]): string {
  return new Date(hour)
    .toISOString()
    .slice(liesInOneDay(hours) ? 11 : 0, 16)
    .replace('T', ' ');
}
