import { phrase, type Reason } from '../../engine';
import type { Scanner } from './scanner';
import { CR, LF, QUOTE, SPACE, TAB } from './ascii';
import { cellText } from './cells';

export const MAX_COLUMNS = 2000;
export const MAX_LINE_BYTES = 1 << 20;

const BACKSLASH = 0x5c;
const OPENING_BRACKET = 0x5b;
const CLOSING_BRACKET = 0x5d;
const NOT_QUOTED = -1;
const STILL_OPEN = -2;

export interface Dialect {
  readonly delimiter: string;
  /** Each line is wrapped in `[ ]`, as Spark prints a row. */
  readonly brackets: boolean;
}

/** What has been seen of quoted fields: any at all, one with `\"`, and one that spans lines. */
export type Quoting = Partial<Record<'quotes' | 'backslashes' | 'lineBreaks', true>>;

/**
 * Splits UTF-8 bytes into records and fields without copying. Fields lose their padding and quotes, and
 * escaped quotes are undone in place. Records with nothing in them are passed over.
 */
export class RecordScanner implements Scanner {
  readonly starts = new Int32Array(MAX_COLUMNS);
  readonly ends = new Int32Array(MAX_COLUMNS);
  /** The current record's fields. Only the first `MAX_COLUMNS` have a start and an end. */
  count = 0;
  /** The lines before the current record, and those up to its end. */
  line = 0;
  linesRead = 0;
  /** Why the current record cannot be trusted. */
  problem: Reason | undefined;
  /** Whether the scan stopped at a record whose quoted field may close in the bytes that follow. */
  cutShort = false;
  readonly quoting: Quoting = {};

  #at = 0;
  readonly #delimiter: number;
  /** CSV must quote properly. Logs with other delimiters seldom quote at all, so a stray quote is text. */
  readonly #strict: boolean;
  readonly #brackets: boolean;
  /** The fields with quotes inside, each with the byte that escapes them. */
  readonly #escaped: (readonly [field: number, escape: number])[] = [];
  #escape = QUOTE;
  #recordStart = 0;
  /** The record as it was before its quotes were undone, if any were. */
  #original: Uint8Array | undefined;

  constructor(
    readonly bytes: Uint8Array,
    { delimiter, brackets }: Dialect,
    private readonly endsFile: boolean,
  ) {
    this.#delimiter = delimiter.charCodeAt(0);
    this.#brackets = brackets;
    this.#strict = !brackets && (delimiter === ',' || delimiter === ';');
  }

  /** Where the next record starts. */
  get position(): number {
    return this.#at;
  }

  /** Skips the lines that the fast path has read. */
  passLines(lines: number, end: number): void {
    this.linesRead += lines;
    this.#at = end;
  }

  text(): string {
    const record = this.#original ?? this.bytes.subarray(this.#recordStart, this.#at);
    return cellText(record, 0, record.length).replace(/\r?\n?$/, '');
  }

