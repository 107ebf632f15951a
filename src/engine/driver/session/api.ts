import type { Statement } from '../../contract/ast';
import type { Settings } from '../../core/settings/settings';
import type { Schema, Value } from '../../core/types';
import type { ContextOptions, RddLink } from '../rdd/lineage';
import type { BucketSpec, TableInfo } from '../../contract/catalog';
import type { Definitions } from './state/definitions';
import type { QueryOptions, FunctionSource, SourceDefinition } from '../../contract/query';

export type { Definitions };

/** As Spark's session: its own settings and temporary views, over a catalog and a cluster that all share. */
export interface Session {
  readonly settings: Settings;
  /** Runs a syntax tree, however it was made. `text` stands for it in the event log. */
  execute(statement: Statement, text: string, options?: QueryOptions): Promise<QueryResult>;
  /** Parses one statement, and executes it. */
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

export interface DraftOptions extends Omit<QueryOptions, 'maxRows'> {
  readonly partitionBy?: readonly string[];
  readonly buckets?: BucketSpec;
  /** Each of the query's partitions lies in one bucket already, so its rows need no shuffle. */
  readonly inBuckets?: boolean;
  readonly properties?: Readonly<Record<string, string>>;
}

/** A statement without a result has no columns and no rows. */
export interface QueryResult {
  readonly schema: Schema;
  readonly rows: readonly (readonly Value[])[];
  /** Whether `maxRows` left rows out. */
  readonly truncated: boolean;
  readonly warnings: readonly string[];
}
