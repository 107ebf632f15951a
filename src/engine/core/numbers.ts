// Exact decimals on bigints, and floating-point numbers as Java writes them.

/** The number `unscaled / 10^scale`. The scale may be negative. */
export interface Exact {
  readonly unscaled: bigint;
  readonly scale: number;
}

const DECIMAL_TEXT = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;

export function pow10(exponent: number): bigint {
  return 10n ** BigInt(exponent);
}

export function absolute(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export type Rounding = 'half-up' | 'half-even' | 'floor' | 'ceiling' | 'down';

export function divideRounded(a: bigint, b: bigint, rounding: Rounding = 'half-up'): bigint {
  const quotient = a / b;
  const twiceRest = absolute(a % b) * 2n;
  if (twiceRest === 0n || rounding === 'down') return quotient;
  const negative = a < 0n !== b < 0n;
  const away = quotient + (negative ? -1n : 1n);
  if (rounding === 'floor' || rounding === 'ceiling')
    return negative === (rounding === 'floor') ? away : quotient;
  if (twiceRest === absolute(b) && rounding === 'half-even') return quotient % 2n === 0n ? quotient : away;
  return twiceRest >= absolute(b) ? away : quotient;
}

/** The unscaled value at another scale. */
export function rescale({ unscaled, scale }: Exact, to: number, rounding?: Rounding): bigint {
  return to >= scale ? unscaled * pow10(to - scale) : divideRounded(unscaled, pow10(scale - to), rounding);
}

export function parseExact(text: string): Exact | undefined {
  const match = DECIMAL_TEXT.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  return { unscaled: BigInt(sign + whole + fraction), scale: fraction.length - Number(exponent) };
}

export function decimalText(unscaled: bigint, scale: number): string {
  const digits = String(absolute(unscaled)).padStart(scale + 1, '0');
  const point = digits.length - scale;
  return `${unscaled < 0n ? '-' : ''}${digits.slice(0, point)}${scale > 0 ? '.' : ''}${digits.slice(point)}`;
}

/** The double with the fewest digits that is still this float: 0.1, not 0.10000000149011612. */
export function shortestFloat(value: number): number {
  for (let digits = 1; digits <= 9 && value !== 0; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}

/** As Java's `Double.toString`: `1.0`, `1.0E7`. */
export function doubleText(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const withPoint = (text: string): string => (text.includes('.') ? text : `${text}.0`);
  if (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7) return withPoint(String(value));
  const [mantissa, exponent] = value.toExponential().split('e');
  return `${withPoint(mantissa)}E${Number(exponent)}`;
}
