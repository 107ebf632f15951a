// Drives the fast path's inner loop: gives it a window of text at a time, and takes out a block of rows.
import { lazyWasm, localToInstant } from '../../engine';
import type { ColumnBuilder } from '../rows/column-builder';
import type { Digests } from '../rows/digests';
import { PLACEHOLDERS } from '../rows/placeholders';
import { TimeParser } from '../rows/times';
import { LF } from '../text/ascii';
import { cellText } from '../text/cells';
import type { RecordScanner } from '../text/records';
import type { Field } from './fields';
import code from './record-parser.as.ts?wasm';
import { BLOCK_ROWS, DATE_BYTES, WINDOW_BYTES } from './shapes';

const DAY_SECONDS = 86_400;
const NO_WINDOW = { start: 0, limit: 0, refillAt: 0 };
const ISO_DATE = /^\d{4}-\d\d-\d\d$/;
const PLACEHOLDER_LIST = new TextEncoder().encode(
  PLACEHOLDERS.visitor.map((word) => String.fromCharCode(word.length) + word).join(''),
);

/** The exports of `record-parser.as.ts`. */
interface Loop {
  start(fields: number, delimiter: number, requiredBits: number): number;
  define(field: number, bit: number, shape: number, maxDigits: number, ...flags: boolean[]): void;
  parse(from: number, limit: number, maxRows: number, takesQuotes: boolean, seed: number): number;
  placeholderRoom(): number;
  setPlaceholders(): void;
  position(): number;
  integersOf(field: number): number;
  hasFractions(field: number, rows: number): number;
  truncate(field: number, rows: number): void;
  digestsOfRows(): number;
  daysOfRows(): number;
  charactersOf(field: number): number;
  endsOf(field: number, rows: number, first: number): number;
  numbersOf(field: number, rows: number, wide: boolean): number;
  validityOf(field: number, rows: number, first: number): number;
}

/** The thread has one WebAssembly instance. This is the parser that it is currently set up for. */
let current: { readonly parser: symbol; readonly timeZone: string } | undefined;
const times = new TimeParser(undefined);
const loop = lazyWasm<Loop>(code, { 'iso-times.as': { daysAt, midnightOf } });

function daysAt(address: number): number {
  const bytes = loop().bytes(address, DATE_BYTES);
  return ISO_DATE.test(cellText(bytes, 0, DATE_BYTES)) && times.parse(bytes, 0, DATE_BYTES)
    ? times.days
    : NaN;
}

function midnightOf(days: number): number {
  const [first, last] = [0, DAY_SECONDS - 1].map((clock) => {
    const local = BigInt(days * DAY_SECONDS + clock) * 1_000_000n;
    return Number(localToInstant(local, current?.timeZone ?? 'UTC') / 1_000_000n);
  });
  return last - first === DAY_SECONDS - 1 ? first : NaN;
}

export class RecordParser {
  readonly #id = Symbol();
  #text = 0;
  /** The range of the scanner's bytes that was copied into WebAssembly's memory, in whole lines, and when to copy the next. */
  #window = NO_WINDOW;

  constructor(
    private readonly scanner: RecordScanner,
    private readonly fields: readonly Field[],
    private readonly delimiter: number,
    private readonly timeZone: string,
  ) {}

  /** Starts a run of blocks, during which no other parser may be used. The builders go by field. */
  prepare(builders: readonly (ColumnBuilder | undefined)[], observing: boolean): void {
    const { fields, timeZone } = this;
    if (current?.parser !== this.#id) {
      current = { parser: this.#id, timeZone };
      const required = fields.reduce((bits, { required, bit }) => (required ? bits | bit : bits), 0);
      this.#text = loop().start(fields.length, this.delimiter, required);
      loop().bytes(loop().placeholderRoom(), PLACEHOLDER_LIST.length).set(PLACEHOLDER_LIST);
      loop().setPlaceholders();
      this.#window = NO_WINDOW;
    }
    fields.forEach((field, i) => {
      const keepsText = builders[i]?.type.kind === 'string';
      const { bit, maxDigits, isId, minusOneIsMissing, hasPlaceholders } = field;
      loop().define(
        i,
        bit,
        field.shape(observing, keepsText),
        maxDigits,
        isId,
        minusOneIsMissing,
        keepsText,
        hasPlaceholders,
      );
    });
  }

  /** Moves the scanner past up to `maxRows` canonical records, and gives their number. */
  parseBlock(maxRows: number, digests: Digests | undefined): number {
    const { scanner } = this;
    if (scanner.position >= this.#window.refillAt) this.#moveWindow();
    const { start, limit } = this.#window;
    const wasm = loop();
    // The scanner must read the first quoted field itself, to record that the file has quotes.
    const takesQuotes = scanner.quoting.quotes === true;
    const [from, size] = [scanner.position - start, Math.min(maxRows, BLOCK_ROWS)];
    const rows = wasm.parse(from, limit - start, size, takesQuotes, digests?.seed ?? 0);
    scanner.passLines(rows, start + wasm.position());
    if (rows > 0) digests?.addAll(wasm.words(wasm.digestsOfRows(), 2 * rows));
    return rows;
  }

  /** Adds a field's values in the last block to its column. */
  writeField(field: number, rows: number, builder: ColumnBuilder): void {
    const wasm = loop();
    const firstBit = builder.length & 7;
    const validity = wasm.bytes(wasm.validityOf(field, rows, firstBit), Math.ceil((firstBit + rows) / 8));
    if (builder.type.kind === 'string') {
      const { textBytes } = builder;
      const ends = wasm.words(wasm.endsOf(field, rows, textBytes), rows);
      builder.addStrings(ends, wasm.bytes(wasm.charactersOf(field), ends[rows - 1] - textBytes), validity);
    } else {
      const { wide } = builder;
      if (this.fields[field].isAmount && builder.type.kind !== 'double') wasm.truncate(field, rows);
      builder.addWords(wasm.words(wasm.numbersOf(field, rows, wide), wide ? 2 * rows : rows), validity);
    }
  }

  /** Adds the days of the last block's times, as written. */
  writeDays(rows: number, builder: ColumnBuilder): void {
    builder.addWords(loop().words(loop().daysOfRows(), rows));
  }

  /** Of a field's amounts in the last block, before they are written. */
  hasFractions(field: number, rows: number): boolean {
    return loop().hasFractions(field, rows) !== 0;
  }

  /** The integers or amounts that a field has held in this run. */
  integersOf(field: number): number {
    return loop().integersOf(field);
  }

  #moveWindow(): void {
    const { bytes, position: start } = this.scanner;
    const text = bytes.subarray(start, start + WINDOW_BYTES);
    loop().bytes(this.#text, text.length).set(text);
    const limit = start + text.lastIndexOf(LF);
    // Without a line feed, as where lines end in CR, there is nothing to look for until the text's end.
    this.#window = { start, limit, refillAt: limit < start ? start + text.length : limit };
  }
}
