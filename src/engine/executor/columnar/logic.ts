// Predicates in three-valued logic: 1 is true, 0 is false and NaN is unknown.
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
import { compactWordsIn } from './words';
import * as loops from './loops';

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
  if (left && right) {
    const ofNulls = operator === '<=>' ? [0, 1] : [NaN, NaN];
    loops.compareNumbers(
      answers.length,
      Float64Array.of(less, equal, greater, ...ofNulls),
      left,
      right,
      answers,
    );
    return answers;
  }
  const compare = comparer(a, b);
  for (let i = 0; i < answers.length; i++) {
    const order = compare(i, i);
    answers[i] = order < 0 ? less : order > 0 ? greater : equal;
  }
  return operator === '<=>' ? answers : unknownWhereNull(unknownWhereNull(answers, a), b);
}

/** The positions where it has this answer. */
export function whereCompared(
  operator: Exclude<Comparison, '<=>'>,
  a: Vector,
  b: Vector,
  answer: 0 | 1,
): Int32Array {
  const [less, equal, greater] = ANSWERS[operator].map((given) => +(given === answer));
  const left = exactNumbers(a);
  const right = left && exactNumbers(b);
  if (!left || !right) return whereNumbersBetween(compareRows(operator, a, b), answer, answer);
  const found = ints(left.length);
  return found.subarray(0, loops.listCompared(left.length, less, equal, greater, left, right, found));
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
  loops.setNumberAt(positions.length, 1, positions, answers);
  return answers;
}

export function unknownWhereNull(answers: Float64Array, vector: Vector): Float64Array {
  const nulls = whereNull(vector);
  loops.setNumberAt(nulls.length, NaN, nulls, answers);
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
  return vector.rows || vector.column.validity ? whereFound(presentRows(vector), false) : range(0, 0);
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
  if (low > high) return range(0, 0);
  const { words, wide, rows } = compactWordsIn(vector);
  const found = ints(rows.length);
  return found.subarray(0, loops.listWordsBetween(rows.length, wide, low, high, words, rows, found));
}

function whereNumbersBetween(numbers: Float64Array, low: number, high: number): Int32Array {
  const found = ints(numbers.length);
  return found.subarray(0, loops.listNumbersBetween(numbers.length, low, high, numbers, found));
}
