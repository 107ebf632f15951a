// The fast path: runs of an input table's records that need no interpreting. `RowReader` takes those in between.
import type { ColumnBuilder } from '../rows/column-builder';
import type { Digests } from '../rows/digests';
import type { RowFormat } from '../rows/format';
import type { RowReader } from '../rows/row-reader';
import type { Dialect, RecordScanner } from '../text/records';
import { fieldsOf, type Field } from './fields';
import { RecordParser } from './record-parser';

/** Those that no number or time has in it. */
const DELIMITERS = [',', ';', '|', '\t', '\x01'];
/** After so many runs without a record, only one in so many is tried. */
const PATIENCE = 16;

export class PlainRecords {
  readonly #parser: RecordParser;
  /** The column of each field, the one that takes the time's day, and those that the file lacks. */
  readonly #columns: readonly number[];
  readonly #day: number;
  readonly #absent: readonly number[];
  /** Only a log's duplicates are counted. */
  readonly #isLog: boolean;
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
    scanner: RecordScanner,
    private readonly fields: readonly Field[],
    format: RowFormat,
    delimiter: string,
  ) {
    const { columns, timeZone } = format;
    this.#parser = new RecordParser(scanner, fields, delimiter.charCodeAt(0), timeZone);
    this.#columns = fields.map((_, i) => columns.findIndex(({ field }) => field === i));
    this.#isLog = fields.some(({ cell }) => cell?.column.content.kind === 'time');
    this.#day = columns.findIndex(({ content }) => content.kind === 'day');
    this.#absent = columns.flatMap(({ field }, i) => (field === undefined && i !== this.#day ? [i] : []));
  }

  /**
   * Reads at most `most` of the records that come next, as far as they are plain, and returns their number. With
   * `digests` it observes them, and with `builders` it writes them. A day is that of the time as written.
   */
  read(digests: Digests | undefined, builders?: readonly ColumnBuilder[], most = Infinity): number {
    if (++this.#emptyRuns > PATIENCE && this.#emptyRuns % PATIENCE !== 0) return 0;
    const [{ fields }, parser] = [this, this.#parser];
    const targets = fields.map(({ cell }, i) => cell && builders?.[this.#columns[i]]);
    const days = this.#day < 0 ? undefined : builders?.[this.#day];
    parser.prepare(targets, digests !== undefined);
    let rows = 0;
    for (;;) {
      const block = parser.parseBlock(most - rows, this.#isLog ? digests : undefined);
      if (block === 0) break;
      targets.forEach((builder, i) => builder && parser.writeField(i, block, builder));
      if (days) parser.writeDays(block, days);
      rows += block;
    }
    if (rows === 0) return 0;
    if (digests) fields.forEach(({ cell }, i) => cell?.observePlain(parser.integersOf(i)));
    for (const column of this.#absent)
      for (let row = 0; builders && row < rows; row++) builders[column].addNull();
    this.#emptyRuns = 0;
    return rows;
  }
}
