import type { DateOrder } from '../contract/api';
import { DOT, MINUS, SPACE } from '../text/ascii';
import { cellText, digitsValue, isDigit, spells } from '../text/cells';
import { respell } from './time-spellings';

const SLASH = 0x2f;
const COLON = 0x3a;
const LETTER_T = 0x54;
const DAY_SECONDS = 86_400;
/** How many of an epoch time's digits are whole seconds, by its length. These cover 1973 to 2286. */
const SECOND_DIGITS: Readonly<Record<number, number>> = { 9: 9, 10: 10, 13: 10, 16: 10, 19: 10 };
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:[ T]?(\d\d)(?:(\d\d)(?:(\d\d)(\d{3})?)?)?)?(Z|[+-]\d{4})?$/;

const SERIAL = /^\d{5}(?:[.,](\d+))?$/;
/** A spreadsheet's numbers for 1970, and for 1990 and 2050. Outside those two, a number is hardly a log's date. */
const SERIAL_DAYS = { epoch: 25_569, first: 32_874, end: 54_789 };

/** What a date with its year last shows about the order of day and month. They combine with `|`. */
export const DAY_FIRST = 1;
export const MONTH_FIRST = 2;
export const EITHER_ORDER = 4;
/** As in 19/07/17, where even the year's place is open. */
export const SHORT_YEAR = 8;

/** The spellings beyond 2019-07-17 08:05:09. They combine with `|`. */
export const SPELLINGS = { yearLast: 1, compact: 2, epoch: 4, words: 8, serial: 16 } as const;

const encoder = new TextEncoder();

/**
 * Reads `2019-07-17`, `2019/7/17 8:05`, `17.07.2019 08` and `2019-07-17T08:05:09.25+08:00` from their bytes, and
 * rarer spellings by way of these. Results are left in fields, so that a row allocates nothing.
 */
export class TimeParser {
  /** Since 1970, as written: `offset` has not been applied. */
  seconds = 0;
  micros = 0;
  /** Seconds east of UTC, if the text names a zone. */
  offset: number | undefined;
  hasClock = false;
  /** If not 0, the order was a guess, which must be settled before a value is stored. */
  order = 0;
  /** Those of `SPELLINGS` that it has read. */
  spellings = 0;

  #bytes: Uint8Array = new Uint8Array();
  #at = 0;
  #end = 0;
  #lastDate = 0;
  #lastDays = NaN;

  constructor(private readonly dateOrder: DateOrder | undefined) {}

  get days(): number {
    return Math.floor(this.seconds / DAY_SECONDS);
  }

  parse(bytes: Uint8Array, start: number, end: number): boolean {
    if (this.#parseDigits(bytes, start, end)) return true;
    if (end - start < 8 || end - start > 64) return false;
    const respelt = respell(cellText(bytes, start, end));
    return respelt !== undefined && this.#parseText(respelt) && this.#spelt(SPELLINGS.words);
  }

  /** For a column known to hold times, where a bare number is one too: since 1970, or as in 20190717080509. */
  parseAny(bytes: Uint8Array, start: number, end: number): boolean {
    if (
      end - start < 8 ||
      !isDigit(bytes[start + 4]) ||
      !isDigit(bytes[start + 2]) ||
      !isDigit(bytes[start + 1])
    ) {
      return this.parse(bytes, start, end);
    }
    // 2019071708 is an hour, not a second of 2033.
    const mayBeCompact = bytes[start] !== 0x31 || !(end - start in SECOND_DIGITS);
    const compact = mayBeCompact && COMPACT.exec(cellText(bytes, start, end));
    if (compact) {
      const [, year, month, day, hour = 0, minute = 0, second = 0, fraction = 0, zone = ''] = compact;
      if (this.#parseText(`${year}-${month}-${day} ${hour}:${minute}:${second}.${fraction}${zone}`))
        return this.#spelt(SPELLINGS.compact);
    }
    return this.#parseEpoch(bytes, start, end) ? this.#spelt(SPELLINGS.epoch) : this.parse(bytes, start, end);
  }

  /** A spreadsheet's date that was saved without its format: days since 1899-12-30, as in 45366.41. */
  parseSerial(bytes: Uint8Array, start: number, end: number): boolean {
    const [text, decimals = ''] = SERIAL.exec(cellText(bytes, start, end)) ?? [];
    const days = Number(text?.replace(',', '.'));
    if (!(days >= SERIAL_DAYS.first && days < SERIAL_DAYS.end)) return false;
    // Fewer than eight decimals cannot hold milliseconds, and would put 09:00:00 at 08:59:59.99.
    const millis =
      decimals.length < 8 ? 1000 * Math.round(days * DAY_SECONDS) : Math.round(days * (1000 * DAY_SECONDS));
    this.seconds = Math.floor(millis / 1000) - SERIAL_DAYS.epoch * DAY_SECONDS;
    this.micros = 1000 * (millis % 1000);
    this.offset = undefined;
    this.order = 0;
    return this.#spelt(SPELLINGS.serial);
  }

  #spelt(spelling: number): true {
    this.spellings |= spelling;
    return true;
  }

  #parseText(text: string): boolean {
    const bytes = encoder.encode(text);
    return this.#parseDigits(bytes, 0, bytes.length);
  }

