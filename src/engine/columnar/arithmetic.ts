import type { DataType } from '../data/types';
import { doubles } from './work-arrays';
import { Declined } from './declined';
import { checked } from './numbers';
import type { Arithmetic } from './steps';
import type { Computed } from './vector';

function apply(operator: Arithmetic, a: number, b: number): number {
  if (operator === '+') return a + b;
  if (operator === '-') return a - b;
  if (operator === '*') return a * b;
  if (b === 0) {
    if (operator === 'try_divide' || Number.isNaN(a)) return NaN;
    throw new Declined();
  }
  // A rounded quotient of two exact integers is never on the wrong side of an integer.
  if (operator === 'div') return Math.trunc(a / b);
  if (operator === 'floor_div') return Math.floor(a / b);
  if (operator !== '%' && operator !== 'pmod') return a / b;
  const rest = a - Math.trunc(a / b) * b;
  if (operator === '%' || !(rest < 0)) return rest;
  if (b < 0) throw new Declined();
  return rest + b;
}

export function calculate(operator: Arithmetic, type: DataType, a: Float64Array, b: Float64Array): Computed {
  const numbers = doubles(a.length);
  // Adding 0 turns -0 into 0, as integers need, and adding -0 changes nothing.
  const zero = type.kind === 'double' ? -0 : 0;
  for (let i = 0; i < a.length; i++) numbers[i] = apply(operator, a[i], b[i]) + zero;
  return checked(type, numbers);
}

/** The least value of each row, or with a `sign` of -1 the greatest. Nulls count only if all are. */
export function extreme(sign: 1 | -1, a: Float64Array, b: Float64Array): Float64Array {
  const numbers = doubles(a.length);
  for (let i = 0; i < a.length; i++)
    numbers[i] = Number.isNaN(a[i]) || sign * b[i] < sign * a[i] ? b[i] : a[i];
  return numbers;
}
