import type { Bounds } from '../batch/bounds';
import type { Json, Schema, Value } from '../core/types';

/** One version of a table. It is stored as it stands, so a change to its shape is a change of format. */
export interface TableInfo {
  /** In lower case. */
  readonly name: string;
  /** Files hold every column, partition columns too. */
  readonly schema: Schema;
  readonly partitionBy: readonly string[];
  readonly buckets?: BucketSpec;
  readonly files: readonly TableFile[];
  /** From ANALYZE TABLE. */
  readonly statistics?: TableStatistics;
  readonly properties: Readonly<Record<string, string>>;
}

export interface BucketSpec {
  readonly count: number;
  readonly columns: readonly string[];
  readonly sortBy: readonly string[];
}

/** An immutable piece of a table, in Arrow's stream format. */
export interface TableFile {
  readonly fileId: string;
  readonly rows: number;
  readonly columnBytes: readonly number[];
  readonly partitionValues: readonly Value[];
  readonly bucket?: number;
  /** Of its dates and timestamps. A column that is not listed may hold anything. */
  readonly bounds?: readonly Bounds[];
  /** Shared by the files into which a large sorted bucket was cut. As they are listed, their rows are in order. */
  readonly run?: string;
}

export interface TableStatistics {
  readonly rows?: number;
  readonly columns: Readonly<Record<string, ColumnStatistics>>;
}

export interface ColumnStatistics {
  readonly distinct: number;
  readonly nulls: number;
  readonly min: Value;
  readonly max: Value;
  readonly averageLength: number;
  readonly maxLength: number;
}

/** Documents to store by key; `undefined` deletes one. */
export type Documents = Readonly<Record<string, Json | undefined>>;

export interface CatalogChange {
  readonly put?: readonly TableInfo[];
  readonly drop?: readonly string[];
  readonly documents?: Documents;
}

export type CatalogReader = Pick<Catalog, 'document'>;

/** Sees what is stored at the moment of the change. It may await nothing but `stored`. */
export type CatalogUpdate = (stored: CatalogReader, tables: readonly TableInfo[]) => Promise<CatalogChange>;

export type DocumentUpdate = (stored: CatalogReader) => Promise<Documents>;

/** The stored tables, and small JSON documents that change together with them. */
export interface Catalog {
  tables(): readonly TableInfo[];
  table(name: string): TableInfo | undefined;
  document(key: string): Promise<Json | undefined>;
  documentKeys(prefix: string): Promise<string[]>;
  /** Makes the whole change visible in one transaction, then deletes the files that it left unused. */
  commit(change: CatalogChange): Promise<void>;
  /**
   * A commit that is decided within its transaction, so no other, of any tab, comes in between. Hold new files.
   * It does not wait for the unused ones to be deleted.
   */
  update(decide: CatalogUpdate): Promise<void>;
  /** As `update`, and cheaper, for a change that neither reads nor touches a table. */
  updateDocuments(decide: DocumentUpdate): Promise<void>;
  /** Names this engine among those, in other tabs, that share the store. */
  readonly owner: string;
  /** Those of the owners that have gone for good. */
  departed(owners: readonly string[]): Promise<string[]>;
  /**
   * Keeps files from being deleted, for a running query or a draft. Letting go deletes those that belong to
   * no table and that nothing else holds.
   */
  hold(fileIds: readonly string[]): () => void;
}

/** A property of a table whose files were partitions, in order, and are read as such. */
export const PARTITION_PER_FILE = 'shufflebook.partitionPerFile';