  #parseDigits(bytes: Uint8Array, start: number, end: number): boolean {
    this.#bytes = bytes;
    this.#at = start;
    this.#end = end;
    this.micros = 0;
    this.order = 0;
    this.offset = undefined;
    const days = this.#date();
    this.hasClock = this.#at < end;
    this.seconds = days * DAY_SECONDS + (this.hasClock ? this.#clock() : 0);
    return !Number.isNaN(this.seconds) && (this.#at === end || this.#zone());
  }

  #parseEpoch(bytes: Uint8Array, start: number, end: number): boolean {
    let whole = start;
    while (whole < end && isDigit(bytes[whole])) whole++;
    const point = start + SECOND_DIGITS[whole - start];
    if (Number.isNaN(point)) return false;
    const marked = bytes[whole] === DOT || bytes[whole] === 0x2c;
    if (whole < end && (!marked || Number.isNaN(digitsValue(bytes, whole + 1, end)))) return false;
    this.seconds = digitsValue(bytes, start, point);
    this.micros = 0;
    for (let at = point, unit = 1e5; at < end && unit >= 1; at++) {
      if (at === whole) continue;
      this.micros += (bytes[at] & 15) * unit;
      unit /= 10;
    }
    this.offset = 0;
    this.order = 0;
    return true;
  }

  #date(): number {
    const start = this.#at;
    const first = this.#number(1, 4, 9999);
    const digits = this.#at - start;
    const separator = this.#bytes[this.#at];
    if ((separator !== MINUS && separator !== SLASH && separator !== DOT) || !this.#take(separator))
      return NaN;
    const second = this.#number(1, 2, 31);
    if (!this.#take(separator) || digits === 3) return NaN;
    if (digits === 4) return this.#daysOf(first, second, this.#number(1, 2, 31));

    const yearStart = this.#at;
    const year = this.#number(2, 4, 9999);
    const short = this.#at - yearStart === 2;
    if (this.#at - yearStart === 3) return NaN;
    this.spellings |= SPELLINGS.yearLast;
    const dayFirst = this.dateOrder ? this.dateOrder === 'day-first' : second <= 12;
    if (!this.dateOrder) this.order = short ? SHORT_YEAR : orderShown(first, second, separator);
    const fullYear = short ? year + (year < 69 ? 2000 : 1900) : year;
    return dayFirst ? this.#daysOf(fullYear, second, first) : this.#daysOf(fullYear, first, second);
  }

  #daysOf(year: number, month: number, day: number): number {
    const key = (year * 100 + month) * 100 + day;
    if (key !== this.#lastDate) {
      const date = new Date(0);
      date.setUTCFullYear(year, month - 1, day);
      this.#lastDate = key;
      this.#lastDays = date.getUTCMonth() === month - 1 ? date.getTime() / (1000 * DAY_SECONDS) : NaN;
    }
    return this.#lastDays;
  }

  #clock(): number {
    if (!this.#take(SPACE) && !this.#take(LETTER_T)) return NaN;
    const hour = this.#number(1, 2, 23);
    if (this.#at === this.#end) return hour * 3600;
    const minute = this.#take(COLON) ? this.#number(1, 2, 59) : NaN;
    if (!this.#take(COLON)) return hour * 3600 + minute * 60;
    const second = this.#number(1, 2, 59);
    if (this.#take(DOT) || this.#take(0x2c)) {
      const start = this.#at;
      this.#number(1, 9, Infinity);
      const digits = Math.min(this.#at - start, 6);
      if (digits === 0) return NaN;
      this.micros = digitsValue(this.#bytes, start, start + digits) * 10 ** (6 - digits);
    }
    return hour * 3600 + minute * 60 + second;
  }

  #zone(): boolean {
    if (spells(this.#bytes, this.#at, this.#end, ' UTC') || spells(this.#bytes, this.#at, this.#end, 'Z')) {
      this.offset = 0;
      return true;
    }
    const text = cellText(this.#bytes, this.#at, this.#end);
    const zone = /^ ?(?:Z|UTC|GMT|(?:UTC|GMT)?([+-])(0\d|1[0-8]|\d(?!\d))(?::?([0-5]\d))?)(?: UTC)?$/.exec(
      text,
    );
    if (!zone) return false;
    const [, sign, hours = 0, minutes = 0] = zone;
    this.offset = (sign === '-' ? -60 : 60) * (Number(hours) * 60 + Number(minutes));
    return true;
  }

  #take(byte: number): boolean {
    if (this.#at >= this.#end || this.#bytes[this.#at] !== byte) return false;
    this.#at++;
    return true;
  }

  #number(minDigits: number, maxDigits: number, max: number): number {
    const bytes = this.#bytes;
    const start = this.#at;
    const limit = Math.min(this.#end, start + maxDigits);
    let at = start;
    let value = 0;
    for (; at < limit && isDigit(bytes[at]); at++) value = value * 10 + (bytes[at] & 15);
    this.#at = at;
    return at - start >= minDigits && value <= max ? value : NaN;
  }
}

function orderShown(first: number, second: number, separator: number): number {
  if (second > 12) return MONTH_FIRST;
  // No country writes the month first with dots.
  if (first > 12 || separator === DOT) return DAY_FIRST;
  return first === second ? 0 : EITHER_ORDER;
}
