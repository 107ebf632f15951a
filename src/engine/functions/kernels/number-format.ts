// The number formats of to_char and to_number, such as `S$9,999.00`.
import { memoize } from '../../core/memoize';
import { absolute, decimalText } from '../../core/numbers';
import { quoted, RowError } from '../../core/row-error';

export interface NumberFormat {
  readonly leadingSign?: string;
  readonly currency: boolean;
  /** The groups of `0`s and `9`s before the point. One that starts with `0` is padded with zeros. */
  readonly groups: readonly string[];
  readonly point: boolean;
  readonly scale: number;
  readonly precision: number;
  readonly trailingSign?: string;
}

const FORMAT = /^(S|MI)?(\$)?([09]+(?:[,G][09]+)*)?(?:([.D])([09]*))?(S|MI|PR)?$/;

/** Undefined for text that is no such format. */
export const numberFormat = memoize((text): NumberFormat | undefined => {
  const match = FORMAT.exec(text.toUpperCase());
  if (!match) return undefined;
  const [, leadingSign, currency, whole, point, fraction = '', trailingSign] = match;
  const groups = whole?.split(/[,G]/) ?? [];
  const precision = groups.join('').length + fraction.length;
  if (precision === 0 || (leadingSign && leadingSign === trailingSign)) return undefined;
  return {
    leadingSign,
    currency: !!currency,
    groups,
    point: !!point,
    scale: fraction.length,
    precision,
    trailingSign,
  };
});

/** A point without digits after it is written as a space. */
function withoutLonePoint(text: string): string {
  return text.replace(/\.(?= |$)/, ' ');
}

function withSign(text: string, sign: string | undefined, negative: boolean): string {
  if (sign === undefined) return text;
  if (!negative && sign !== 'S') return text + (sign === 'PR' ? '  ' : ' ');
  const mark = sign === 'PR' ? '>' : negative ? '-' : '+';
  return withoutLonePoint(text).replace(/ *$/, (spaces) => mark + spaces);
}

function numberToText(unscaled: bigint, scale: number, format: NumberFormat): string {
  const negative = unscaled < 0n;
  const width = format.precision - format.scale;
  const [before, after = ''] = decimalText(absolute(unscaled), scale).split('.');
  let [whole, fraction] = [
    before.replace(/^0/, '').padStart(width),
    after.replace(/0+$/, '').padEnd(format.scale, '0'),
  ];
  if (whole.length > width || fraction.length > format.scale)
    [whole, fraction] = ['#'.repeat(width), '#'.repeat(format.scale)];

  let text = withSign(negative && format.trailingSign === 'PR' ? '<' : '', format.leadingSign, negative);
  if (format.currency) text += '$';
  // A sign stays next to the digits, so padding goes before it.
  const append = (character: string): string =>
    character === ' ' ? text.replace(/[-+<]*$/, ' $&') : text + character;
  let at = 0;
  for (const [i, group] of format.groups.entries()) {
    if (i > 0) text = append(/\d$/.test(text) ? ',' : ' ');
    for (const digit of whole.slice(at, (at += group.length)))
      text = append(digit === ' ' && group[0] === '0' ? '0' : digit);
  }
  if (format.point) text = `${text.replace(/ $/, '0')}.${fraction}`;
  return withoutLonePoint(withSign(text, format.trailingSign, negative));
}

const SIGNS: Readonly<Record<string, string>> = { S: '[+-]?', MI: '-?', PR: '>?' };

const inputSyntax = memoize((text): RegExp => {
  const {
    leadingSign = '',
    currency,
    groups,
    point,
    scale,
    trailingSign = '',
  } = numberFormat(text) as NumberFormat;
  const start = `(${trailingSign === 'PR' ? '<?' : ''}${SIGNS[leadingSign] ?? ''})${currency ? '\\$' : ''}`;
  const whole = groups.length > 0 ? String.raw`[\d,\s]*` : '';
  const fraction = scale > 0 ? String.raw`[\d\s]*` : '';
  return new RegExp(
    `^${start}(${whole})(?:${point ? `\\.(${fraction})` : '()'})?(${SIGNS[trailingSign] ?? ''})$`,
  );
});

/** The unscaled value, or undefined if the text does not fit the format. */
function textToNumber(text: string, pattern: string): bigint | undefined {
  const { groups, scale } = numberFormat(pattern) as NumberFormat;
  const match = inputSyntax(pattern).exec(text);
  if (!match) return undefined;
  const [start, whole, fraction, end] = match.slice(1).map((part = '') => part.replace(/\s/g, ''));
  const given = whole === '' ? [] : whole.split(',');
  const fits = groups.every((group, i) => {
    const { length } = given[given.length - groups.length + i] ?? '';
    return group[0] === '0' ? length === group.length : length <= group.length;
  });
  const digits = given.join('');
  if (!fits || given.length > groups.length || fraction.length > scale || digits + fraction === '')
    return undefined;
  if (start.includes('<') !== (end === '>')) return undefined;
  const value = BigInt(digits + fraction.padEnd(scale, '0'));
  return (start + end).match(/[-<]/g)?.length === 1 ? -value : value;
}

/** The kernels. Their formats have been checked when the call was bound. */
export const NUMBER_FORMAT_KERNELS = {
  toChar: (unscaled: bigint, scale: number, pattern: string): string =>
    numberToText(unscaled, scale, numberFormat(pattern) as NumberFormat),
  toNumber(text: string, pattern: string): bigint {
    const value = textToNumber(text, pattern);
    if (value !== undefined) return value;
    throw new RowError(
      'INVALID_FORMAT',
      `The text ${quoted(text)} does not fit the format ${quoted(pattern)}. Use try_to_number to get NULL.`,
    );
  },
};
