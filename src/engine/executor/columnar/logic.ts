// Predicates in three-valued logic: 1 is true, 0 is false and NaN is unknown.
import { SIGN_BIT, viewAs } from '../../batch/layout';
import type { Value } from '../../core/types';
import { columnFromValues } from '../../batch/values';
import { range } from '../../batch/counting';
import { doubles, ints } from './work-arrays';
import { whereCoded } from './codes';
import { comparer } from './compare';
import { byValue } from './dictionary';
import { codeKey } from './keys';
import { maskOfValidity, positionsOf } from './masks';
import { exactNumbers, numbersOf } from './numbers';
import type { Comparison } from '../../functions/columnar/expression';
import { allBut, lengthOf, presentRows, unbrokenStart, vectorOf, whereFound, type Vector } from './vector';
import { wordsIn, type Words } from './words';

const LONG = 2n ** 63n;

/** The answers for less, equal and greater. */
const ANSWERS: Record<Comparison, readonly number[]> = {
  '=': [0, 1, 0],
  '<=>': [0, 1, 0],
  '<': [1, 0, 0],
  '<=': [1, 1, 0],
  '>': [0, 0, 1],
  '>=': [0, 1, 1],
};

export function compareRows(operator: Comparison, a: Vector, b: Vector): Float64Array {
  const [less, equal, greater] = ANSWERS[operator];
  const answers = doubles(lengthOf(a));
  const left = exactNumbers(a);
  const right = left && exactNumbers(b);
  if (left && right)
    return compareNumbers(left, right, Float64Array.of(less, equal, greater), operator === '<=>', answers);
  const compare = comparer(a, b);
  for (let i = 0; i < answers.length; i++) {
    const order = compare(i, i);
    answers[i] = order < 0 ? less : order > 0 ? greater : equal;
  }
  return operator === '<=>' ? answers : unknownWhereNull(unknownWhereNull(answers, a), b);
}

/** The positions where it is true. */
export function whereCompared(operator: Exclude<Comparison, '<=>'>, a: Vector, b: Vector): Int32Array {
  const [less, equal, greater] = ANSWERS[operator];
  const left = exactNumbers(a);
  const right = left && exactNumbers(b);
  if (!left || !right) return whereNumbersBetween(compareRows(operator, a, b), 1, 1);
  const found = ints(left.length);
  return found.subarray(0, listCompared(left, right, less, equal, greater, found));
}

function listCompared(
  left: Float64Array,
  right: Float64Array,
  less: number,
  equal: number,
  greater: number,
  found: Int32Array,
): number {
  let count = 0;
  for (let i = 0; i < left.length; i++) {
    const x = left[i];
    const y = right[i];
    found[count] = i;
    count += (+(x < y) & less) | (+(x === y) & equal) | (+(x > y) & greater);
  }
  return count;
}

function compareNumbers(
  left: Float64Array,
  right: Float64Array,
  byOrder: Float64Array,
  nullSafe: boolean,
  answers: Float64Array,
): Float64Array {
  for (let i = 0; i < answers.length; i++) {
    const x = left[i];
    const y = right[i];
    if (Number.isNaN(x) || Number.isNaN(y))
      answers[i] = nullSafe ? +(Number.isNaN(x) && Number.isNaN(y)) : NaN;
    else answers[i] = byOrder[+(x >= y) + +(x > y)];
  }
  return answers;
}

/** `settles` is the answer that decides alone: 0 for AND, and 1 for OR. */
export function connect(settles: 0 | 1, a: Float64Array, b: Float64Array): Float64Array {
  const answers = doubles(a.length);
  for (let i = 0; i < a.length; i++)
    answers[i] = a[i] === settles || b[i] === settles ? settles : a[i] * b[i];
  return answers;
}

export function negate(values: Float64Array): Float64Array {
  const answers = doubles(values.length);
  for (let i = 0; i < values.length; i++) answers[i] = 1 - values[i];
  return answers;
}

export function trueAt(positions: Int32Array, length: number, otherwise = 0): Float64Array {
  const answers = doubles(length).fill(otherwise);
  for (let i = 0; i < positions.length; i++) answers[positions[i]] = 1;
  return answers;
}

