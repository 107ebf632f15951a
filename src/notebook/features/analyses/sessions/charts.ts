import * as Plot from '@observablehq/plot';
import { t } from '#messages';
import { formatCount, formatShare, valueText } from '../../../common/format';
import { LOCALE } from '../../../common/language';
import { widthOf } from '../../../widgets/series';
import type { Row } from '../shared/rows';
import { HOUR_MS, hourText, liesInOneDay, type Bucket, type HourCount } from './results';

export const MEASURES = [
  { column: 'click_count', label: t('Clicks'), color: 'var(--accent)' },
  { column: 'order_count', label: t('Orders'), color: 'var(--orders)' },
  { column: 'pay_count', label: t('Payments'), color: 'var(--payments)' },
] as const;

const GRID = { stroke: 'var(--line)', strokeOpacity: 1 };
const BASELINE = { stroke: 'var(--line-strong)' };
const DAY = new Intl.DateTimeFormat(LOCALE, { month: 'short', day: 'numeric', timeZone: 'UTC' });

function wholeTick(value: number): string {
  return Number.isInteger(value) ? formatCount(value) : '';
}

function countAxis(label: string, most: number): Plot.ScaleOptions {
  return {
    label,
    labelArrow: 'none',
    tickSize: 0,
    ticks: Math.min(4, most),
    tickFormat: wholeTick,
    nice: true,
  };
}

function marginFor(most: number): number {
  return 10 + 6.5 * formatCount(most * 1.5).length;
}

export function histogramChart(buckets: readonly Bucket[], label: string, width: number): Element {
  const most = Math.max(...buckets.map((bucket) => bucket.sessions));
  const share = ({ share }: Bucket): string => (share < 0.005 ? '<1%' : `${Math.round(share * 100)}%`);
  const position = { x: 'label', y: 'sessions' };
  return Plot.plot({
    width,
    height: 236,
    marginTop: 32,
    marginRight: 2,
    marginBottom: 50,
    marginLeft: marginFor(most),
    style: { fontSize: width < 400 ? '9.5px' : '11px' },
    x: {
      type: 'band',
      domain: buckets.map((bucket) => bucket.label),
      label,
      tickSize: 0,
      padding: 0.16,
      tickFormat: (text: string) => text.replace(' ', '\n'),
    },
    y: countAxis(t('Sessions'), most),
    marks: [
      Plot.gridY({ ...GRID, ticks: Math.min(4, most) }),
      Plot.barY(buckets, {
        ...position,
        fill: 'var(--accent)',
        ariaLabel: (bucket: Bucket) =>
          t('{label}: {count, plural, one {# session} other {# sessions}}', {
            label: bucket.label,
            count: bucket.sessions,
          }),
      }),
      Plot.ruleY([0], BASELINE),
      Plot.text(buckets, { ...position, filter: 'sessions', text: share, dy: -8, fill: 'var(--text)' }),
      Plot.tip(
        buckets,
        Plot.pointerX({
          ...position,
          title: (bucket: Bucket) =>
            `${bucket.label}\n${t('{count, plural, one {# session} other {# sessions}} ({share})', { count: bucket.sessions, share: formatShare(bucket.share) })}`,
        }),
      ),
    ],
  });
}

