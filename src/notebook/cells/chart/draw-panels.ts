// Draws a chart's panels with Plot.
import * as Plot from '@observablehq/plot';
import { language } from '../../common/language';
import { formatDate } from '../../common/format';
import { tickFormatter } from '../../common/number-text';
import { clipped, widthOf } from '../../widgets/series';
import { NULL_KEY, timeOf, type ChartData, type Dimension } from './chart-data';
import type { Mark, Panel, Panels } from './panels';

/** Of horizontal bars, and of a heatmap. */
export const MOST_ROWS = 50;
const LEAST_PANEL_WIDTH = 230;
const PANEL_GAP = 16;
const LETTER = 6.3;
const DAY_MS = 86_400_000;
const MOST_FILLED = 400;
const STYLE = { fontSize: '11px' };
const GRID = { stroke: 'var(--line)', strokeOpacity: 1 };

interface Frame {
  readonly data: ChartData;
  readonly x: Dimension;
  readonly panels: Panels;
  readonly width: number;
  /** A drawing without scripts has plain titles in place of tips. */
  readonly tips: boolean;
}

function textWidth(texts: readonly string[]): number {
  return texts.reduce((most, text) => Math.max(most, LETTER * widthOf(text)), 0);
}

function valueAxis({ scale, domain, marks }: Panel, ticks: number): Plot.ScaleOptions & { margin: number } {
  const text = tickFormatter(scale.format, Math.max(-domain[0], domain[1]));
  const whole = marks.every(({ to }) => Number.isInteger(to ?? 0)) && scale.format.kind !== 'percent';
  const count = whole ? Math.min(ticks, domain[1] - domain[0]) : ticks;
  const values = Plot.scale({ y: { domain, nice: count } }).domain ?? domain;
  const margin = 16 + textWidth([...values].map(text));
  return {
    domain,
    nice: count,
    ticks: count,
    tickFormat: text,
    tickSize: 0,
    label: scale.label,
    labelArrow: 'none',
    margin,
  };
}

/** Days or whole numbers that follow each other keep their gaps, so that a missing day shows as one. */
function withGaps({ kind, keys, format }: Dimension): readonly string[] {
  const days = kind === 'time' && keys.every((key) => key.length === 10);
  if (!days && (kind !== 'number' || format.kind === 'plain')) return keys;
  const places = keys.map((key) => (days ? +timeOf(key) / DAY_MS : Number(key)));
  const steps = places.slice(1).map((place, i) => place - places[i]);
  const count = places[places.length - 1] - places[0] + 1;
  const regular = places.every(Number.isInteger) && steps.every((step) => step > 0) && steps.includes(1);
  if (!regular || count > MOST_FILLED || keys.some((key, i) => !days && key !== String(places[i])))
    return keys;
  return Array.from({ length: count }, (_, i) =>
    days ? new Date((places[0] + i) * DAY_MS).toISOString().slice(0, 10) : String(places[0] + i),
  );
}

function bandAxis(x: Dimension, domain: readonly string[], room: number): Plot.ScaleOptions {
  const oneYear = x.kind === 'time' && new Set(domain.map((key) => key.slice(0, 4))).size === 1;
  const day = { day: 'numeric', month: 'short', timeZone: 'UTC' } as const;
  const label = (key: string): string =>
    oneYear && key.length === 10
      ? formatDate(timeOf(key), day)
      : x.label(key).replace(/( \d\d:\d\d):00$/, '$1');
  // Names cannot be inferred from their neighbours, so they are cut short before any is left out.
  const letters = x.kind === 'name' ? Math.max(6, Math.floor(room / domain.length / LETTER) - 1) : 20;
  const text = (key: string): string => clipped(label(key), letters);
  const every = Math.ceil(
    (domain.length * (textWidth(domain.map(text)) + (x.kind === 'name' ? 2 : 10))) / room,
  );
  return {
    domain,
    ticks: domain.filter((_, i) => i % every === 0),
    tickFormat: text,
    tickSize: 0,
    label: x.name,
  };
}

function rowAxis(
  dimension: Dimension,
  width: number,
): Plot.ScaleOptions & { domain: string[]; margin: number } {
  const domain = dimension.keys.slice(0, MOST_ROWS);
  const text = (key: string): string => clipped(dimension.label(key), Math.floor((0.5 * width) / LETTER));
  return { domain, tickFormat: text, tickSize: 0, label: null, margin: 12 + textWidth(domain.map(text)) };
}