  next(): boolean {
    while (this.#at < this.bytes.length) {
      if (!this.#scanRecord()) return false;
      for (let i = 0; i < this.count; i++) if (this.ends[i] !== this.starts[i]) return true;
    }
    return false;
  }

  #scanRecord(): boolean {
    const { bytes, starts, ends } = this;
    const { length } = bytes;
    const delimiter = this.#delimiter;
    let at = this.#at;
    this.#recordStart = at;
    let count = 0;
    let lines = 1;
    this.problem = undefined;
    // Files joined with `cat` keep their byte-order marks.
    if (bytes[at] === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf) at += 3;
    for (; ; at++) {
      let start = (at = this.#skipPadding(at));
      let end = at < length && bytes[at] === QUOTE ? this.#closingQuote(at) : NOT_QUOTED;
      if (end === STILL_OPEN) {
        this.cutShort = true;
        return false;
      }
      if (end === NOT_QUOTED) {
        for (; at < length; at++) {
          const byte = bytes[at];
          if (byte === delimiter || byte === LF || byte === CR) break;
        }
        for (end = at; end > start && isPadding(bytes[end - 1]);) end--;
      } else {
        start++;
        lines += lineEnds(bytes, start, end);
        this.quoting.quotes = true;
        if (lines > 1) this.quoting.lineBreaks = true;
        if (this.#escape === BACKSLASH) this.quoting.backslashes = true;
        if (count < MAX_COLUMNS && bytes.indexOf(QUOTE, start) < end)
          this.#escaped.push([count, this.#escape]);
        at = this.#skipPadding(end + 1);
      }
      if (count < MAX_COLUMNS) {
        starts[count] = start;
        ends[count] = end;
      }
      count++;
      if (at >= length || bytes[at] !== delimiter) break;
    }
    this.#original = undefined;
    if (this.#escaped.length > 0) {
      this.#original = bytes.slice(this.#recordStart, at);
      for (const [field, escape] of this.#escaped.splice(0)) this.#unescape(field, escape);
    }
    this.count = count;
    if (this.#brackets && count <= MAX_COLUMNS) this.#unwrap();
    this.line = this.linesRead;
    this.linesRead += lines;
    this.#at = at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1);
    return true;
  }

  #unwrap(): void {
    const { bytes, starts, ends } = this;
    const last = this.count - 1;
    if (bytes[starts[0]] !== OPENING_BRACKET || bytes[ends[last] - 1] !== CLOSING_BRACKET) {
      this.problem = phrase('it is not wrapped in [ ], as the first lines are');
      return;
    }
    starts[0]++;
    ends[last]--;
  }

  #skipPadding(from: number): number {
    const { bytes } = this;
    let at = from;
    while (at < bytes.length && isPadding(bytes[at]) && bytes[at] !== this.#delimiter) at++;
    return at;
  }

  #closingQuote(open: number): number {
    const { bytes } = this;
    let close = bytes.indexOf(QUOTE, open + 1);
    const afterBackslash = close > 0 && bytes[close - 1] === BACKSLASH;
    while (close >= 0 && bytes[close + 1] === QUOTE) close = bytes.indexOf(QUOTE, close + 2);
    this.#escape = QUOTE;
    let found = this.#judgeQuote(open, close);
    // Spark and MySQL write a quote inside quotes as \".
    if (found === NOT_QUOTED && afterBackslash) {
      close = open + 1;
      const limit = Math.min(bytes.length, open + MAX_LINE_BYTES + 1);
      while (close < limit && bytes[close] !== QUOTE) close += bytes[close] === BACKSLASH ? 2 : 1;
      this.#escape = BACKSLASH;
      found = this.#judgeQuote(open, close < limit ? close : -1);
    }
    if (found === NOT_QUOTED && this.#strict) {
      this.problem = phrase('a quoted field is not closed, or has a quote inside that is not doubled');
    }
    return found;
  }

  #judgeQuote(open: number, close: number): number {
    const { bytes } = this;
    if (close < 0) return !this.endsFile && bytes.length - open <= MAX_LINE_BYTES ? STILL_OPEN : NOT_QUOTED;
    if (close - open > MAX_LINE_BYTES) return NOT_QUOTED;
    const next = bytes[this.#skipPadding(close + 1)] ?? LF;
    const endsField = next === this.#delimiter || next === LF || next === CR;
    return endsField && (this.#strict || !this.#swallowsRecords(open, close)) ? close : NOT_QUOTED;
  }

  /** Two stray quotes on different lines, as in the search terms `"new` and `15"`, do not enclose one field. */
  #swallowsRecords(open: number, close: number): boolean {
    return (
      lineEnds(this.bytes, open, close) > 0 && this.bytes.subarray(open, close).includes(this.#delimiter)
    );
  }

  #unescape(field: number, escape: number): void {
    const { bytes } = this;
    let to = this.starts[field];
    for (let from = to; from < this.ends[field]; from++) {
      if (bytes[from] === escape && (bytes[from + 1] === QUOTE || bytes[from + 1] === escape)) from++;
      bytes[to++] = bytes[from];
    }
    this.ends[field] = to;
  }
}

export function isPadding(byte: number): boolean {
  return byte === SPACE || byte === TAB;
}

function lineEnds(bytes: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) {
    if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) count++;
  }
  return count;
}
