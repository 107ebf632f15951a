// The last steps of statistical aggregates. Each gets a group's values or buffers as one list.
import { hyperLogLog, percentileOf, shapeOf, type Shape } from './estimators';

/** Count, the means of x and y, and the sums of squares and products about them: xx, yy, xy. */
type Moments = readonly [number, number, number, number, number, number];

/** Chan's pairwise update, which does not lose digits when the mean is far from zero. */
export function mergeMoments(buffers: readonly (Moments | null)[]): Moments | null {
  let total: Moments | null = null;
  for (const next of buffers) {
    if (!next?.[0]) continue;
    if (total === null) {
      total = next;
      continue;
    }
    const [n, meanX, meanY, xx, yy, xy] = total as Moments;
    const [dx, dy, share]: number[] = [next[1] - meanX, next[2] - meanY, next[0] / (n + next[0])];
    const weight = n * share;
    total = [
      n + next[0],
      meanX + dx * share,
      meanY + dy * share,
      xx + next[3] + dx * dx * weight,
      yy + next[4] + dy * dy * weight,
      xy + next[5] + dx * dy * weight,
    ];
  }
  return total;
}

export function shape(values: readonly number[], measure: Shape): number | null {
  if (values.every((value) => value === values[0])) return null;
  // The one-pass update of central moments, by Terriberry. Sorting keeps its rounding apart from the order of the rows.
  let [n, mean, m2, m3, m4] = [0, 0, 0, 0, 0];
  for (const value of Float64Array.from(values).sort()) {
    const delta = value - mean;
    const step = delta / ++n;
    const [delta2, step2] = [delta * delta, step * step];
    mean += step;
    m2 += delta * (delta - step);
    m3 = m3 - 3 * step * m2 + delta * (delta2 - step2);
    m4 = m4 - 4 * step * m3 - 6 * step2 * m2 + delta * (delta * delta2 - step * step2);
  }
  return shapeOf(measure, n, m2, m3, m4);
}

/** From values with their frequencies, in the order in which the percentiles count. */
export function percentiles(
  counted: readonly (readonly [number, bigint])[],
  fractions: readonly number[],
  discrete: boolean,
): number[] | null {
  const total = counted.reduce((sum, [, count]) => sum + Number(count), 0);
  if (total === 0) return null;
  const at = (index: number): number => {
    let seen = 0;
    return counted[counted.findIndex(([, count]) => (seen += Number(count)) > index)][0];
  };
  return fractions.map((fraction) => percentileOf(fraction, total, at, discrete));
}

/** HyperLogLog's estimate from the entries that `sketchEntry` gave. */
export function sketchEstimate(entries: readonly number[], precision: number): bigint {
  const size = 2 ** precision;
  const ranks = new Map<number, number>();
  for (const entry of entries) ranks.set(entry >> 6, Math.max(ranks.get(entry >> 6) ?? 0, entry & 63));
  const empty = size - ranks.size;
  return hyperLogLog(
    precision,
    empty,
    [...ranks.values()].reduce((sum, rank) => sum + 2 ** -rank, empty),
  );
}
