// Tests, whose answers are 1, 0, or NaN for unknown.
import { wordsOf } from '../data/layout';
import type { Value } from '../data/types';
import { columnFromValues } from '../data/values';
import { doubles, ints, range } from './arena';
import { comparer } from './compare';
import { codeKeys } from './keys';
import { exactNumbers, numbersOf, WORD } from './numbers';
import type { Comparison } from './steps';
import { allBut, lengthOf, presentRows, vectorOf, whereFound, type Vector } from './vector';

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
    const nullSafe = operator === '<=>';
    for (let i = 0; i < answers.length; i++) {
      const x = left[i];
      const y = right[i];
      if (x === y) answers[i] = equal;
      else if (x < y || x > y) answers[i] = x < y ? less : greater;
      else answers[i] = nullSafe ? +(Number.isNaN(x) && Number.isNaN(y)) : NaN;
    }
    return answers;
  }
  const compare = comparer(a, b);
  for (let i = 0; i < answers.length; i++) {
    const order = compare(i, i);
    answers[i] = order < 0 ? less : order > 0 ? greater : equal;
  }
  return operator === '<=>' ? answers : unknownWhereNull(unknownWhereNull(answers, a), b);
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
  const present = wherePresent(vector);
  if (present.length < answers.length) for (const at of allBut(present, answers.length)) answers[at] = NaN;
  return answers;
}

export function wherePresent(vector: Vector): Int32Array {
  if ('numbers' in vector) return whereNumbersBetween(vector.numbers, -Infinity, Infinity);
  const { rows, column } = vector;
  return rows || column.validity ? whereFound(presentRows(vector)) : range(0, column.length);
}

export function whereAmong(vector: Vector, values: readonly Value[]): Int32Array {
  const listed = codeKeys([vectorOf(columnFromValues(vector.type, values))], values.length);
  return whereCoded(listed.find([vector], [false], lengthOf(vector)), listed.codes, listed.count);
}

/** The positions whose code is one of those `wanted`. */
export function whereCoded(codes: Int32Array, wanted: Int32Array, count: number): Int32Array {
  const marks = ints(count + 1).fill(0);
  for (let i = 0; i < wanted.length; i++) marks[wanted[i] + 1] = 1;
  const found = ints(codes.length);
  let size = 0;
  for (let i = 0; i < codes.length; i++) {
    found[size] = i;
    size += marks[codes[i] + 1];
  }
  return found.subarray(0, size);
}

/** The bounds are exact or infinite, so a long that is rounded stays on its side of them. */
export function whereBetween(vector: Vector, low: number, high: number): Int32Array {
  const wide = 'column' in vector && vector.column.values instanceof BigInt64Array;
  if (!('column' in vector) || !(wide || vector.column.values instanceof Int32Array))
    return whereNumbersBetween(numbersOf(vector), low, high);
  const [words, rows] = [wordsOf(vector.column), presentRows(vector)];
  const found = ints(rows.length);
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (row < 0) continue;
    const value = wide ? words[2 * row + 1] * WORD + (words[2 * row] >>> 0) : words[row];
    found[count] = i;
    count += +(value >= low) & +(value <= high);
  }
  return found.subarray(0, count);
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
