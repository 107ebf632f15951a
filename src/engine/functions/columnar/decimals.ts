// Decimals in the steps. A value is its unscaled integer, so it is exact up to 53 bits, and declined beyond them.
import { BIGINT, type DataType } from '../../core/types';
import { isIntegral } from '../../core/type-classes';
import { double, kernel, long, type ColumnarExpr } from './expression';
import { greatestOf } from './types';

/** 10 to this power is the greatest with 53 bits. */
const MOST_DIGITS = 15;

function scaleOf(type: DataType): number {
  return type.kind === 'decimal' ? type.scale : 0;
}

/** The same number with `digits` more after the point, or rounded to fewer. */
function shifted(value: ColumnarExpr, digits: number, type: DataType): ColumnarExpr | undefined {
  if (Math.abs(digits) > MOST_DIGITS) return undefined;
  if (value.kind === 'literal' && value.value !== null && digits >= 0) {
    const scaled = BigInt(value.value as bigint | number) * 10n ** BigInt(digits);
    if (Math.abs(Number(scaled)) <= greatestOf(type)) return { kind: 'literal', type, value: scaled };
  }
  if (digits === 0) return kernel('cast', type, value);
  return kernel(digits > 0 ? '*' : 'round_div', type, value, long(10 ** Math.abs(digits)));
}

/** To a decimal from an integer or another decimal, and from a decimal to a double. */
export function decimalCast(value: ColumnarExpr, type: DataType): ColumnarExpr | undefined {
  const from = value.type;
  if (from.kind === 'decimal' && type.kind === 'double')
    return from.scale <= MOST_DIGITS ? kernel('/', type, value, double(10 ** from.scale)) : undefined;
  if (type.kind !== 'decimal' || !(from.kind === 'decimal' || isIntegral(from))) return undefined;
  return shifted(value, type.scale - scaleOf(from), type);
}

/** For a result that is a decimal, of decimals or integers. */
export function decimalOperation(
  operator: '+' | '-' | '*' | '/',
  [a, b]: readonly ColumnarExpr[],
  type: DataType,
): ColumnarExpr | undefined {
  const [scale, left, right] = [type, a.type, b.type].map(scaleOf);
  const at = (value: ColumnarExpr, digits: number): ColumnarExpr | undefined =>
    digits === 0 ? value : shifted(value, digits, BIGINT);
  if (operator === '/') {
    const digits = scale - left + right;
    const [dividend, divisor] = [at(a, Math.max(0, digits)), at(b, Math.max(0, -digits))];
    return dividend && divisor && kernel('round_div', type, dividend, divisor);
  }
  const exact = operator === '*' ? left + right : Math.max(left, right);
  const [x, y] = operator === '*' ? [a, b] : [at(a, exact - left), at(b, exact - right)];
  if (!x || !y) return undefined;
  return exact === scale
    ? kernel(operator, type, x, y)
    : shifted(kernel(operator, BIGINT, x, y), scale - exact, type);
}
