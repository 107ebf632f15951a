// The buffer of a variance: a struct of the count, the mean twice and the sum of squared deviations three times, as
// DuckDB's statement has it for a covariance of a column with itself.
import { DOUBLE, type DataType } from '../../core/types';
import { fieldOf } from './compare';
import { asPicked } from './materialise';
import { checked, columnOfNumbers, numbersOf } from './numbers';
import { Declined, OVERFLOW } from './declined';
import type { Picked, Vector } from './vector';
import { doubles, ints } from './work-arrays';
import * as loops from './loops';

export function moments(value: Vector, ids: Int32Array, count: number, type: DataType): Picked {
  return weightedMoments(numbersOf(value), Float64Array.of(1), ids, doubles(count).fill(0), type);
}

/** Each buffer counts as its mean, so many times over, and brings its own deviations. */
export function mergedMoments(buffers: Vector, ids: Int32Array, count: number, type: DataType): Picked {
  const [sizes, means, squares] = [0, 1, 3].map((i) => numbersOf(fieldOf(asPicked(buffers), i)));
  const totals = doubles(count).fill(0);
  for (let i = 0; i < ids.length; i++) if (sizes[i] > 0) totals[ids[i]] += squares[i];
  return weightedMoments(means, sizes, ids, totals, type);
}

/** In two passes. Values count from their group's first, so that equal ones have exactly no spread. */
function weightedMoments(
  values: Float64Array,
  weights: Float64Array,
  ids: Int32Array,
  squares: Float64Array,
  type: DataType,
): Picked {
  const count = squares.length;
  const [sizes, means, firsts] = [doubles(count).fill(0), doubles(count).fill(0), doubles(count).fill(0)];
  const mask = weights.length === 1 ? 0 : -1;
  loops.addDeviations(ids.length, mask, values, weights, ids, firsts, sizes, means);
  const rows = ints(count);
  for (let id = 0; id < count; id++) {
    rows[id] = sizes[id] > 0 ? id : -1;
    means[id] = sizes[id] > 0 ? firsts[id] + means[id] / sizes[id] : 0;
  }
  loops.addSquares(ids.length, mask, values, weights, ids, means, squares);
  if (means.includes(NaN) || squares.includes(NaN)) throw new Declined(OVERFLOW);
  const [n, mean, xx] = [sizes, means, squares].map((numbers) => columnOfNumbers(checked(DOUBLE, numbers)));
  return { type, column: { type, length: count, children: [n, mean, mean, xx, xx, xx] }, rows };
}