export function unknownWhereNull(answers: Float64Array, vector: Vector): Float64Array {
  for (const at of whereNull(vector)) answers[at] = NaN;
  return answers;
}

export function wherePresent(vector: Vector): Int32Array {
  if ('numbers' in vector) return whereNumbersBetween(vector.numbers, -Infinity, Infinity);
  const [start, length, { validity }] = [unbrokenStart(vector), lengthOf(vector), vector.column];
  if (start === undefined) return whereFound(presentRows(vector));
  return validity ? positionsOf(maskOfValidity(validity, length, start)) : range(0, length);
}

export function whereNull(vector: Vector): Int32Array {
  if ('numbers' in vector) return allBut(wherePresent(vector), vector.numbers.length);
  return whereFound(presentRows(vector), false);
}

export function whereAmong(vector: Vector, values: readonly Value[]): Int32Array {
  const listed = codeKey(vectorOf(columnFromValues(vector.type, values)));
  return whereCoded(listed.find(vector, -1), listed.codes, listed.count);
}

/** For each row, the first place that its value has in the list, or else `otherwise`. */
export function placesIn(vector: Vector, values: readonly Value[], otherwise: number): Int32Array {
  const listed = codeKey(vectorOf(columnFromValues(vector.type, values)));
  const places = ints(listed.count + 1).fill(otherwise);
  for (let place = values.length - 1; place >= 0; place--) places[listed.codes[place] + 1] = place;
  return byValue(vector, (keys) => {
    const found = listed.find(keys, -1);
    for (let i = 0; i < found.length; i++) found[i] = places[found[i] + 1];
    return found;
  });
}

/** The bounds are exact integers, or infinite. */
export function whereBetween(vector: Vector, low: number, high: number): Int32Array {
  if ('numbers' in vector) return whereNumbersBetween(vector.numbers, low, high);
  const numbers = vector.type.kind === 'decimal' && numbersOf(vector);
  if (numbers) return whereNumbersBetween(numbers, low, high);
  const words = wordsIn(vector);
  return words.wide ? whereLongsBetween(words, low, high) : whereIntsBetween(words, low, high);
}

function whereIntsBetween({ words, rows }: Words, low: number, high: number): Int32Array {
  if (low > high || low >= 2 ** 31 || high < -(2 ** 31)) return range(0, 0);
  const least = Math.max(low, -(2 ** 31)) | 0;
  const greatest = Math.min(high, 2 ** 31 - 1) | 0;
  const found = ints(rows.length);
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (row < 0) continue;
    const value = words[row];
    found[count] = i;
    count += +(value >= least) & +(value <= greatest);
  }
  return found.subarray(0, count);
}

function whereLongsBetween({ words, rows }: Words, low: number, high: number): Int32Array {
  const bounds = BigInt64Array.from([low, high], (bound) =>
    Number.isFinite(bound) ? BigInt(bound) : bound < 0 ? -LONG : LONG - 1n,
  );
  const found = ints(rows.length);
  return found.subarray(0, listLongsBetween(words, rows, viewAs(Int32Array, bounds), found));
}

function listLongsBetween(
  words: Int32Array,
  rows: Int32Array,
  bounds: Int32Array,
  found: Int32Array,
): number {
  const leastLow = bounds[0] ^ SIGN_BIT;
  const leastHigh = bounds[1];
  const greatestLow = bounds[2] ^ SIGN_BIT;
  const greatestHigh = bounds[3];
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (row < 0) continue;
    const low = words[row << 1] ^ SIGN_BIT;
    const high = words[(row << 1) | 1];
    const isBelow = +(high < leastHigh) | (+(high === leastHigh) & +(low < leastLow));
    const isAbove = +(high > greatestHigh) | (+(high === greatestHigh) & +(low > greatestLow));
    found[count] = i;
    count += (isBelow | isAbove) ^ 1;
  }
  return count;
}

function whereNumbersBetween(numbers: Float64Array, low: number, high: number): Int32Array {
  const found = ints(numbers.length);
  let count = 0;
  for (let i = 0; i < numbers.length; i++) {
    found[count] = i;
    count += +(numbers[i] >= low) & +(numbers[i] <= high);
  }
  return found.subarray(0, count);
}
