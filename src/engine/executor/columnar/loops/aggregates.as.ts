// Accumulators. `ids` has each row's group, and a null is NaN.
import { Doubles, Ints } from '../../../batch/items.as';

/** Gives the sum of all their magnitudes, which no total has passed on the way. */
export function addNumbers(length: i32, numbers: Doubles, ids: Ints, totals: Doubles): f64 {
  let magnitude: f64 = 0;
  for (let i = 0; i < length; i++) {
    const value = numbers[i];
    if (isNaN(value)) continue;
    totals[ids[i]] = totals[ids[i]] + (value === 0 ? 0 : value);
    magnitude += abs(value);
  }
  return magnitude;
}

/** The `sign` is 1 for the least, and -1 for the greatest. */
export function keepExtremes(length: i32, sign: f64, numbers: Doubles, ids: Ints, best: Doubles): void {
  for (let i = 0; i < length; i++) {
    const value = numbers[i];
    if (!(sign * value >= sign * best[ids[i]] || isNaN(value))) best[ids[i]] = value;
  }
}

/** Rows with a null stay candidates. */
export function listUnbeaten(
  length: i32,
  sign: f64,
  numbers: Doubles,
  ids: Ints,
  best: Doubles,
  found: Ints,
): i32 {
  let count = 0;
  for (let i = 0; i < length; i++) {
    found[count] = i;
    count += 1 - i32(sign * numbers[i] > sign * best[ids[i]]);
  }
  return count;
}

/** Values count from their group's first. A single weight is that of every row. */
export function addDeviations(
  length: i32,
  mask: i32,
  values: Doubles,
  weights: Doubles,
  ids: Ints,
  firsts: Doubles,
  sizes: Doubles,
  totals: Doubles,
): void {
  for (let i = 0; i < length; i++) {
    if (isNaN(values[i])) continue;
    const id = ids[i];
    if (sizes[id] === 0) firsts[id] = values[i];
    sizes[id] = sizes[id] + weights[i & mask];
    totals[id] = totals[id] + weights[i & mask] * (values[i] - firsts[id]);
  }
}

export function addSquares(
  length: i32,
  mask: i32,
  values: Doubles,
  weights: Doubles,
  ids: Ints,
  means: Doubles,
  squares: Doubles,
): void {
  for (let i = 0; i < length; i++) {
    const deviation = values[i] - means[ids[i]];
    if (!isNaN(values[i])) squares[ids[i]] = squares[ids[i]] + weights[i & mask] * deviation * deviation;
  }
}
