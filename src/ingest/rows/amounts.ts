// Prices and quantities as shops write them: 35.79, $1,299.00, 12,50 €, CHF 1'200.50.
import { DOT } from '../text/ascii';
import { cellText, isDigit, SAFE_DIGITS } from '../text/cells';
import type { RowFormat } from './format';

/** What amounts show about their column. They combine with `|`. */
const DECIMAL_POINT = 1;
const DECIMAL_COMMA = 2;
/** As in 1,299, where the mark could be either. */
const OPEN_COMMA = 4;
const OPEN_POINT = 8;
export const NOT_WHOLE = 16;
export const PLAIN_FRACTION = DECIMAL_POINT | NOT_WHOLE;

const CURRENCY = String.raw`(?:[A-Z]{0,3}\p{Sc}|[A-Z]{3}|[元円원件个]|zł|Kč|[kK]r\.?|Rs\.?|Rp|руб\.?)?`;
/** Its groups are a minus, in either of two places, and the number. */
const WRITTEN = new RegExp(
  String.raw`^(-?)\+?${CURRENCY}(-?)([.,]?\d[\d.,]*(?:[eE][+-]?\d\d?)?)${CURRENCY}$`,
  'u',
);
/** Thousands may be grouped in twos, as in India. */
const POINT = /^(\d*|[1-9]\d{0,2}(,\d\d\d?)*,\d{3})(\.\d+)?([eE].*)?$/;
const COMMA = /^(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d+)?([eE].*)?$/;
const POWERS_OF_TEN = Array.from({ length: SAFE_DIGITS + 1 }, (_, i) => Number(`1e${i}`));

/** The value of up to 15 digits with at most one point between them, or else NaN. It is exact, and makes no string. */
export function simpleDecimal(bytes: Uint8Array, start: number, end: number): number {
  if (end - start > SAFE_DIGITS) return NaN;
  let digits = 0;
  let decimals = 0;
  for (let at = start; at < end; at++) {
    if (isDigit(bytes[at])) digits = digits * 10 + (bytes[at] & 15);
    else if (bytes[at] === DOT && decimals === 0 && at > start && at < end - 1) decimals = end - at - 1;
    else return NaN;
  }
  return digits / POWERS_OF_TEN[decimals];
}

/** Results are left in fields, so that a row allocates nothing. */
export class AmountParser {
  value = 0;
  shows = 0;

  /** `decimalComma` decides only where both marks would fit. */
  parse(bytes: Uint8Array, start: number, end: number, decimalComma: boolean): boolean {
    const pointed = end - start > 4 && bytes[end - 4] === DOT;
    this.value = pointed ? NaN : simpleDecimal(bytes, start, end);
    if (Number.isNaN(this.value)) return this.parseText(cellText(bytes, start, end), decimalComma);
    this.shows = Number.isInteger(this.value) ? 0 : PLAIN_FRACTION;
    return true;
  }

  parseText(text: string, decimalComma = false): boolean {
    const [, before, after, number] = WRITTEN.exec(text.replace(/[\s']/g, '')) ?? [];
    if (number === undefined) return false;
    const point = POINT.test(number) ? Number(number.replaceAll(',', '')) : NaN;
    const comma = COMMA.test(number) ? Number(number.replaceAll('.', '').replace(',', '.')) : NaN;
    const value = Number.isNaN(point) || (decimalComma && !Number.isNaN(comma)) ? comma : point;
    if (!Number.isFinite(value)) return false;
    this.value = before || after ? -value : value;
    this.shows = Number.isSafeInteger(value) ? 0 : NOT_WHOLE;
    if (Number.isNaN(comma)) this.shows |= DECIMAL_POINT;
    else if (Number.isNaN(point)) this.shows |= DECIMAL_COMMA;
    else if (point !== comma) this.shows |= NOT_WHOLE | (number.includes(',') ? OPEN_COMMA : OPEN_POINT);
    return true;
  }
}

/** How a column's amounts such as 1,299 are read, and whether that is a guess which the user should hear of. */
export function amountMark(
  shows: number,
  { decimalMark, semicolons }: Pick<RowFormat, 'decimalMark' | 'semicolons'>,
): { comma: boolean; guessed: boolean } {
  if (decimalMark) return { comma: decimalMark === ',', guessed: false };
  const shown = shows & (DECIMAL_POINT | DECIMAL_COMMA);
  if (shown === DECIMAL_POINT || shown === DECIMAL_COMMA)
    return { comma: shown === DECIMAL_COMMA, guessed: false };
  const open = semicolons || shown !== 0 ? OPEN_COMMA | OPEN_POINT : OPEN_COMMA;
  return { comma: semicolons, guessed: (shows & open) !== 0 };
}
