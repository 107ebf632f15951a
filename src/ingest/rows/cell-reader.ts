import { instantToLocal, localToInstant, phrase, type Reason } from '../../engine';
import type { EventKind } from '../contract/api';
import { COMMA, DOT, QUOTE, ZERO } from '../text/ascii';
import {
  cellText,
  digitsValue,
  isMissing,
  isPlainInteger,
  plainInteger,
  quoted,
  spells,
} from '../text/cells';
import { isPadding } from '../text/records';
import { AmountParser, PLAIN_FRACTION, simpleDecimal } from './amounts';
import { Cell } from './cell';
import type { ColumnBuilder } from './column-builder';
import type { FileColumn, RowFormat } from './format';
import { ANY_TYPE, numberValue, SHORT_INTEGER, typesThatFit } from './inference';
import { IS_PLACEHOLDER } from './placeholders';
import type { Scanner } from '../text/scanner';
import { EITHER_ORDER, SHORT_YEAR, TimeParser } from './times';
import { urlPath } from './url-path';

const SEPARATOR = Uint8Array.of(COMMA);
export const MAX_AGE = 999;
/** The 15 digits that a double holds exactly, plus `.0`. */
const MAX_WHOLE_DOUBLE = 17;
/** Once texts outnumber typed values by this many, the column is text and type inference stops. */
const CLEARLY_TEXT = 100;
const ROUNDED = /^\d+([.,]\d+)?e\+\d+$/i;
const CLICK = new TextEncoder().encode('click');
const IMPRESSION = new TextEncoder().encode('impression');
/** Texts that name something, so that spaces around them mean nothing. */
export const TRIMMED_TEXTS: readonly string[] = ['session_id', 'event', 'anonymous_id'];

/** What a piece's values say about a column. */
export interface ColumnObservation {
  /** The types that all of a plain column's values fit. */
  types: number;
  /** How many values can be held as something other than text, and how many cannot. */
  typed: number;
  texts: number;
  firstText?: string;
  /** An id such as 2.05E+18. */
  rounded?: string;
  /** An event's id that has commas, and so counts as several. */
  listed?: string;
  /** What its dates show about the order of day and month, and the first that does not show it. */
  orders: number;
  ambiguousDate?: string;
  /** The time formats seen, as a bit mask of `SPELLINGS`. */
  spellings: number;
  /** What its prices or quantities show, as `AmountParser` has it. */
  amounts: number;
  /** How many ids are words for "none", and the first of them. */
  placeholders: number;
  firstPlaceholder?: string;
  /** How many values came from the column's fallback. */
  fallbacks: number;
}

/**
 * Reads one column of a scanner's records. `take` checks the current record's cell; once all of a record's
 * cells have passed, `observe` learns about the column's type from it, or `write` stores it.
 */
export class CellReader {
  readonly seen: ColumnObservation = {
    types: ANY_TYPE,
    typed: 0,
    texts: 0,
    orders: 0,
    spellings: 0,
    amounts: 0,
    placeholders: 0,
    fallbacks: 0,
  };
  missing = true;
  decimalComma = false;

  readonly #cell: Cell;
  readonly #kind: FileColumn['content']['kind'];
  readonly #when: EventKind | undefined;
  readonly #required: boolean;
  readonly #trimmed: boolean;
  readonly #minusOneIsMissing: boolean;
  readonly #times: TimeParser;
  readonly #amounts = new AmountParser();
  #isAmount = false;
  #event: EventKind | undefined;

  constructor(
    readonly column: FileColumn,
    scanner: Scanner,
    private readonly format: RowFormat,
  ) {
    this.#cell = new Cell(column, scanner, format);
    this.#kind = column.content.kind;
    this.#when = column.when;
    this.#required = column.presence === 'required';
    // Spaces inside quotes are part of a text, but never of an id or a time.
    this.#trimmed =
      this.#kind !== 'inferred' && (this.#kind !== 'text' || TRIMMED_TEXTS.includes(column.name));
    this.#minusOneIsMissing = 'minusOneIsMissing' in column.content;
    this.#times = new TimeParser(format.dateOrder);
  }

