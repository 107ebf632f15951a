import type { DataType } from '../data/types';
import { doubles } from './work-arrays';
import { Declined } from './declined';
import { checked } from './numbers';
import type { Arithmetic } from './steps';
import type { Computed } from './vector';

/** They go by their place here, since a name that came in a message is slow to compare. */
const OPERATORS: readonly Arithmetic[] = ['+', '-', '*', '/', 'try_divide', 'div', 'floor_div', '%', 'pmod'];
const [PLUS, MINUS, TIMES, DIVIDE, TRY_DIVIDE, DIV, FLOOR_DIV, MOD] = OPERATORS.keys();

function divisor(dividend: number, value: number): number {
  if (value === 0 && !Number.isNaN(dividend)) throw new Declined();
  return value;
}

function remainder(a: number, b: number): number {
  return a - Math.trunc(a / divisor(a, b)) * b;
}

/** A rounded quotient of two exact integers is never on the wrong side of an integer. */
function apply(operator: number, a: number, b: number): number {
  if (operator === PLUS) return a + b;
  if (operator === MINUS) return a - b;
  if (operator === TIMES) return a * b;
  if (operator === TRY_DIVIDE) return b === 0 ? NaN : a / b;
  if (operator === DIV) return Math.trunc(a / divisor(a, b));
  if (operator === FLOOR_DIV) return Math.floor(a / divisor(a, b));
  if (operator === DIVIDE) return a / divisor(a, b);
  const rest = remainder(a, b);
  if (operator === MOD || !(rest < 0)) return rest;
  if (b < 0) throw new Declined();
  return rest + b;
}

export function calculate(operator: Arithmetic, type: DataType, a: Float64Array, b: Float64Array): Computed {
  // Adding 0 turns -0 into 0, as integers need, and adding -0 changes nothing.
  const zero = type.kind === 'double' ? -0 : 0;
  return checked(type, applyToRows(OPERATORS.indexOf(operator), a, b, zero));
}

function applyToRows(operator: number, a: Float64Array, b: Float64Array, zero: number): Float64Array {
  const numbers = doubles(a.length);
  for (let i = 0; i < a.length; i++) numbers[i] = apply(operator, a[i], b[i]) + zero;
  return numbers;
}

/** The least value of each row, or with a `sign` of -1 the greatest. Nulls count only if all are. */
export function extreme(sign: 1 | -1, a: Float64Array, b: Float64Array): Float64Array {
  const numbers = doubles(a.length);
  for (let i = 0; i < a.length; i++)
    numbers[i] = Number.isNaN(a[i]) || sign * b[i] < sign * a[i] ? b[i] : a[i];
  return numbers;
}
