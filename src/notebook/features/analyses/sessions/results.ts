// The session module's result tables, shaped for the charts.
import type { Json } from '../../../../engine';
import { valueText } from '../../../common/format';
import { groupBy } from '../../../common/group-by';
import { type Row, listText } from '../shared/rows';

export interface Bucket {
  readonly label: string;
  readonly share: number;
  readonly sessions: number;
}

type BucketLabels = readonly (readonly [column: string, label: string])[];

export const VISIT_BUCKETS: BucketLabels = [
  ['0s', '0 s'],
  ['1s_3s', '1–3 s'],
  ['4s_6s', '4–6 s'],
  ['7s_9s', '7–9 s'],
  ['10s_30s', '10–30 s'],
  ['30s_60s', '31–60 s'],
  ['1m_3m', '1–3 min'],
  ['3m_10m', '3–10 min'],
  ['10m_30m', '10–30 min'],
  ['30m', '>30 min'],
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
export function wallClock(timestamp: Json): number {
  return Date.parse(`${valueText(timestamp).replace(' ', 'T')}Z`);
}

export interface HourCount {
  readonly hour: number;
  readonly sessions: number;
}

export function sessionsByHour(extract: readonly Row[]): HourCount[] {
  return [...groupBy(extract, (row) => Math.floor(wallClock(row.start_time) / HOUR_MS) * HOUR_MS)]
    .map(([hour, rows]) => ({ hour, sessions: rows.length }))
    .sort((a, b) => a.hour - b.hour);
}

export interface Action {
  readonly time: string;
  readonly kind: 'Search' | 'Click' | 'Order' | 'Payment' | 'View';
  readonly page: Json;
  readonly detail: string;
}

export interface ClickStream {
  readonly userId: string;
  readonly durationMs: number;
  readonly steps: readonly Action[];
}

export function clickStream(detail: readonly Row[], sessionId: string): ClickStream {
  const actions = detail
    .filter((row) => row.session_id === sessionId)
    .map((row) => ({ row, time: wallClock(row.action_time) }))
    .sort((a, b) => a.time - b.time || Number(a.row.seq) - Number(b.row.seq));
  return {
    userId: valueText(actions.at(0)?.row.user_id),
    durationMs: (actions.at(-1)?.time ?? 0) - (actions.at(0)?.time ?? 0),
    steps: actions.map(({ row }) => toAction(row)),
  };
}

function toAction(row: Row): Action {
  const goods = (category: Json, product: Json): string =>
    [
      listText(category) && `category ${listText(category)}`,
      listText(product) && `product ${listText(product)}`,
    ]
      .filter(Boolean)
      .join(' · ');
  const all: [Action['kind'], string][] = [
    ['Payment', goods(row.pay_category_ids, row.pay_product_ids)],
    ['Order', goods(row.order_category_ids, row.order_product_ids)],
    ['Click', goods(row.click_category_id, row.click_product_id)],
    ['Search', valueText(row.search_keyword)],
  ];
  const [main, ...others] = all.filter(([, text]) => text !== '');
  const [kind, detail] = main ?? ['View', ''];
  const also = others.map(([other, text]) => `; ${other.toLowerCase()}: ${text}`).join('');
  return { time: valueText(row.action_time), kind, page: row.page_id, detail: detail + also };
}
