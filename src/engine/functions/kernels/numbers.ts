import {
  absolute,
  decimalText,
  divideRounded,
  parseExact,
  pow10,
  rescale,
  type Exact,
  type Rounding,
} from '../../core/numbers';
import { typeName, type DataType, type Value } from '../../core/types';
import { bitWidth } from '../../core/type-classes';
import { quoted, RowError } from '../../core/row-error';

export type ExactOperator = '+' | '-' | '*' | '/' | '%' | 'pmod' | 'div';

function scaleOf(type: DataType): number {
  return type.kind === 'decimal' ? type.scale : 0;
}

/** An unscaled value as an integer, decimal or interval type holds it. Throws on overflow. */
function checkedValue(unscaled: bigint, type: DataType): Value {
  const fits =
    type.kind === 'decimal'
      ? absolute(unscaled) < pow10(type.precision)
      : BigInt.asIntN(bitWidth(type), unscaled) === unscaled;
  if (fits) return bitWidth(type) === 64 ? unscaled : Number(unscaled);
  throw new RowError(
    'ARITHMETIC_OVERFLOW',
    `${decimalText(unscaled, scaleOf(type))} overflows ${typeName(type).toUpperCase()}.`,
  );
}

/** The decimal whose unscaled value is `high * 10^digits + low`. */
export function joinDigits(high: bigint, low: bigint, digits: number, type: DataType): Value {
  return checkedValue(high * pow10(digits) + low, type);
}

function divisionByZero(): RowError {
  return new RowError('DIVIDE_BY_ZERO', 'Division by zero. Use try_divide to get NULL.');
}

function calculate(operator: ExactOperator, a: Exact, b: Exact, scale: number): bigint {
  if (operator === '*')
    return rescale({ unscaled: a.unscaled * b.unscaled, scale: a.scale + b.scale }, scale);
  const common = Math.max(a.scale, b.scale);
  const [x, y] = [rescale(a, common), rescale(b, common)];
  if (operator === '+' || operator === '-')
    return rescale({ unscaled: operator === '+' ? x + y : x - y, scale: common }, scale);
  if (y === 0n) throw divisionByZero();
  if (operator === '/') return divideRounded(x * pow10(scale), y);
  if (operator === 'div') return x / y;
  const rest = x % y;
  return rescale(
    { unscaled: operator === 'pmod' && rest < 0n ? (rest + y) % y : rest, scale: common },
    scale,
  );
}

/** Arithmetic on integers, decimals and intervals, rounded half up. The types are the operands' and the result's. */
export function exactArithmetic(
  a: number | bigint,
  b: number | bigint,
  operator: ExactOperator,
  types: readonly DataType[],
): Value {
  const [x, y] = [a, b].map((value, i) => ({ unscaled: BigInt(value), scale: scaleOf(types[i]) }));
  return checkedValue(calculate(operator, x, y, scaleOf(types[2])), types[2]);
}

export function scaleInterval(
  amount: number | bigint,
  factor: number,
  operator: '*' | '/',
  type: DataType,
): Value {
  if (operator === '/' && factor === 0) throw divisionByZero();
  const scaled = operator === '*' ? Number(amount) * factor : Number(amount) / factor;
  if (!Number.isFinite(scaled)) throw new RowError('ARITHMETIC_OVERFLOW', `An interval cannot be ${scaled}.`);
  return checkedValue(BigInt(Math.sign(scaled) * Math.round(Math.abs(scaled))), type);
}

export function roundExact(
  value: number | bigint,
  places: number,
  rounding: Rounding,
  from: DataType,
  to: DataType,
): Value {
  const scale = Math.min(places, scaleOf(from));
  const rounded = rescale({ unscaled: BigInt(value), scale: scaleOf(from) }, scale, rounding);
  return checkedValue(rescale({ unscaled: rounded, scale }, scaleOf(to)), to);
}

/** Rounds the decimal digits that Java would print, so 2.675 gives 2.68 though the double is a little less. */
export function roundFloating(value: number, places: number, rounding: Rounding): number {
  if (places >= 0 && places <= 15) {
    const scaled = value * 10 ** places;
    const farFromTie = Math.abs(scaled) < 1e9 && Math.abs(Math.abs(scaled % 1) - 0.5) > 1e-5;
    if (farFromTie) return Math.round(scaled) / 10 ** places + 0;
  }
  const exact = parseExact(String(value));
  if (!exact || exact.scale <= places) return value + 0;
  return Number(`${rescale(exact, places, rounding)}e${-places}`);
}

export function mathFunction(
  name: 'expm1' | 'log1p' | 'hypot' | 'asinh' | 'acosh' | 'atanh',
  x: number,
  y: number,
): number {
  return name === 'hypot' ? Math.hypot(x, y) : Math[name](x);
}

export function widthBucket(value: number, min: number, max: number, buckets: bigint): Value {
  if (buckets <= 0n || buckets === 2n ** 63n - 1n) return null;
  if (min === max || Number.isNaN(value) || !Number.isFinite(min) || !Number.isFinite(max)) return null;
  if (min < max ? value < min : value > min) return 0n;
  if (min < max ? value >= max : value <= max) return buckets + 1n;
  return BigInt(Math.trunc((Number(buckets) * (value - min)) / (max - min))) + 1n;
}

export function conv(number: string, from: number, to: number, saturates = false): Value {
  const text = number.trim();
  if (from < 2 || from > 36 || Math.abs(to) < 2 || Math.abs(to) > 36 || text === '') return null;
  const negative = text[0] === '-';
  let value = 0n;
  for (const character of text.slice(negative ? 1 : 0)) {
    const digit = parseInt(character, from);
    if (Number.isNaN(digit)) break;
    value = value * BigInt(from) + BigInt(digit);
    if (value >> 64n === 0n) continue;
    if (!saturates) throw new RowError('ARITHMETIC_OVERFLOW', `${quoted(text)} overflows 64 bits in conv.`);
    value = 2n ** 64n - 1n;
  }
  const signed = BigInt.asIntN(64, value);
  if (to > 0)
    return BigInt.asUintN(64, negative ? (signed < 0n ? -1n : -value) : value)
      .toString(to)
      .toUpperCase();
  return (negative || signed < 0n ? '-' : '') + absolute(signed).toString(-to).toUpperCase();
}

export function saturatingConv(number: string, from: number, to: number): Value {
  return conv(number, from, to, true);
}

export function shift(value: number | bigint, by: number, operator: '<<' | '>>' | '>>>'): Value {
  if (typeof value === 'number')
    return operator === '<<' ? value << by : operator === '>>' ? value >> by : (value >>> by) | 0;
  const distance = BigInt(by & 63);
  if (operator === '>>') return value >> distance;
  return BigInt.asIntN(64, operator === '<<' ? value << distance : BigInt.asUintN(64, value) >> distance);
}

const MAX_SEQUENCE = 10_000_000n;

export function sequence(start: bigint, stop: bigint, step: bigint = start <= stop ? 1n : -1n): bigint[] {
  if (start === stop) return [start];
  if (step === 0n || step > 0n !== stop > start) {
    throw new RowError(
      'ILLEGAL_SEQUENCE_BOUNDARIES',
      `A sequence from ${start} to ${stop} cannot step by ${step}.`,
    );
  }
  const length = (stop - start) / step + 1n;
  if (length > MAX_SEQUENCE) {
    throw new RowError(
      'COLLECTION_SIZE_LIMIT_EXCEEDED',
      `A sequence of ${length} elements is longer than ${MAX_SEQUENCE}. Use range().`,
    );
  }
  return Array.from({ length: Number(length) }, (_, i) => start + BigInt(i) * step);
}
