// Numbers as text, in a column's format.
import { t } from '#messages';
import type { Json } from '../../engine';
import type { ValueFormat } from '../../export/value-format';
import { formatBytes, formatDuration, groupDigits, valueText } from './format';
import { LOCALE } from './language';

const FIGURE_SPACE = '\u2007';
const PUNCTUATION_SPACE = '\u2008';
/** Numbers with no more decimals than this are shown whole, since somebody has rounded them already. */
const SHORT = 4;

const formatters = new Map<string, Intl.NumberFormat>();

/** Text is formatted digit for digit, so that decimals and integers beyond 2^53 lose none. */
function localised(value: Json, options: Intl.NumberFormatOptions): string {
  const key = JSON.stringify(options);
  const formatter = formatters.get(key) ?? new Intl.NumberFormat(LOCALE, options);
  formatters.set(key, formatter);
  return formatter.format(value as number);
}

function styleOf({ kind, currency }: ValueFormat): Intl.NumberFormatOptions {
  if (kind === 'percent') return { style: 'percent' };
  return currency ? { style: 'currency', currency, currencyDisplay: 'narrowSymbol' } : {};
}

function isShort(value: Json): boolean {
  return typeof value !== 'number' || (Math.abs(value) < 1e21 && Number(value.toFixed(SHORT)) === value);
}

/** Enough decimals for four digits of a typical value. */
function digitsFor(values: readonly Json[]): number {
  const sizes = values.map((value) => Math.abs(Number(value))).filter((size) => size > 0 && size < Infinity);
  const median = sizes.sort((a, b) => a - b)[sizes.length >> 1] ?? 1;
  return Math.max(2, Math.min(6, 3 - Math.floor(Math.log10(median))));
}

function durationText(ms: number): string {
  const size = Math.abs(ms);
  const hours = Math.round(size / 3_600_000);
  const text =
    hours >= 48
      ? t('{days, number} d {hours} h', { days: Math.floor(hours / 24), hours: hours % 24 })
      : formatDuration(size);
  return ms < 0 ? `-${text}` : text;
}

/** Formats the numbers of a column that has these values. */
export function numberFormatter(format: ValueFormat, values: readonly Json[]): (value: Json) => string {
  const { kind } = format;
  const guessed =
    kind === 'percent' ? 1 : kind === 'money' ? 2 : values.every(isShort) ? undefined : digitsFor(values);
  const digits = format.digits ?? guessed;
  return (value) => {
    const number = Number(value);
    if (value === null || kind === 'plain' || !Number.isFinite(number)) return valueText(value);
    if (kind === 'seconds' || kind === 'milliseconds')
      return durationText(kind === 'seconds' ? 1000 * number : number);
    if (kind === 'bytes') return `${number < 0 ? '-' : ''}${formatBytes(Math.abs(number))}`;
    if (digits === undefined && isShort(value)) return groupDigits(valueText(value));
    const places = digits ?? digitsFor([value]);
    const size = Math.abs(kind === 'percent' ? 100 * number : number);
    // Unless the user chose the digits, nothing is rounded to zero.
    if (format.digits === undefined && size > 0 && (size < 10 ** -places || size >= 1e21)) {
      const notation = size < 1e-6 || size >= 1e21 ? 'scientific' : 'standard';
      return localised(value, { ...styleOf(format), maximumSignificantDigits: 2, notation });
    }
    return localised(value, {
      ...styleOf(format),
      minimumFractionDigits: places,
      maximumFractionDigits: places,
    });
  };
}

/** A column's numbers, padded so that their decimal points line up. */
export function alignNumbers(values: readonly Json[], format: ValueFormat = { kind: 'number' }): string[] {
  const texts = values.map(numberFormatter(format, values));
  if (format.kind !== 'number') return texts;
  const parts = texts.map((text) => text.split('.'));
  const places = Math.max(0, ...parts.map(([, fraction = '']) => fraction.length));
  return parts.map(([whole, fraction]) => {
    if (places === 0) return whole;
    return (
      whole +
      (fraction === undefined ? PUNCTUATION_SPACE : '.') +
      (fraction ?? '').padEnd(places, FIGURE_SPACE)
    );
  });
}

/** For the round numbers on an axis, which needs no trailing zeros, and shortens those that reach `most`. */
export function tickFormatter(format: ValueFormat, most: number): (value: number) => string {
  if (!['number', 'percent', 'money'].includes(format.kind)) return numberFormatter(format, []);
  const notation = most >= 100_000 ? 'compact' : 'standard';
  return (value) => localised(value, { ...styleOf(format), notation, maximumSignificantDigits: 6 });
}
