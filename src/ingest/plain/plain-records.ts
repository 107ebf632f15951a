// The fast path: runs of an input table's records that need no interpreting. `RowReader` takes those in between.
import type { ColumnBuilder } from '../rows/column-builder';
import type { Digests } from '../rows/digests';
import type { RowFormat } from '../rows/format';
import type { RowReader } from '../rows/row-reader';
import { LF } from '../text/encoding';
import type { Dialect, RecordScanner } from '../text/records';
import { fieldsOf, TIME, type Field } from './fields';
import { GAVE_UP, LOOKAHEAD, RecordParser } from './record-parser';

/** Those that no number or time has in it. */
const DELIMITERS = [',', ';', '|', '\t', '\x01'];
/** After so many runs without a record, only one in so many is tried. */
const PATIENCE = 16;
/** Nulls are marked a column at a time, for so many rows. */
const BLOCK_ROWS = 512;

export class PlainRecords {
  readonly #parser: RecordParser;
  /** The last line end that leaves room to look ahead. */
  readonly #limit: number;
  /** The column of each field, the one that takes the time's day, and those that the file lacks. */
  readonly #columns: readonly number[];
  readonly #day: number;
  readonly #absent: readonly number[];
  /** Only a log's duplicates are counted. */
  readonly #isLog: boolean;
  /** For each row of a block, the fields that have a value. */
  readonly #present = new Int32Array(BLOCK_ROWS);
  #emptyRuns = 0;

  /** Nothing for a file that it cannot read. The scanner's bytes must be valid UTF-8. */
  static of(
    scanner: RecordScanner,
    reader: RowReader,
    format: RowFormat,
    { delimiter, brackets }: Dialect,
  ): PlainRecords | undefined {
    const fields = !brackets && DELIMITERS.includes(delimiter) ? fieldsOf(reader, format) : undefined;
    return fields && new PlainRecords(scanner, fields, format, delimiter);
  }

  private constructor(
    private readonly scanner: RecordScanner,
    private readonly fields: readonly Field[],
    format: RowFormat,
    delimiter: string,
  ) {
    const { bytes } = scanner;
    const { columns, timeZone } = format;
    this.#parser = new RecordParser(scanner, fields, delimiter.charCodeAt(0), timeZone);
    this.#limit = bytes.subarray(0, -LOOKAHEAD).lastIndexOf(LF);
    this.#columns = fields.map((_, i) => columns.findIndex(({ field }) => field === i));
    this.#isLog = fields.some(({ shape }) => shape === TIME);
    this.#day = columns.findIndex(({ content }) => content.kind === 'day');
    this.#absent = columns.flatMap(({ field }, i) => (field === undefined && i !== this.#day ? [i] : []));
  }

  /**
   * Reads at most `most` of the records that come next, as far as they are plain, and returns their number. With
   * `digests` it observes them, and with `builders` it writes them. A day is that of the time as written.
   */
  read(digests: Digests | undefined, builders?: readonly ColumnBuilder[], most = Infinity): number {
    if (++this.#emptyRuns > PATIENCE && this.#emptyRuns % PATIENCE !== 0) return 0;
    const { fields } = this;
    fields.forEach((field, i) =>
      field.prepare(field.cell && builders?.[this.#columns[i]], digests !== undefined),
    );
    let rows = 0;
    for (let block = BLOCK_ROWS; block === BLOCK_ROWS; rows += block)
      block = this.#readBlock(this.#isLog ? digests : undefined, builders, Math.min(BLOCK_ROWS, most - rows));
    if (rows === 0) return 0;
    if (digests) for (const { cell, integers } of fields) cell?.observePlain(integers);
    for (const column of this.#absent)
      for (let row = 0; builders && row < rows; row++) builders[column].addNull();
    this.#emptyRuns = 0;
    return rows;
  }

  #readBlock(
    digests: Digests | undefined,
    builders: readonly ColumnBuilder[] | undefined,
    most: number,
  ): number {
    const { scanner, fields } = this;
    const parser = this.#parser;
    const present = this.#present;
    const days = this.#day < 0 ? undefined : builders?.[this.#day];
    const first = fields.find(({ builder }) => builder)?.builder?.length ?? 0;
    let rows = 0;
    let inAll = -1;
    let at = scanner.position;
    for (; at < this.#limit && rows < most; rows++) {
      const next = parser.parse(at, first + rows);
      if (next === GAVE_UP) break;
      inAll &= present[rows] = parser.present;
      digests?.add(scanner, fields.length);
      days?.addInt(parser.day);
      at = next;
    }
    for (const { builder, bit } of fields) {
      if ((inAll & bit) === 0) builder?.markNulls(present, bit, rows);
      builder?.accept(rows);
    }
    scanner.passLines(rows, at);
    return rows;
  }
}
