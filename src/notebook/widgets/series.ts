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

/** Chinese, Japanese and Korean characters, and full-width forms. */
export const WIDE = /[\u2e80-\ud7ff\uf900-\ufaff\ufe30-\ufe4f\uff00-\uff60]/g;

/** In Latin letters, of which a wide character takes two. */
export function widthOf(text: string): number {
  return text.length + (text.match(WIDE)?.length ?? 0);
}

/** Cut to this width. Paths share their beginnings, so a path loses its start rather than its end. */
export function clipped(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  const isPath = text.startsWith('/');
  const kept: string[] = [];
  let room = width - 1;
  for (const character of isPath ? [...text].reverse() : text) {
    room -= widthOf(character);
    if (room < 0 && kept.length > 0) break;
    kept.push(character);
  }
  return isPath ? `…${kept.reverse().join('')}` : `${kept.join('')}…`;
}
