// The colours of a chart: one for each series, or a scale for numbers.
import { SERIES_COLORS } from '../../widgets/series';

export interface Swatch {
  readonly label: string;
  readonly color: string;
}

const PALETTE = [
  ...SERIES_COLORS,
  ...SERIES_COLORS.map((color) => `color-mix(in srgb, ${color} 55%, var(--text))`),
];
export const MOST_COLORS = PALETTE.length;
const LEGEND_STEPS = 5;

export function seriesColor(index: number): string {
  return PALETTE[index % PALETTE.length];
}

export interface ColorScale {
  color(value: number): string;
  /** From 0 to 1. */
  depth(value: number): number;
  readonly legend: readonly Swatch[];
}

/** From pale to deep. With values on both sides of zero, the negative ones get another hue. */
export function colorScale(
  values: readonly number[],
  text: (value: number) => string,
  palest: number,
): ColorScale {
  const least = values.reduce((a, b) => Math.min(a, b), Infinity);
  const most = values.reduce((a, b) => Math.max(a, b), -Infinity);
  const diverges = least < 0 && most > 0;
  function depth(value: number): number {
    if (diverges) return Math.abs(value) / Math.max(-least, most);
    return most > least ? (value - least) / (most - least) : 1;
  }
  function color(value: number): string {
    const hue = diverges && value < 0 ? 'var(--danger)' : 'var(--accent-text)';
    return `color-mix(in srgb, ${hue} ${Math.round(palest + (100 - palest) * depth(value))}%, var(--wash))`;
  }
  const steps = Array.from(
    { length: LEGEND_STEPS },
    (_, i) => least + ((most - least) * i) / (LEGEND_STEPS - 1),
  );
  const shown =
    values.length === 0 ? [] : new Set(values.every(Number.isInteger) ? steps.map(Math.round) : steps);
  return { color, depth, legend: [...shown].map((value) => ({ label: text(value), color: color(value) })) };
}