  /** Returns why the cell does not fit, if it does not. */
  take(event: EventKind | undefined): Reason | undefined {
    const cell = this.#cell;
    this.#event = event;
    this.missing = (this.#when !== undefined && this.#when !== event) || !cell.take(this.#trimmed);
    if (this.missing) {
      // A session of -1 says that the action has none, so it is found like those of an event log.
      const excused = cell.isPlaceholder && this.column.name === 'session_id';
      return this.#required && !excused ? phrase('{name} is missing', { name: this.column.name }) : undefined;
    }
    if (this.column.urlPath) cell.replace(urlPath(cell.text()));
    if (this.#when && this.#kind === 'id' && this.#isJsonList()) this.#keepFirstListed();
    const { bytes, start, end } = cell;
    switch (this.#kind) {
      case 'amount':
        this.#isAmount = this.#amounts.parse(bytes, start, end, this.decimalComma);
        return undefined;
      case 'id':
        if (!cell.fellBack) cell.end = withoutPointZero(bytes, start, end);
        this.missing = this.#minusOneIsMissing && spells(bytes, start, cell.end, '-1');
        return undefined;
      case 'date':
        return this.#parseTime() ? undefined : this.#isNot(phrase('a date such as 2019-07-17'));
      case 'time':
      case 'epoch-time':
        if (this.column.suffix !== undefined && !cell.joined)
          return phrase('{name} has no time of day', { name: this.column.name });
        if (this.#parseTime()) return undefined;
        return ROUNDED.test(cell.text())
          ? phrase('{name} is {cell}, a time that a spreadsheet has rounded', {
              name: this.column.name,
              cell: quoted(cell.text()),
            })
          : this.#isNot(phrase('a time such as 2019-07-17 08:05:09'));
      case 'age':
        cell.end = withoutPointZero(bytes, start, end);
        return digitsValue(bytes, start, cell.end) <= MAX_AGE
          ? undefined
          : this.#isNot(phrase('an age in whole years'));
      case 'ad-event':
        return event === 'click' || event === 'impression'
          ? undefined
          : this.#isNot(phrase('click or impression'));
      default:
        return undefined;
    }
  }

  /** An event's several items, which are meant as a list, as `a,b` need not be. */
  #isJsonList(): boolean {
    const { bytes, start } = this.#cell;
    return bytes[start] === 0x5b && bytes[start + 1] === QUOTE;
  }

  #jsonListLength(): number {
    return this.#isJsonList() ? this.#cell.text().split(/" *, *"/).length : 0;
  }

  /** A click has room for one product. */
  #keepFirstListed(): void {
    const cell = this.#cell;
    const ranges: [number, number][] = [];
    this.#eachListed((start, end) => ranges.push([start, end]));
    if (ranges.length > 0) [cell.start, cell.end] = ranges[0];
  }

