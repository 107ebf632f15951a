// Formulas that a statistic's grouped and sliding kernels share.

/** `at` gives the value at an index, from 0, among `total` sorted values. */
export function percentileOf(
  fraction: number,
  total: number,
  at: (index: number) => number,
  discrete: boolean,
): number {
  if (discrete) return at(discreteIndex(fraction, total));
  const position = (total - 1) * fraction;
  const [lower, higher] = [Math.floor(position), Math.ceil(position)];
  const [low, high] = [at(lower), at(higher)];
  return low === high ? low : (higher - position) * low + (position - lower) * high;
}

export function discreteIndex(fraction: number, total: number): number {
  return Math.max(Math.ceil(fraction * total) - 1, 0);
}

export type Shape = 'skewness' | 'kurtosis';

/** From the count and the sums of the second, third and fourth powers about the mean. */
export function shapeOf(measure: Shape, n: number, m2: number, m3: number, m4: number): number {
  return measure === 'skewness' ? (Math.sqrt(n) * m3) / Math.sqrt(m2 ** 3) : (n * m4) / m2 ** 2 - 3;
}

/** HyperLogLog's estimate. `sum` is that of 2 to the power of minus each register's rank, empty ones included. */
export function hyperLogLog(precision: number, empty: number, sum: number): bigint {
  const size = 2 ** precision;
  const alpha = [0.673, 0.697, 0.709][precision - 4] ?? 0.7213 / (1 + 1.079 / size);
  const raw = (alpha * size * size) / sum;
  return BigInt(Math.round(empty > 0 && raw <= 2.5 * size ? size * Math.log(size / empty) : raw));
}
