import * as Plot from '@observablehq/plot';
import { t } from '#messages';
import type { StreamStatus } from '../../../../host/api';
import { formatCount, formatDuration, formatShare } from '../../../common/format';
import { clipped, widthOf } from '../../../widgets/series';
import { MINUTE_MS, type City, type TrendPoint } from './figures';

type BatchProgress = StreamStatus['batches'][number];

const GRID = { stroke: 'var(--line)', strokeOpacity: 1, ticks: 4 };
const BASELINE = { stroke: 'var(--line-strong)' };
const STYLE = { fontSize: '11px' };
/** A young stream has a minute or two, which would be slivers on an axis of the whole hour. */
const FEWEST_MINUTES = 15;
const FEWEST_BATCHES = 12;

function countAxis(label: string): Plot.ScaleOptions {
  const tickFormat = (value: number): string => (Number.isInteger(value) ? formatCount(value) : '');
  return { label, labelArrow: 'none', tickSize: 0, ticks: 4, tickFormat, nice: true, zero: true };
}

function minuteText(minute: number): string {
  return new Date(minute).toISOString().slice(0, 16).replace('T', ' ');
}

export function trendChart(points: readonly TrendPoint[], width: number): Element {
  const end = Math.max(...points.map(({ minute }) => minute)) + MINUTE_MS;
  const start = Math.min(...points.map(({ minute }) => minute));
  const describe = ({ minute, label, clicks }: TrendPoint): string =>
    `${minuteText(minute)}\n${t('{label}: {clicks, plural, one {# click} other {# clicks}}', { label, clicks })}`;
  const position = {
    x1: ({ minute }: TrendPoint): Date => new Date(minute),
    x2: ({ minute }: TrendPoint): Date => new Date(minute + MINUTE_MS),
    y: 'clicks',
  };
  return Plot.plot({
    width,
    height: 220,
    marginTop: 28,
    marginRight: 8,
    marginBottom: 38,
    marginLeft: 52,
    style: STYLE,
    color: { type: 'identity' },
    x: {
      type: 'utc',
      domain: [start, Math.max(end, start + FEWEST_MINUTES * MINUTE_MS)],
      label: t('Event time, up to {time}', { time: minuteText(end - MINUTE_MS) }),
      labelAnchor: 'center',
      labelArrow: 'none',
      tickFormat: '%H:%M',
      ticks: width < 500 ? 4 : 6,
    },
    y: countAxis(t('Clicks a minute')),
    marks: [
      Plot.gridY(GRID),
      Plot.rectY(points, { ...position, fill: 'color', insetRight: 1, title: describe, tip: true }),
      Plot.ruleY([0], BASELINE),
    ],
  });
}

/** A log without impressions has no rates, and shows its clicks. */
export function cityChart(cities: readonly City[], measure: 'rate' | 'clicks', width: number): Element {
  const short = (label: string): string => clipped(label, 18);
  const text = ({ rate, clicks }: City): string =>
    measure === 'rate' && rate !== null ? formatShare(rate) : formatCount(clicks);
  const describe = (city: City): string =>
    `${city.label}\n${t('{clicks, plural, one {# click} other {# clicks}}, {impressions, plural, one {# impression} other {# impressions}}', { clicks: city.clicks, impressions: city.impressions })}`;
  const position = { y: 'label', x: measure };
  return Plot.plot({
    width,
    height: 40 + 24 * cities.length,
    marginTop: 2,
    marginRight: 48,
    marginBottom: 36,
    marginLeft: 14 + 6.5 * Math.max(...cities.map(({ label }) => widthOf(short(label)))),
    style: STYLE,
    y: {
      type: 'band',
      domain: cities.map(({ label }) => label),
      label: null,
      tickSize: 0,
      tickFormat: short,
      padding: 0.3,
    },
    x: {
      ...countAxis(measure === 'rate' ? t('Clicks per impression') : t('Clicks')),
      ...(measure === 'rate' && { tickFormat: '~%' }),
      nice: false,
      labelAnchor: 'center',
    },
    marks: [
      Plot.barX(cities, { ...position, fill: 'var(--accent)', rx2: 2, ariaLabel: describe }),
      Plot.text(cities, { ...position, text, textAnchor: 'start', dx: 4, fill: 'var(--text)' }),
      Plot.tip(cities, Plot.pointerY({ ...position, title: describe })),
    ],
  });
}

/** Both measures share the axis of batches, so that one chart reads against the other. */
export function batchChart(
  batches: readonly BatchProgress[],
  measure: 'inputRate' | 'processingMs',
  width: number,
): Element {
  const first = batches[0].batchId;
  const ids = Array.from({ length: Math.max(FEWEST_BATCHES, batches.length) }, (_, i) => first + i);
  const every = Math.ceil(ids.length / 6);
  const describe = (batch: BatchProgress): string =>
    t(
      'Batch {id}: {lines, plural, one {# line} other {# lines}} in {duration}\n{rate} a second came in, {backlog, number} left waiting',
      {
        id: batch.batchId,
        lines: batch.lines,
        duration: formatDuration(batch.processingMs),
        rate: formatCount(batch.inputRate),
        backlog: batch.backlog,
      },
    );
  const position = { x: 'batchId', y: measure };
  return Plot.plot({
    width,
    height: 140,
    marginTop: 26,
    marginRight: 4,
    marginBottom: 34,
    marginLeft: 50,
    style: STYLE,
    x: {
      type: 'band',
      domain: ids,
      label: t('Batch'),
      tickSize: 0,
      ticks: ids.filter((_, i) => i % every === 0),
      tickFormat: formatCount,
    },
    y: countAxis(measure === 'inputRate' ? t('Lines a second') : t('Milliseconds')),
    marks: [
      Plot.gridY(GRID),
      Plot.barY(batches, {
        ...position,
        fill: measure === 'inputRate' ? 'var(--accent)' : 'var(--payments)',
      }),
      Plot.ruleY([0], BASELINE),
      Plot.tip(batches, Plot.pointerX({ ...position, title: describe })),
    ],
  });
}