  #parseTime(): boolean {
    const { bytes, start, end } = this.#cell;
    return this.#times.parseAny(bytes, start, end) || this.#times.parseSerial(bytes, start, end);
  }

  #isNot(expected: Reason): Reason {
    return phrase('{name} is {cell}, not {expected}', {
      name: this.column.name,
      cell: quoted(this.#cell.text()),
      expected,
    });
  }

  get isClearlyText(): boolean {
    return this.seen.texts > this.seen.typed + CLEARLY_TEXT;
  }

  /** In place of `observe`, for a run of records whose ids are integers and whose times are spelt the ISO way. */
  observeFastPath(integers: number): void {
    if (!this.isClearlyText || this.#kind === 'amount') this.seen.typed += integers;
    if (integers > 0 && this.#kind === 'inferred') this.seen.types &= SHORT_INTEGER;
    this.seen.spellings = this.#times.spellings;
  }

  /** For an amount such as 35.79 in such a run. */
  observeFraction(): void {
    this.seen.amounts |= PLAIN_FRACTION;
  }

  observe(): void {
    const { seen } = this;
    const cell = this.#cell;
    if (cell.isPlaceholder && (this.#when === undefined || this.#when === this.#event)) {
      seen.placeholders++;
      if (!cell.fellBack) seen.firstPlaceholder ??= cell.text();
    }
    if (this.missing) return;
    if (cell.fellBack) seen.fallbacks++;
    if (this.#kind === 'amount') {
      if (this.#isAmount) seen.amounts |= this.#amounts.shows;
      return this.#count(this.#isAmount, cell.start, cell.end);
    }
    if (this.#kind === 'text' || this.isClearlyText || this.#fitsAnyType()) return;
    if (this.#kind === 'id') this.#observeId(cell.start, cell.end);
    else if (this.#kind === 'id-list') {
      const listed = this.#eachListed((start, end) => this.#observeId(start, end));
      if (listed > 1 && this.#when && listed !== this.#jsonListLength()) seen.listed ??= cell.text();
    } else if (this.#kind === 'inferred') {
      const types = typesThatFit(cell, this.#times, this.format);
      seen.types &= types;
      this.#count(types !== 0, cell.start, cell.end);
    }
    const { order, spellings } = this.#times;
    seen.spellings = spellings;
    seen.orders |= order;
    if (order & (EITHER_ORDER | SHORT_YEAR)) seen.ambiguousDate ??= cell.text();
  }

  /** In a log's own column, NA is a missing value among numbers or dates, and a text among texts. */
  #fitsAnyType(): boolean {
    const { bytes, start, end } = this.#cell;
    return this.column.own === true && IS_PLACEHOLDER.value(bytes, start, end);
  }

  #observeId(start: number, end: number): void {
    const { bytes } = this.#cell;
    const typed = isPlainInteger(bytes, start, end);
    this.#count(typed, start, end);
    if (typed || bytes[end - 3] !== 0x2b) return;
    const text = cellText(bytes, start, end);
    if (ROUNDED.test(text)) this.seen.rounded ??= text;
  }

  #count(typed: boolean, start: number, end: number): void {
    if (typed) this.seen.typed++;
    else if (this.seen.texts++ === 0) this.seen.firstText = cellText(this.#cell.bytes, start, end);
  }

  write(builder: ColumnBuilder): void {
    if (this.#kind === 'ad-event') {
      const event = this.#event === 'impression' ? IMPRESSION : CLICK;
      builder.addBytes(event, 0, event.length);
      return builder.endString();
    }
    if (this.missing) return builder.addNull();
    if (this.#kind === 'id-list') return this.#writeList(builder);
    if (this.#kind === 'payment') return builder.addBoolean(this.#event === 'pay');
    if (this.#kind === 'amount') return this.#writeAmount(builder);
    if (builder.type.kind !== 'string' && this.#fitsAnyType()) return builder.addNull();
    const { bytes, start, end } = this.#cell;
    switch (builder.type.kind) {
      case 'bigint':
        return builder.addLong(plainInteger(bytes, start, end));
      case 'int':
        return builder.addInt(digitsValue(bytes, start, end));
      case 'double': {
        const simple = this.decimalComma ? NaN : simpleDecimal(bytes, start, end);
        return builder.addDouble(
          Number.isNaN(simple) ? numberValue(this.#cell.text(), this.decimalComma) : simple,
        );
      }
      case 'boolean':
        return builder.addBoolean(end - start === 'true'.length);
      case 'date':
        return builder.addInt(this.#time().days);
      case 'timestamp':
        return builder.addLong(this.#instant());
      default:
        builder.addBytes(bytes, start, end);
        return builder.endString();
    }
  }

  /** The day of this time in a zone, since 1970. */
  dayIn(timeZone: string): number {
    const { seconds, offset, days } = this.#times;
    if (offset === undefined && timeZone === this.format.timeZone) return days;
    if (offset !== undefined && timeZone === 'UTC') return Math.floor((seconds - offset) / 86_400);
    return Math.floor(Number(instantToLocal(this.#instant(), timeZone) / 1000n) / 86_400_000);
  }

  #instant(): bigint {
    const { seconds, micros, offset } = this.#time();
    const written = BigInt(seconds - (offset ?? 0)) * 1_000_000n + BigInt(micros);
    return offset === undefined ? localToInstant(written, this.format.timeZone) : written;
  }

  #writeAmount(builder: ColumnBuilder): void {
    const { value } = this.#amounts;
    if (!this.#isAmount) builder.addNull();
    else if (builder.type.kind === 'double') builder.addDouble(value);
    // A fraction here means that the type was a wrong guess, and these rows will not be used.
    else builder.addLong(BigInt(Math.trunc(value)));
  }

  #writeList(builder: ColumnBuilder): void {
    let empty = true;
    this.#eachListed((start, end) => {
      if (!empty) builder.addBytes(SEPARATOR, 0, 1);
      builder.addBytes(this.#cell.bytes, start, end);
      empty = false;
    });
    if (empty) builder.addNull();
    else builder.endString();
  }

  /** Takes `1,2`, and also `[1, 2]` and `["a", 'b']`. Returns how many ids there are. */
  #eachListed(visit: (start: number, end: number) => void): number {
    const { bytes, start: first, end: last } = this.#cell;
    const wrap = bytes[first] === 0x5b && bytes[last - 1] === 0x5d ? 1 : 0;
    let count = 0;
    for (let at = first + wrap; at < last - wrap; at++) {
      let start = at;
      while (at < last - wrap && bytes[at] !== COMMA) at++;
      let end = at;
      while (start < end && (isPadding(bytes[start]) || (wrap && isQuote(bytes[start])))) start++;
      while (start < end && (isPadding(bytes[end - 1]) || (wrap && isQuote(bytes[end - 1])))) end--;
      if (isMissing(bytes, start, end) || IS_PLACEHOLDER.value(bytes, start, end)) continue;
      visit(start, withoutPointZero(bytes, start, end));
      count++;
    }
    return count;
  }

  #time(): TimeParser {
    if (this.#kind === 'inferred') this.#times.parse(this.#cell.bytes, this.#cell.start, this.#cell.end);
    return this.#times;
  }
}

function isQuote(byte: number): boolean {
  return byte === QUOTE || byte === 0x27;
}

/** pandas writes 19.0 for 19 in a column with gaps. */
function withoutPointZero(bytes: Uint8Array, start: number, end: number): number {
  const whole = bytes[end - 2] === DOT && bytes[end - 1] === ZERO && end - start <= MAX_WHOLE_DOUBLE;
  return whole && isPlainInteger(bytes, start, end - 2) ? end - 2 : end;
}
