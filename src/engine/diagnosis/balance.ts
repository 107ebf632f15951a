// The one measure of skew, so that the advice, the inspector and a comparison give a stage the same figure.

export interface Balance {
  readonly largest: number;
  /** The median of the other tasks that read rows, or 0 if none did. Empty partitions would make any stage look skewed. */
  readonly typical: number;
  /** `largest / typical`. Absent if at most one task read rows. */
  readonly ratio?: number;
}

/** `rows` has, for each task of a stage, the rows that it read: its input and its shuffled rows together. */
export function balanceOf(rows: readonly number[]): Balance {
  const [largest = 0, ...others] = rows.filter((count) => count > 0).sort((a, b) => b - a);
  if (others.length === 0) return { largest, typical: 0 };
  const typical = (others[(others.length - 1) >> 1] + others[others.length >> 1]) / 2;
  return { largest, typical, ratio: largest / typical };
}

/** "3.1", or "1,200". */
export function ratioFigure(ratio: number): string {
  return ratio < 99.95 ? ratio.toFixed(1) : Math.round(ratio).toLocaleString('en');
}
