import { decimalText, parseExact, rescale } from '../../core/numbers';
import { typeName, type DataType, type Value } from '../../core/types';
import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import { bitWidth, isFloating, isIntegral } from '../../core/type-classes';
import { valueText } from '../../core/values/value-text';
import { RowError } from '../../core/row-error';

const SPECIFIER = /%(?:(\d+)\$)?([-+ 0,]*)(\d+)?(?:\.(\d+))?([^]?)/g;

function grouped(number: string): string {
  return number.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

export function formatNumber(value: number | bigint, places: number, type: DataType): string | null {
  if (places < 0) return null;
  // Java rounds a double's exact binary value here, not the digits it would print.
  const tie = isFloating(type) && parseExact(String(value))?.scale === places + 1;
  const exact = parseExact(
    tie
      ? (value as number).toFixed(100)
      : type.kind === 'decimal'
        ? decimalText(value as bigint, type.scale)
        : String(value),
  );
  if (!exact) return String(value).replace('Infinity', '∞');
  const digits = grouped(decimalText(rescale(exact, places, 'half-even'), places));
  return value < 0 && digits[0] !== '-' ? `-${digits}` : digits;
}

/** The part of Java's DecimalFormat that is digits with plain text around them. */
const DECIMAL_FORMAT = /^([^#0,.;%‰¤'E-]*)((?=[,.]?[#0])[#,]*[0,]*)(?:\.(0*)(#*))?([^#0,.;%‰¤'E-]*)$/;

export function formatNumberAs(value: number | bigint, pattern: string, type: DataType): string {
  const match = DECIMAL_FORMAT.exec(pattern || '#,##0');
  if (!match || match[2].endsWith(',') || /\.(?![#0])/.test(pattern))
    throw new ShufflebookError(
      'unsupported',
      reason(
        'UNSUPPORTED_FEATURE',
        "format_number does not support the pattern '{pattern}'. Use only #, 0, commas and a point.",
        { pattern },
      ),
    );
  const [, prefix, digits, zeros = '', optional = '', suffix] = match;
  const plain = formatNumber(value, zeros.length + optional.length, type) as string;
  if (!/\d/.test(plain)) return plain;
  const [before, after = ''] = plain.replace(/[-,]/g, '').split('.');
  const fraction = after.replace(/0+$/, '').padEnd(zeros.length || Number(digits === ''), '0');
  // Java takes the # next to the point for a 0, if the pattern has no other.
  const least = digits.replace(/[#,]/g, '').length || Number(digits !== '' && zeros === '');
  const whole = before.replace(/^0/, '').padStart(Math.max(least, Number(fraction === '')), '0');
  const group = /,([#0]+)$/.exec(digits)?.[1].length;
  const shown = group ? whole.replace(new RegExp(`\\B(?=(\\d{${group}})+$)`, 'g'), ',') : whole;
  return `${plain[0] === '-' ? '-' : ''}${prefix}${shown}${fraction && '.'}${fraction}${suffix}`;
}

function converted(conversion: string, value: Value, type: DataType, precision?: number): string {
  if (conversion === 'b') return String(value !== null && value !== false);
  if (value === null) return 'null'.slice(0, precision);
  // Spark passes Java its internal representation, in which a date is a number. Such types are refused.
  const plain =
    typeof value === 'string' ||
    typeof value === 'boolean' ||
    isIntegral(type) ||
    isFloating(type) ||
    type.kind === 'decimal';
  if (!plain || !'sdxof'.includes(conversion) || conversion === '') {
    throw new ShufflebookError(
      'unsupported',
      reason('UNSUPPORTED_FEATURE', 'format_string does not support %{conversion} for {type}.', {
        conversion,
        type: typeName(type),
      }),
    );
  }
  if (conversion === 's') return valueText(value, type, 'UTC').slice(0, precision);
  if (conversion === 'f' ? !isFloating(type) : !isIntegral(type)) {
    throw new RowError(
      'INVALID_FORMAT',
      `%${conversion} cannot format a value of type ${typeName(type)}. Cast it.`,
    );
  }
  if (conversion === 'd') return String(value);
  if (conversion !== 'f')
    return BigInt.asUintN(bitWidth(type), BigInt(value as number)).toString(conversion === 'x' ? 16 : 8);
  const exact = parseExact(String(Math.abs(value as number)));
  const places = precision ?? 6;
  return exact
    ? ((value as number) < 0 ? '-' : '') + decimalText(rescale(exact, places), places)
    : String(value);
}

export function formatString(
  types: readonly DataType[],
  format: string | null,
  ...values: Value[]
): string | null {
  let next = 0;
  const write = (
    whole: string,
    index: string | undefined,
    flags: string,
    width = '0',
    precision: string | undefined,
    letter: string,
  ): string => {
    if (letter === '%' || letter === 'n') return letter === 'n' ? '\n' : '%';
    const at = index === undefined ? next++ : Number(index) - 1;
    if (at < 0 || at >= values.length)
      throw new RowError('INVALID_FORMAT', `There is no argument for ${whole}.`);
    let text = converted(
      letter.toLowerCase(),
      values[at],
      types[at],
      precision === undefined ? undefined : Number(precision),
    );
    if (letter !== letter.toLowerCase()) text = text.toUpperCase();
    if (flags.includes(',')) text = grouped(text);
    if (/^\d/.test(text)) text = (/[+ ]/.exec(flags)?.[0] ?? '') + text;
    if (flags.includes('-')) return text.padEnd(Number(width));
    if (!flags.includes('0') || values[at] === null) return text.padStart(Number(width));
    return text.replace(/^[-+ ]?/, (sign) => sign + '0'.repeat(Math.max(0, Number(width) - text.length)));
  };
  return format?.replace(SPECIFIER, write) ?? null;
}