export function categoryChart(categories: readonly Row[], labels: readonly string[], width: number): Element {
  const ids = categories.map((row) => valueText(row.category_id));
  const nameOf = (id: string): string => labels[ids.indexOf(id)];
  const bars = categories.flatMap((row, i) =>
    MEASURES.map(({ column, label, color }) => ({
      id: ids[i],
      column,
      label,
      color,
      count: Number(row[column]),
    })),
  );
  type Bar = (typeof bars)[number];
  const most = Math.max(...bars.map((bar) => bar.count));
  const position = { fy: 'id', y: 'label', x: 'count' };
  const describe = (bar: Bar): string =>
    t(
      'Category {name}, {column, select, click_count {clicks} order_count {orders} other {payments}}: {count, number}',
      { name: nameOf(bar.id), column: bar.column, count: bar.count },
    );
  const room = Math.max(14, Math.floor(width / 15));
  const short = (id: string): string => {
    const name = nameOf(id);
    if (name === id) return id.length > 14 ? `${id.slice(0, 6)}…${id.slice(-6)}` : id;
    // A name is often a path, whose end says most.
    return name.length > room ? `…${name.slice(1 - room)}` : name;
  };

  return Plot.plot({
    width,
    height: 40 + 40 * ids.length,
    marginTop: 2,
    marginBottom: 36,
    marginLeft: 34 + Math.max(...ids.map((id) => 6.2 * widthOf(short(id)))),
    marginRight: marginFor(most),
    style: { fontSize: '11px' },
    color: { type: 'identity' },
    fy: { domain: ids, label: t('Category'), tickFormat: short, padding: 0.2, axis: 'left' },
    y: { domain: MEASURES.map((measure) => measure.label), axis: null, padding: 0.14 },
    x: { ...countAxis(t('Count'), most), nice: false, labelAnchor: 'center' },
    marks: [
      Plot.barX(bars, { ...position, fill: 'color', rx2: 2, ariaLabel: describe }),
      Plot.text(bars, {
        ...position,
        text: (bar: Bar) => formatCount(bar.count),
        textAnchor: 'start',
        dx: 4,
        fontSize: 10,
      }),
      Plot.tip(bars, Plot.pointerY({ ...position, title: describe })),
    ],
  });
}

export function sampleChart(hours: readonly HourCount[], timeZone: string, width: number): Element {
  const most = hours.reduce((max, hour) => Math.max(max, hour.sessions), 0);
  const span = ((hours.at(-1)?.hour ?? 0) - hours[0].hour) / HOUR_MS + 1;
  const ofDay = liesInOneDay(hours);
  const tickFormat = (date: Date): string => {
    const [time, day] = [date.toISOString().slice(11, 16), DAY.format(date)];
    if (ofDay) return time;
    return span > 24 * 365 ? `${day}\n${date.getUTCFullYear()}` : span > 96 ? day : `${time}\n${day}`;
  };
  const hourWidth = width / span;
  const position = {
    x1: (count: HourCount): Date => new Date(count.hour),
    x2: (count: HourCount): Date => new Date(count.hour + HOUR_MS),
    y: 'sessions',
  };
  const describe = ({ hour, sessions }: HourCount): string =>
    `${hourText(hour, hours)}\n${t('{count, plural, one {# session} other {# sessions}}', { count: sessions })}`;
  return Plot.plot({
    width,
    height: 210,
    marginTop: 28,
    marginBottom: 50,
    marginLeft: marginFor(most) + 8,
    style: { fontSize: '11px' },
    x: {
      type: 'utc',
      label: ofDay
        ? t('Start of the session, by hour of the day ({timeZone})', { timeZone })
        : t('Start of the session, by hour ({timeZone})', { timeZone }),
      tickFormat,
      labelAnchor: 'center',
      labelArrow: 'none',
      ticks: Math.max(2, Math.min(span > 96 ? span / 24 : span, width / 90)),
    },
    y: countAxis(t('Sampled sessions'), most),
    marks: [
      Plot.gridY({ ...GRID, ticks: Math.min(4, most) }),
      // Over a long range an hour is thinner than a pixel, and only its outline shows.
      Plot.rectY(hours, {
        ...position,
        fill: 'var(--accent)',
        stroke: hourWidth < 1 ? 'var(--accent)' : 'none',
        insetRight: hourWidth > 4 ? 1 : 0,
      }),
      Plot.ruleY([0], BASELINE),
      Plot.tip(hours, Plot.pointerX({ ...position, title: describe })),
    ],
  });
}
