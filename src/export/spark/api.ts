import type { Json, Worded } from '../../engine';
import type { ModuleName } from '../../modules';

export interface SparkTaskRequest {
  readonly module: ModuleName;
  readonly param?: Record<string, Json>;
  readonly strategy?: string;
  /** Makes `ads` a job that reads Kafka and keeps MySQL current. By default it has the stored tables' id types and the session's zone. */
  readonly stream?: {
    readonly idTypes?: Readonly<Record<'user' | 'ad', 'BIGINT' | 'STRING'>>;
    readonly timeZone?: string;
  };
}

export interface SparkCell {
  /** Names the folder of its last statement's rows, in letters, digits, `_` and `-`. Absent to write none. */
  readonly name?: string;
  /** Whether later cells read those rows as a view of that name. */
  readonly isView?: boolean;
  readonly sql: string;
  /** A Python cell, which runs as it is in place of `sql`, after its inputs have been given these values. */
  readonly python?: { readonly source: string; readonly inputs: Readonly<Record<string, Json>> };
}

export interface SparkCellsRequest {
  readonly cells: readonly SparkCell[];
  /** The stored tables that they read. Other names are passed over. */
  readonly tables: readonly string[];
}

export type SparkJobRequest = SparkTaskRequest | SparkCellsRequest;

export interface SparkJob extends Worded<'notes'> {
  /** The text of job.py. */
  readonly script: string;
  /** Tables that have no files which Spark can read. The job expects each beside it, as `<table>.parquet`. */
  readonly copies: string[];
  /** The flags by which the job takes each table's files, with the paths that it reads without them. */
  readonly inputs: { readonly flag: string; readonly paths: string[] }[];
  /** What was left out, or will differ. */
  readonly notes: string[];
}
