// What a caller gives a session along with a statement.
import type { Nullability } from '../core/spark-type';
import type { Settings } from '../core/settings/settings';
import type { Schema, Value } from '../core/types';

export interface QueryOptions {
  readonly signal?: AbortSignal;
  /** Tags the statement's jobs in the event log. */
  readonly group?: string;
  /** Names the statement's jobs; by default its text does. */
  readonly description?: string;
  /** Fetches no more rows than this. */
  readonly maxRows?: number;
  /** Sorts the rows that Spark would leave sorted, though the query does not ask for it. */
  readonly inSparkOrder?: boolean;
  /** For generated SQL: a temporary view is analysed only when it is used, which is when its faults show. */
  readonly lazyViews?: boolean;
  /** Values for `:name` markers. They are only ever values, so user text cannot become SQL. */
  readonly parameters?: Readonly<Record<string, Parameter>>;
  /** Hears what each task that counts has added to accumulators. */
  readonly onAccumulatorUpdates?: (updates: unknown) => void;
}

/** A whole number becomes an INT, or a BIGINT if it needs to. A list becomes an array. */
export type Parameter = null | boolean | number | bigint | string | readonly Parameter[];

export interface FunctionSource {
  readonly name: string;
  readonly kind: 'scalar' | 'aggregate';
  /** The text of JavaScript functions: `call`, or else `zero`, `reduce`, `merge` and `finish`. */
  readonly sources: Readonly<Record<string, string>>;
  /** A Spark type. */
  readonly returns: string;
  readonly deterministic: boolean;
}

/** Files that a user names: dropped ones in a page, and local ones in Node. */
export interface FileRequest {
  /** `text` has one STRING column, `value`, with a row for each line. */
  readonly format: string;
  readonly paths: readonly string[];
  /** Spark's options for the format, with their names in lower case. */
  readonly options: Readonly<Record<string, string>>;
  /** Absent if the files are to give it. */
  readonly schema?: Schema;
  /** Records that are read in place of any files. */
  readonly records?: readonly string[];
  /** The least number of partitions wanted. With it, files are listed and split as for `textFile`. */
  readonly partitions?: number;
  /** The caller's, for `spark.sql.files.*`. By default, the main session's. */
  readonly settings?: Settings;
  readonly timeZone: string;
}

/** The engine knows no file formats, so its host gives it this. */
export type FileReader = (request: FileRequest, options: QueryOptions) => Promise<SourceDefinition>;

export interface OutputFile {
  /** With its partition's folders. One that ends in `.gz` is compressed. */
  readonly name: string;
  /** Text, or the rows of a Parquet file. */
  readonly content: string | { readonly schema: Schema; readonly rows: readonly (readonly Value[])[] };
}

/** What `df.write` puts in a folder. */
export interface FileOutput {
  readonly path: string;
  readonly mode: 'error' | 'ignore' | 'append' | 'overwrite' | 'overwrite-partitions';
  readonly files: readonly OutputFile[];
}

export type FileWriter = (output: FileOutput) => Promise<void>;

/** The source whose partitions are batches that the driver holds, and sends with each task. */
export const DRIVER_ROWS = 'driver rows';

export interface SourceDefinition {
  readonly source: string;
  readonly schema: Schema;
  /** The source's arguments for each partition. */
  readonly partitions: readonly unknown[];
  /** For each partition, the executor that can make it at less cost, if one can. */
  readonly preferredExecutors?: readonly (number | undefined)[];
  readonly estimatedBytes: number;
  /** For each column, where its maker has ruled out nulls. */
  readonly nullability?: readonly Nullability[];
}
