// How a column's numbers are shown, in tables, charts and spreadsheets alike.
import type { Json } from '../engine';

export const FORMAT_KINDS = [
  'number',
  'percent',
  'money',
  'seconds',
  'milliseconds',
  'bytes',
  'plain',
] as const;

/** A `percent` shows a share of 1, and `plain` the value as it is stored. */
export interface ValueFormat {
  readonly kind: (typeof FORMAT_KINDS)[number];
  /** After the decimal point. By default they follow the values. */
  readonly digits?: number;
  /** An ISO 4217 code, for money. */
  readonly currency?: string;
}

/** By column, as `formatText` spells them. */
export type Formats = Readonly<Record<string, string>>;

/** Reads `KIND[:DIGITS][:CURRENCY]`, such as `percent:1` or `money:EUR`. */
export function parseFormat(text: string | undefined): ValueFormat | undefined {
  const [, name, digits, currency] = /^([a-z]+)(?::(\d))?(?::([A-Z]{3}))?$/.exec(text ?? '') ?? [];
  const kind = FORMAT_KINDS.find((known) => known === name);
  if (!kind || (currency && kind !== 'money')) return undefined;
  return { kind, ...(digits && { digits: Number(digits) }), ...(currency && { currency }) };
}

export function formatText({ kind, digits, currency }: ValueFormat): string {
  return [kind, digits, currency].filter((part) => part !== undefined).join(':');
}

export function isNumericType(type: string): boolean {
  return /^(tinyint|smallint|int|bigint|float|double|decimal\(.*\))$/.test(type);
}

/** A number that is named for one thing, such as `product`, is that thing's id. A count of them is `products`. */
const ID_NAME =
  /(^|[_ ])(ids?|year|zip|sku)$|^(user|item|product|category|order|page|ad|session|customer|city)(id)?$|(?<!per)_page$|^(uid|key)$|^year\(/;
/** Functions that return one of their input values. */
const PICKING = /^(?:min|max|first|last|any_value|mode|min_by|max_by|coalesce)\((\w+)[^()]*\)$/i;
/** Functions whose result has their input's unit. */
const KEEPING_UNIT = /^(?:round\()?(?:sum|avg|mean|median|min|max|percentile\w*)\((\w+)/i;

const SHARE =
  /(^|[_ ])(?<!(exchange|fx|input|per)[_ ])(rate|share|conversion|ctr|cvr|retention|fraction|support|confidence)$|^share[_ ]of[_ ]/;
const MONEY =
  /(^|[_ ])(revenue|price|amount|sales|spend(ing)?|spent|cost|profit|gmv|aov|arpu|ltv|order[_ ]value)([_ ]per[_ ]\w+)?$/;
const UNITS = [
  ['milliseconds', /[_ ](ms|millis|milliseconds)$/],
  ['seconds', /[_ ](secs?|seconds)$/],
  ['bytes', /[_ ]bytes$/],
] as const;

function wordsOf(name: string, wrapper: RegExp): string {
  return (wrapper.exec(name)?.[1] ?? name).replace(/([a-z])([A-Z])/g, '$1_$2').toLowerCase();
}

/** Ids and years are numbers that nobody groups or adds up. */
export function isIdName(name: string): boolean {
  return ID_NAME.test(wordsOf(name, PICKING));
}

/** For a numeric column. `mayBeShare` is false if its numbers may be percentages already. */
export function guessFormat(name: string, values: readonly Json[], mayBeShare = true): ValueFormat {
  if (isIdName(name)) return { kind: 'plain' };
  const words = wordsOf(name, KEEPING_UNIT);
  const numbers = values.flatMap((value) => (value === null ? [] : Number(value)));
  if (/%|percent|pct/.test(words)) return { kind: 'number' };
  if (mayBeShare && SHARE.test(words) && numbers.every((number) => number >= 0 && number <= 1))
    return { kind: numbers.every(Number.isInteger) ? 'number' : 'percent' };
  if (MONEY.test(words) && !numbers.every(Number.isInteger)) return { kind: 'money' };
  if (/^(lat|lon|lng|latitude|longitude)$/.test(words)) return { kind: 'number', digits: 6 };
  // A number that large is a moment in Unix time, and no duration.
  const unit = UNITS.find(
    ([kind, ending]) => ending.test(words) && (kind === 'bytes' || numbers.every((n) => n < 1e9)),
  );
  return { kind: unit && !/per[_ ]\w+$/.test(words) ? unit[0] : 'number' };
}