function horizontalBars(panel: Panel, { x, panels, width, tips }: Frame): Element {
  const { margin, ...names } = rowAxis(x, width);
  const { grouped, groups } = panels;
  const { margin: end, ...values } = valueAxis(panel, Math.max(2, (width - margin) / 110));
  const marks = panel.marks.filter((mark) => names.domain.includes(mark.x));
  const place = grouped ? { fy: 'x', y: 'group' } : { y: 'x' };
  const labelled = grouped || groups.length === 1;
  const text = (mark: Mark): string => panel.scale.text(mark.to);
  return Plot.plot({
    width,
    height: 45 + names.domain.length * (grouped ? 8 + 13 * Math.min(groups.length, 12) : 24),
    marginTop: 5,
    marginLeft: margin,
    marginRight: labelled ? 10 + textWidth(marks.map(text)) : end / 2,
    marginBottom: 40,
    style: STYLE,
    color: { type: 'identity' },
    x: { ...values, labelAnchor: 'center' },
    ...(grouped
      ? { fy: { ...names, axis: 'left' }, y: { type: 'band', domain: groups, axis: null } }
      : { y: { ...names, type: 'band', padding: 0.2 } }),
    marks: [
      !grouped && Plot.gridX({ ...GRID, ticks: values.ticks as number }),
      Plot.barX(marks, { ...place, x1: 'from', x2: 'to', fill: 'color', title: 'tip', tip: tips }),
      labelled &&
        Plot.text(marks, {
          ...place,
          x: ({ to }: Mark) => Math.max(0, to ?? 0),
          text,
          textAnchor: 'start',
          dx: 4,
        }),
    ].filter((mark) => mark !== false),
  });
}

function heatmap(panel: Panel, { data, x, width, tips }: Frame): Element {
  const { margin, ...rows } = rowAxis(data.series ?? x, width);
  const domain = withGaps(x);
  const marks = panel.marks.filter((mark) => rows.domain.includes(mark.series));
  const text = (mark: Mark): string => panel.scale.text(mark.y);
  const fits = textWidth(marks.map(text)) + 4 < (width - margin) / domain.length;
  const place = { x: 'x', y: 'series' };
  return Plot.plot({
    width,
    height: 45 + 26 * rows.domain.length,
    marginTop: 5,
    marginLeft: margin,
    marginRight: 4,
    marginBottom: 40,
    style: STYLE,
    color: { type: 'identity' },
    x: { ...bandAxis(x, domain, width - margin), type: 'band', padding: 0.04 },
    y: { ...rows, type: 'band', padding: 0.06 },
    marks: [
      Plot.cell(marks, { ...place, fill: 'color', rx: 2, title: 'tip', tip: tips }),
      fits
        ? Plot.text(marks, {
            ...place,
            text,
            fill: ({ deep }: Mark) => (deep ? 'var(--on-accent)' : 'var(--text)'),
            pointerEvents: 'none',
          })
        : undefined,
    ],
  });
}

/** Bars, a histogram, lines, areas or dots. */
function upright(panel: Panel, { data, x, panels, width, tips }: Frame): Element {
  const { mark } = data.spec;
  // The titles of the chart and of its panels name the axes.
  const small = panels.panels.length > 1;
  const unlabelled = small && { label: null };
  const { margin, ...y } = { ...valueAxis(panel, small ? 3 : 5), ...unlabelled };
  const room = width - margin - 20;
  const continuous = mark !== 'bar' && x.kind !== 'name';
  const order = new Map(x.keys.map((key, i) => [key, i]));
  const position = (key: string): Date | number | string =>
    !continuous ? key : x.kind === 'time' ? timeOf(key) : Number(key);
  const marks = panel.marks
    .filter((each) => !continuous || each.x !== NULL_KEY)
    .sort((a, b) =>
      continuous ? +position(a.x) - +position(b.x) : (order.get(a.x) ?? 0) - (order.get(b.x) ?? 0),
    );
  const at = (each: Mark): Date | number | string => position(each.x);
  const tip = { title: 'tip', tip: tips };
  const side = mark === 'bar' && panels.grouped;
  const [ruled, gridded] = [
    Plot.ruleY([0], { stroke: 'var(--line-strong)' }),
    Plot.gridY({ ...GRID, ticks: y.ticks as number }),
  ];
  const lines = { x: at, y: 'to', z: 'group', stroke: 'color', strokeWidth: 2 };
  const dots = { x: at, y: 'to', fill: 'color', ...tip };
  const overlaid = panels.grouped ? { fillOpacity: 0.45 } : {};
  const drawn = {
    bar: () => [
      Plot.barY(marks, {
        ...(side ? { fx: 'x', x: 'group' } : { x: 'x' }),
        y1: 'from',
        y2: 'to',
        fill: 'color',
        ...tip,
      }),
    ],
    histogram: () => {
      const x2 = (each: Mark): number => Number(each.x) + (data.binWidth ?? 1);
      return [
        Plot.rect(marks, {
          x1: at,
          x2,
          y1: 'from',
          y2: 'to',
          fill: 'color',
          insetRight: 0.5,
          ...overlaid,
          ...tip,
        }),
      ];
    },
    line: () => [
      Plot.line(marks, lines),
      Plot.dot(marks, { ...dots, r: 2.5, fillOpacity: room / x.keys.length > 12 ? 1 : 0 }),
    ],
    area: () => [
      Plot.areaY(marks, {
        x: at,
        y1: 'from',
        y2: 'to',
        z: 'group',
        fill: 'color',
        fillOpacity: 0.75,
        ...overlaid,
      }),
      Plot.dot(marks, { ...dots, r: 2.5, fillOpacity: x.keys.length > 1 ? 0 : 1 }),
    ],
    dot: () => [Plot.dot(marks, { ...dots, fillOpacity: 0.8 })],
  }[mark as 'bar' | 'histogram' | 'line' | 'area' | 'dot']();
  const axis = continuous
    ? continuousAxis(x, room, data.binWidth)
    : bandAxis(x, mark === 'bar' ? withGaps(x) : x.keys, room);
  return Plot.plot({
    width,
    height: small ? 150 : 280,
    marginTop: small ? 10 : 26,
    marginLeft: margin,
    marginBottom: (x.kind === 'time' && continuous ? 48 : 40) - (small ? 16 : 0),
    style: STYLE,
    color: { type: 'identity' },
    y,
    ...(side
      ? {
          fx: { ...axis, ...unlabelled, axis: 'bottom', padding: 0.15 },
          x: { type: 'band', domain: panels.groups, axis: null, padding: 0.05 },
        }
      : {
          x: {
            type: continuous ? undefined : mark === 'bar' ? 'band' : 'point',
            ...axis,
            ...unlabelled,
            labelAnchor: 'center',
            labelArrow: 'none',
          },
        }),
    marks: [gridded, mark === 'dot' ? undefined : ruled, ...drawn],
  });
}

