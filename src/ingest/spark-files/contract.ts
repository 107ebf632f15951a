// What the driver sends to the executors, and what each format provides.
import type { Schema, Value } from '../../engine';
import type { SourceFile } from '../contract/source-file';

export const SCAN_SOURCE = 'file-scan';
export const INFERENCE_SOURCE = 'file-inference';

export type FormatName = 'text' | 'csv' | 'json' | 'parquet';

/** As the user gave them, with their names in lower case and aliases resolved. */
export type Options = Readonly<Record<string, string | undefined>>;

export interface Reading {
  readonly format: FormatName;
  readonly options: Options;
  readonly timeZone: string;
}

/** The records that start in a range of a file's bytes. */
export interface Split {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
  /** What its `key=value` folders give to each row. */
  readonly partitionValues: readonly Value[];
}

/** One task's share of the files. */
export interface FilePartition extends Reading {
  /** The columns that come from the files' content. */
  readonly schema: Schema;
  readonly partitionSchema: Schema;
  /** The place of each output column among those of both schemas. */
  readonly order: readonly number[];
  readonly splits: readonly Split[];
}

/** Runs a job over all the splits, and gives what the format's `infer` found in each task. */
export type InferenceJob = (known: Schema) => Promise<Schema[]>;

export interface FileFormat {
  /** Whether a file may be read in parts, if it is not compressed. */
  splittable(reading: Reading): boolean;
  /** Runs on the driver. There is at least one file. */
  schemaOf(files: readonly SourceFile[], reading: Reading, job: InferenceJob): Promise<Schema>;
  /** Refuses a schema or an option that the format cannot obey. */
  check(schema: Schema, reading: Reading): void;
  infer?(partition: FilePartition): Promise<Schema>;
  rows(split: Split, partition: FilePartition): AsyncIterable<Value[][]>;
}
