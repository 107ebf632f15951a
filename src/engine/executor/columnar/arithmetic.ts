import type { DataType } from '../../core/types';
import { doubles } from './work-arrays';
import { Declined, OVERFLOW } from './declined';
import type { Arithmetic } from '../../functions/columnar/expression';
import { greatestOf } from '../../functions/columnar/types';
import type { Computed } from './vector';
import * as loops from './loops';

/** In the order in which the loop numbers them. */
const OPERATORS: readonly Arithmetic[] = [
  '+',
  '-',
  '*',
  'try_divide',
  '/',
  'div',
  'floor_div',
  'round_div',
  '%',
  'pmod',
];
const FAILURES = [undefined, OVERFLOW, 'A divisor is zero.', '`pmod` has a negative divisor.'];

/** Each operand has a value for each row, or one for them all. */
export function calculate(
  operator: Arithmetic,
  type: DataType,
  a: Float64Array,
  b: Float64Array,
  length: number,
): Computed {
  const numbers = doubles(length);
  const [maskA, maskB] = [a, b].map((operand) => (operand.length === 1 ? 0 : -1));
  const [index, zero] = [OPERATORS.indexOf(operator), type.kind === 'double' ? -0 : 0];
  const failure =
    FAILURES[loops.calculate(length, index, zero, greatestOf(type), maskA, maskB, a, b, numbers)];
  if (failure) throw new Declined(failure);
  return { type, numbers };
}

export function squareRoots(values: Float64Array): Float64Array {
  const roots = doubles(values.length);
  for (let i = 0; i < values.length; i++) {
    if (values[i] < 0) throw new Declined('A number under a square root is negative.');
    roots[i] = Math.sqrt(values[i]);
  }
  return roots;
}

/** The least value of each row, or with a `sign` of -1 the greatest. Nulls count only if all are. */
export function extreme(sign: 1 | -1, a: Float64Array, b: Float64Array): Float64Array {
  const numbers = doubles(a.length);
  for (let i = 0; i < a.length; i++)
    numbers[i] = Number.isNaN(a[i]) || sign * b[i] < sign * a[i] ? b[i] : a[i];
  return numbers;
}
