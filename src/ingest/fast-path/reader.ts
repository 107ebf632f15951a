// The fast path reads runs of an input table's records that are in canonical form. `RowReader` reads all the others.
import type { ColumnBuilder } from '../rows/column-builder';
import type { Digests } from '../rows/digests';
import type { RowFormat } from '../rows/format';
import type { RowReader } from '../rows/row-reader';
import type { Dialect, RecordScanner } from '../text/records';
import { fastPathFields, type Field } from './fields';
import { RecordParser } from './record-parser';

/** Delimiters that cannot occur inside a number or a time. */
const DELIMITERS = [',', ';', '|', '\t', '\x01'];
/** After this many attempts in a row that read no record, the fast path is tried only once in this many. */
const RETRY_INTERVAL = 16;

export class FastPathReader {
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
  ): FastPathReader | undefined {
    const fields = !brackets && DELIMITERS.includes(delimiter) ? fastPathFields(reader, format) : undefined;
    return fields && new FastPathReader(scanner, fields, format, delimiter);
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
   * Reads up to `maxRows` records, stopping at the first that is not canonical, and returns their number. With
   * `digests` it updates the column observations, and with `builders` it writes the rows. A row's day is that of its
   * time as written.
   */
  read(digests: Digests | undefined, builders?: readonly ColumnBuilder[], maxRows = Infinity): number {
    if (++this.#emptyRuns > RETRY_INTERVAL && this.#emptyRuns % RETRY_INTERVAL !== 0) return 0;
    const [{ fields }, parser] = [this, this.#parser];
    const targets = fields.map(({ cell }, i) => cell && builders?.[this.#columns[i]]);
    const days = this.#day < 0 ? undefined : builders?.[this.#day];
    parser.prepare(targets, digests !== undefined);
    let rows = 0;
    for (;;) {
      const block = parser.parseBlock(maxRows - rows, this.#isLog ? digests : undefined);
      if (block === 0) break;
      for (const [i, { isAmount, cell }] of fields.entries())
        if (digests && isAmount && parser.hasFractions(i, block)) cell?.observeFraction();
      targets.forEach((builder, i) => builder && parser.writeField(i, block, builder));
      if (days) parser.writeDays(block, days);
      rows += block;
    }
    if (rows === 0) return 0;
    if (digests) fields.forEach(({ cell }, i) => cell?.observeFastPath(parser.integersOf(i)));
    for (const column of this.#absent)
      for (let row = 0; builders && row < rows; row++) builders[column].addNull();
    this.#emptyRuns = 0;
    return rows;
  }
}