/** Labels of two lines, for ticks that are about `step` milliseconds apart. */
function timeTicks(step: number): (time: Date) => string {
  const day = { month: 'short', day: 'numeric' } as const;
  const lines: Intl.DateTimeFormatOptions[] =
    step < DAY_MS
      ? [{ timeStyle: step < 60_000 ? 'medium' : 'short' }, day]
      : [step < 30 * DAY_MS ? day : { month: 'short' }, { year: 'numeric' }];
  return (time) => lines.map((line) => formatDate(time, { ...line, timeZone: 'UTC' })).join('\n');
}

/** All panels share it, whichever places each has. */
function continuousAxis(x: Dimension, room: number, binWidth = 0): Plot.ScaleOptions {
  const keys = x.keys.filter((key) => key !== NULL_KEY);
  const places = keys.map((key) => (x.kind === 'time' ? +timeOf(key) : Number(key))).filter(Number.isFinite);
  const [least, most] = [Math.min, Math.max].map((pick) =>
    places.reduce((a, b) => pick(a, b), places[0] ?? 0),
  );
  const common = {
    label: x.name,
    tickSize: 3,
    inset: 6,
    ticks: Math.max(x.kind === 'time' ? 4 : 2, room / 90),
  };
  if (x.kind === 'time') {
    const days = keys.every((key) => key.length === 10) && keys.length <= common.ticks;
    const ticks = days && { ticks: places.map((place) => new Date(place)), tickFormat: '%b %-d\n%Y' };
    // Plot's own labels are English.
    const labels = language !== 'en' && {
      tickFormat: timeTicks(days ? DAY_MS : (most - least) / common.ticks),
    };
    return { ...common, type: 'utc', domain: [new Date(least), new Date(most)], ...ticks, ...labels };
  }
  const ticks = places.every(Number.isInteger)
    ? Math.min(common.ticks, most + binWidth - least || 1)
    : common.ticks;
  const tickFormat = tickFormatter(x.format, Math.max(-least, most));
  return { ...common, type: 'linear', domain: [least, most + binWidth], ticks, tickFormat };
}

export function drawPanels(data: ChartData, panels: Panels, room: number, tips: boolean): Element {
  const { x, spec } = data;
  const count = panels.panels.length;
  const wide = spec.mark === 'heatmap' || spec.mark === 'horizontal bar' ? 1.5 : 1;
  const across = Math.max(
    1,
    Math.min(count === 4 ? 2 : count, 4, Math.floor(room / (wide * LEAST_PANEL_WIDTH))),
  );
  const width = Math.floor((room - PANEL_GAP * (across - 1)) / across);
  const draw = spec.mark === 'heatmap' ? heatmap : spec.mark === 'horizontal bar' ? horizontalBars : upright;
  const grid = document.createElement('div');
  grid.style.cssText = `display: grid; gap: 8px ${PANEL_GAP}px; grid-template-columns: repeat(${across}, minmax(0, 1fr))`;
  if (!x) return grid;
  for (const panel of panels.panels) {
    const cell = grid.appendChild(document.createElement('div'));
    if (count > 1) cell.appendChild(document.createElement('h4')).append(panel.title);
    cell.append(draw(panel, { data, x, panels, width, tips }));
  }
  return grid;
}
