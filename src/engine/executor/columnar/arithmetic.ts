import type { DataType } from '../../core/types';
import { doubles } from './work-arrays';
import { Declined } from './declined';
import { checked } from './numbers';
import type { Arithmetic } from '../../functions/columnar/expression';
import type { Computed } from './vector';

/** Adding a `zero` of 0 turns -0 into 0, as integers need, and one of -0 changes nothing. */
type Loop = (a: Float64Array, b: Float64Array, zero: number, results: Float64Array) => void;

/** A loop shared by all operators takes several times as long. Rounding a quotient of exact integers never crosses an integer, so `div` is exact. */
const LOOPS: Record<Arithmetic, Loop> = {
  '+'(a, b, zero, results) {
    for (let i = 0; i < a.length; i++) results[i] = a[i] + b[i] + zero;
  },
  '-'(a, b, zero, results) {
    for (let i = 0; i < a.length; i++) results[i] = a[i] - b[i] + zero;
  },
  '*'(a, b, zero, results) {
    for (let i = 0; i < a.length; i++) results[i] = a[i] * b[i] + zero;
  },
  '/'(a, b, zero, results) {
    for (let i = 0; i < a.length; i++) results[i] = quotient(a[i], b[i]) + zero;
  },
  try_divide(a, b, zero, results) {
    for (let i = 0; i < a.length; i++) results[i] = b[i] === 0 ? NaN : a[i] / b[i] + zero;
  },
  div(a, b, zero, results) {
    for (let i = 0; i < a.length; i++) results[i] = Math.trunc(quotient(a[i], b[i])) + zero;
  },
  floor_div(a, b, zero, results) {
    for (let i = 0; i < a.length; i++) results[i] = Math.floor(quotient(a[i], b[i])) + zero;
  },
  '%'(a, b, zero, results) {
    for (let i = 0; i < a.length; i++) results[i] = remainder(a[i], b[i]) + zero;
  },
  pmod(a, b, zero, results) {
    for (let i = 0; i < a.length; i++) {
      const rest = remainder(a[i], b[i]);
      if (rest < 0 && b[i] < 0) throw new Declined('`pmod` has a negative divisor.');
      results[i] = (rest < 0 ? rest + b[i] : rest) + zero;
    }
  },
};

function quotient(a: number, b: number): number {
  if (b === 0 && !Number.isNaN(a)) throw new Declined('A divisor is zero.');
  return a / b;
}

function remainder(a: number, b: number): number {
  return a - Math.trunc(quotient(a, b)) * b;
}

export function calculate(operator: Arithmetic, type: DataType, a: Float64Array, b: Float64Array): Computed {
  const results = doubles(a.length);
  LOOPS[operator](a, b, type.kind === 'double' ? -0 : 0, results);
  return checked(type, results);
}

/** The least value of each row, or with a `sign` of -1 the greatest. Nulls count only if all are. */
export function extreme(sign: 1 | -1, a: Float64Array, b: Float64Array): Float64Array {
  const numbers = doubles(a.length);
  for (let i = 0; i < a.length; i++)
    numbers[i] = Number.isNaN(a[i]) || sign * b[i] < sign * a[i] ? b[i] : a[i];
  return numbers;
}
