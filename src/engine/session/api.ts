import type { Settings } from '../config/settings';
import type { Schema, Value } from '../data/types';
import type { ContextOptions } from '../rdd/api';
import type { RddLink } from '../rdd/lineage';
import type { BucketSpec, TableInfo } from '../storage/catalog';
import type { Definitions } from './definitions';

export type { Definitions };

/** As Spark's session: its own settings and temporary views, over a catalog and a cluster that all share. */
export interface Session {
  readonly settings: Settings;
  /** Runs one statement. */
  sql(text: string, options?: QueryOptions): Promise<QueryResult>;
  /** A session with a copy of these settings and no temporary views or functions. */
  newSession(): Session;
  /** Its settings, temporary views and functions, as they are now. */
  definitions(): Definitions;
  /** Makes the changes that lead from one state of a session's definitions to another. */
  follow(before: Definitions, after: Definitions): void;
  /** Makes a temporary view of rows that a `RowSource` produces on the executors, a task for each partition. */
  defineSource(view: string, source: SourceDefinition): void;
  /** Makes a temporary view of a few rows held by the driver. */
  defineRows(view: string, schema: Schema, rows: readonly (readonly Value[])[]): void;
  /** Shows stored files, such as a part of a table's, as a table that only this session sees. */
  defineTable(table: TableInfo): void;
  /**
   * Writes a query's rows as a table that only this session sees, in place of any stored table of that name.
   * Give the result to `Catalog.commit` to keep it; otherwise its files go when the session closes.
   */
  writeDraft(table: string, query: string, options?: DraftOptions): Promise<TableInfo>;
  /** As `writeDraft`, for a few rows that the driver has. It needs no executor. */
  writeRows(
    table: string,
    schema: Schema,
    rows: readonly (readonly Value[])[],
    properties?: TableInfo['properties'],
  ): Promise<TableInfo>;
  /** Makes the table's name mean this version of it until the session closes, whatever is committed meanwhile. */
  pin(table: TableInfo): void;
  /** Defines a temporary function, in place of any of that name, once an executor has compiled it. */
  defineFunction(source: FunctionSource): Promise<void>;
  /** The driver's side of a SparkContext that reads this session's settings, tables and views. */
  openRddContext(options: ContextOptions): RddLink;
  /** Binds the views that an earlier release stored with their text alone. */
  migrateViews(): Promise<void>;
  /** Frees the session's cached tables and drafts. */
  close(): void;
}

export interface QueryOptions {
  readonly signal?: AbortSignal;
  /** Tags the statement's jobs in the event log. */
  readonly group?: string;
  /** Names the statement's jobs; by default its text does. */
  readonly description?: string;
  /** Fetches no more rows than this. */
  readonly maxRows?: number;
  /** For generated SQL: a temporary view is analysed only when it is used, which is when its faults show. */
  readonly lazyViews?: boolean;
  /** Values for `:name` markers. They are only ever values, so user text cannot become SQL. */
  readonly parameters?: Readonly<Record<string, Parameter>>;
}

/** A whole number becomes an INT, or a BIGINT if it needs to. A list becomes an array. */
export type Parameter = null | boolean | number | bigint | string | readonly Parameter[];

export interface DraftOptions extends Omit<QueryOptions, 'maxRows'> {
  readonly partitionBy?: readonly string[];
  readonly buckets?: BucketSpec;
  /** Each of the query's partitions lies in one bucket already, so its rows need no shuffle. */
  readonly inBuckets?: boolean;
  readonly properties?: Readonly<Record<string, string>>;
}

export interface FunctionSource {
  readonly name: string;
  readonly kind: 'scalar' | 'aggregate';
  /** The text of JavaScript functions: `call`, or else `zero`, `reduce`, `merge` and `finish`. */
  readonly sources: Readonly<Record<string, string>>;
  /** A Spark type. */
  readonly returns: string;
  readonly deterministic: boolean;
}

export interface SourceDefinition {
  readonly source: string;
  readonly schema: Schema;
  /** The source's arguments for each partition. */
  readonly partitions: readonly unknown[];
  /** For each partition, the executor that can make it at less cost, if one can. */
  readonly preferredExecutors?: readonly (number | undefined)[];
  readonly estimatedBytes: number;
}

/** A statement without a result has no columns and no rows. */
export interface QueryResult {
  readonly schema: Schema;
  readonly rows: readonly (readonly Value[])[];
  /** Whether `maxRows` left rows out. */
  readonly truncated: boolean;
  readonly warnings: readonly string[];
}
