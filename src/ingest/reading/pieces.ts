import type { DataType } from '../../engine';
import type { Charset } from '../text/charsets';
import { formats } from '../formats';
import { FastPathReader } from '../fast-path/reader';
import { isTypedTable, type RowFormat } from '../rows/format';
import { RowReader } from '../rows/row-reader';
import { ChunkScanner } from '../text/scanner';
import { readRange, type SourceFile } from '../contract/source-file';
import { isUtf8 } from '../text/code-pages';
import { estimateLines, skipLines, toUtf8 } from '../text/encoding';
import { RecordScanner, type Dialect, type Quoting } from '../text/records';
import { readPiece, recycle } from './piece-bytes';

const ROW_HEADROOM = 1.25;
const CHUNK_ROWS = 1 << 15;

/** A range of a file's bytes that starts and ends with a line. */
export interface DelimitedRange extends Dialect {
  readonly kind: 'text';
  readonly encoding: Charset;
  readonly start: number;
  readonly end: number;
}

export interface ContainerRange {
  readonly kind: 'container';
  readonly part: unknown;
  readonly columns: readonly string[] | undefined;
  readonly types: readonly DataType[] | undefined;
  /** The rows up to a header. */
  readonly skip: number;
}

/** One task's share of a file, which Hadoop calls an input split. */
export interface Piece {
  readonly file: SourceFile;
  readonly format: RowFormat;
  readonly range: DelimitedRange | ContainerRange;
}

export interface Extent {
  readonly lines: number;
  /** Where a text's last whole record ends: before the piece does, if a quoted field runs on. */
  readonly end?: number;
  readonly otherColumns: readonly string[];
  readonly quoting?: Quoting;
}

export interface OpenPiece {
  readonly reader: RowReader;
  /** Reads runs of the same records much faster, where the file allows. */
  readonly fastPath?: FastPathReader;
  /** A likely upper bound on its rows, for sizing builders. */
  readonly likelyRows: number;
  /** Gives the reader's scanner more records, if there are any. */
  refill(): Promise<boolean>;
  /** What has been read. */
  extent(): Promise<Extent>;
  /** The reader must not be used after this. */
  close(): Promise<unknown>;
}

export function timeColumn({ columns }: RowFormat): number {
  return columns.findIndex(({ content }) => content.kind === 'time' || content.kind === 'epoch-time');
}

/** `allUtf8` spares looking for undecodable lines again. */
export async function openPiece({ file, format, range }: Piece, allUtf8 = false): Promise<OpenPiece> {
  if (range.kind === 'container') return openPart(file, format, range);
  const { start, end, encoding } = range;
  const raw = await readPiece(file, start, end);
  const bytes = toUtf8(raw, encoding);
  const scanner = new RecordScanner(bytes, range, end === file.size);
  const decodable = allUtf8 || isUtf8(bytes);
  const reader = new RowReader(scanner, format, decodable);
  return {
    reader,
    fastPath: decodable ? FastPathReader.of(scanner, reader, format, range) : undefined,
    likelyRows: Math.ceil(ROW_HEADROOM * estimateLines(bytes, 'utf-8', bytes.length)) + 1,
    refill: async () => false,
    async extent() {
      const lines = scanner.linesRead;
      // The scanner has rewritten quoted fields, line ends among them, so count in a fresh copy.
      const reached = scanner.cutShort
        ? start + skipLines(await readRange(file, start, end), encoding, lines)
        : end;
      return { lines, end: reached, otherColumns: [], quoting: scanner.quoting };
    },
    close: async () => recycle(raw),
  };
}

function openPart(
  file: SourceFile,
  format: RowFormat,
  { part, columns, types, skip }: ContainerRange,
): OpenPiece {
  const asText = !isTypedTable(format);
  const scanner = new ChunkScanner(format.width, types, asText);
  const chunks = formats.read(file, part, columns)[Symbol.asyncIterator]();
  const otherColumns = new Set<string>();
  let lines = 0;
  return {
    reader: new RowReader(scanner, format),
    likelyRows: CHUNK_ROWS,
    async refill() {
      const next = await chunks.next();
      if (next.done) return false;
      const { records } = next.value;
      scanner.load(skip > lines ? records.filter(({ line }) => line > skip) : records);
      lines = next.value.lines;
      for (const name of next.value.otherColumns ?? []) otherColumns.add(name);
      return true;
    },
    extent: async () => ({ lines, otherColumns: [...otherColumns] }),
    close: async () => chunks.return?.(),
  };
}
