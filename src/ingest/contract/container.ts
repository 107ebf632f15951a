// What the layout code needs from any file that is not delimited text.
import type { DataType, Reason, Value } from '../../engine';
import type { Corrections, FileKind } from './api';
import type { SourceFile } from './source-file';

export interface Formats {
  /**
   * An archive's files, named `archive/member` (for gzip and zstd, without the suffix), or nothing for any other file.
   * Runs on the driver.
   */
  unpack(file: SourceFile, signal: AbortSignal | undefined): Promise<SourceFile[] | undefined>;
  /** Nothing for a file that is in none of these formats. Runs on the driver. */
  open(file: SourceFile, options: OpenOptions): Promise<Container | undefined>;
  /** The same records each time, with a cell for each of `columns` if the container names any. Runs on an executor. */
  read(file: SourceFile, piece: unknown, columns: readonly string[] | undefined): AsyncIterable<RecordChunk>;
}

export interface OpenOptions extends Pick<Corrections, 'logFormat' | 'visitor'> {
  /** About how much of the file a piece should cover. */
  readonly pieceBytes: number;
  /** By default, the first that holds anything. */
  readonly sheet?: string;
  /** A JSON list of objects: each item becomes a record, with the columns `list.key` beside the outer ones. */
  readonly explode?: string;
  /** In place of the encoding that would be guessed. */
  readonly charset?: string;
  /** For a plain table: JSON keeps its own keys, and an access log every line. */
  readonly asTable?: boolean;
}

/** Where Spark would read a Parquet file otherwise than it is read here. */
export interface ParquetStorage {
  /** The columns of timestamps in nanoseconds. */
  readonly nanos: readonly string[];
  /** The columns of small unsigned integers, which are BIGINT here. */
  readonly widened: readonly string[];
  /** If Spark cannot read the file at all. It completes the sentence "It is ...". */
  readonly foreign?: string;
}

export interface Container {
  readonly kind: Exclude<FileKind, 'text'>;
  /** What the file is, if its records were unnested. They are then read as JSON's are. */
  readonly unnestedFrom?: FileKind;
  /** Absent for a grid of cells, whose header, if any, is among its records. Nested JSON keys are `a.b`. */
  readonly columns?: readonly string[];
  /** If present, cells are values of these types. Otherwise they are text or null. */
  readonly types?: readonly DataType[];
  readonly storage?: ParquetStorage;
  /** The first records: up to 200, numbered from the start of the file. */
  readonly sample: readonly ContainerRecord[];
  /** Plain data for `read`, in the file's order. */
  readonly pieces: readonly unknown[];
  /** How many records there are, if the file says. */
  readonly rows?: number;
  /** A workbook's sheets, and the one that is read. */
  readonly sheets?: readonly string[];
  readonly sheet?: string;
  readonly warnings?: readonly Reason[];
  /** Of a format that is text. It is `doubtful` if the bytes do not show it clearly. */
  readonly text?: { readonly charset: string; readonly doubtful: boolean };
  readonly accessLog?: {
    /** Such as "HAProxy". */
    readonly format: string;
    readonly syntax: 'common' | 'format' | 'json' | 'logfmt' | 'ltsv' | 'w3c';
    readonly visitor: Corrections['visitor'];
    /** The columns that the file has as plain JSON, if it is that. */
    readonly jsonColumns?: readonly string[];
  };
}

/** `line` is the line or row on which the record starts, counted from 1 within its piece. */
export type ContainerRecord =
  | { readonly line: number; readonly cells: readonly Value[] }
  /** A malformed record, which is set aside. The cause follows "Line 7: " in a message, and has no full stop. */
  | { readonly line: number; readonly cause: Reason; readonly text: string };

export interface RecordChunk {
  readonly records: readonly ContainerRecord[];
  /** The piece's lines or rows so far, empty ones too. The last chunk's count gives the next piece's first line number. */
  readonly lines: number;
  /** JSON keys or log fields that these records have and `columns` lacks. */
  readonly otherColumns?: readonly string[];
}
