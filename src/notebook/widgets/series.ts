// What the charts with several series share.

/** A series takes the colour of its place. More than these cannot be told apart. */
export const SERIES_COLORS = [0, 1, 2, 3, 4, 5].map((i) => `var(--stage-${i})`);
export const OTHER_COLOR = 'var(--line-strong)';

export interface Series {
  readonly label: string;
  readonly color: string;
  /** One for each place on the x axis. A null leaves a gap. */
  readonly values: readonly (number | null)[];
}

export interface LineSeries extends Series {
  /** A `faint` line is a background to the others, and a `strong` one stands out from them. */
  readonly weight?: 'faint' | 'strong';
  /** Which values are incomplete. Their dots are hollow, and the lines to them dotted. */
  readonly partial?: readonly boolean[];
}

/** Paths share their beginnings, so a path loses its start rather than its end. */
export function clipped(text: string, length: number): string {
  if (text.length <= length) return text;
  const kept = Math.max(1, length - 1);
  return text.startsWith('/') ? `…${text.slice(-kept)}` : `${text.slice(0, kept)}…`;
}
