import type { DataType } from '../../core/types';
import { doubles } from './work-arrays';
import { Declined, OVERFLOW } from './declined';
import type { Arithmetic } from '../../functions/columnar/expression';
import { greatestOf } from '../../functions/columnar/types';
import type { Computed } from './vector';

/**
 * An operand's row is `i & mask`, so a mask of 0 repeats a single value. Adding a `zero` of 0 turns -0 into 0, as
 * integers need, and one of -0 changes nothing.
 */
type Loop = (
  a: Float64Array,
  maskA: number,
  b: Float64Array,
  maskB: number,
  zero: number,
  most: number,
  results: Float64Array,
) => void;

/** A loop shared by all operators takes several times as long. Rounding a quotient of exact integers never crosses an integer, so `div` is exact. */
const LOOPS: Record<Arithmetic, Loop> = {
  '+'(a, m, b, n, zero, most, results) {
    for (let i = 0; i < results.length; i++) results[i] = within(a[i & m] + b[i & n] + zero, most);
  },
  '-'(a, m, b, n, zero, most, results) {
    for (let i = 0; i < results.length; i++) results[i] = within(a[i & m] - b[i & n] + zero, most);
  },
  '*'(a, m, b, n, zero, most, results) {
    for (let i = 0; i < results.length; i++) results[i] = within(a[i & m] * b[i & n] + zero, most);
  },
  '/'(a, m, b, n, zero, most, results) {
    for (let i = 0; i < results.length; i++) results[i] = within(quotient(a[i & m], b[i & n]) + zero, most);
  },
  try_divide(a, m, b, n, zero, most, results) {
    for (let i = 0; i < results.length; i++)
      results[i] = within((b[i & n] === 0 ? NaN : a[i & m] / b[i & n]) + zero, most);
  },
  div(a, m, b, n, zero, most, results) {
    for (let i = 0; i < results.length; i++)
      results[i] = within(Math.trunc(quotient(a[i & m], b[i & n])) + zero, most);
  },
  floor_div(a, m, b, n, zero, most, results) {
    for (let i = 0; i < results.length; i++)
      results[i] = within(Math.floor(quotient(a[i & m], b[i & n])) + zero, most);
  },
  round_div(a, m, b, n, zero, most, results) {
    for (let i = 0; i < results.length; i++)
      results[i] = within(roundedQuotient(a[i & m], b[i & n]) + zero, most);
  },
  '%'(a, m, b, n, zero, most, results) {
    for (let i = 0; i < results.length; i++) results[i] = within(remainder(a[i & m], b[i & n]) + zero, most);
  },
  pmod(a, m, b, n, zero, most, results) {
    for (let i = 0; i < results.length; i++)
      results[i] = within(positiveRemainder(a[i & m], b[i & n]) + zero, most);
  },
};

function within(value: number, most: number): number {
  if (Math.abs(value) > most) throw new Declined(OVERFLOW);
  return value;
}

function quotient(a: number, b: number): number {
  if (b === 0 && !Number.isNaN(a)) throw new Declined('A divisor is zero.');
  return a / b;
}

function remainder(a: number, b: number): number {
  return a - Math.trunc(quotient(a, b)) * b;
}

function positiveRemainder(a: number, b: number): number {
  const rest = remainder(a, b);
  if (rest < 0 && b < 0) throw new Declined('`pmod` has a negative divisor.');
  return rest < 0 ? rest + b : rest;
}

function roundedQuotient(a: number, b: number): number {
  const whole = Math.trunc(quotient(a, b));
  return 2 * Math.abs(a - whole * b) >= Math.abs(b) ? whole + Math.sign(a) * Math.sign(b) : whole;
}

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
  LOOPS[operator](a, maskA, b, maskB, type.kind === 'double' ? -0 : 0, greatestOf(type), numbers);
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
