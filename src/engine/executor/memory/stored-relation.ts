import { decodeBatches } from '../../batch/arrow';
import type { Batch } from '../../batch/batch';
import { retainColumns } from '../../batch/column-pool';
import { concatBatches, whole } from '../../batch/concat';
import { batchBytes } from '../../batch/layout';
import type { DataType } from '../../core/types';
import { total } from '../../core/total';
import type { Database } from '../duckdb/database';
import type { BlockStatus } from '../../contract/executor-protocol';
import { TableLoader } from './table-loader';

/** Rows up to this size stay as columns when DuckDB gets its copy. */
const SMALL_BYTES = 8 * 2 ** 20;

export type Rows = { readonly stream: Uint8Array } | { readonly batches: readonly Batch[] };
export type TypedRows = Rows & { readonly types: readonly DataType[] };

/** A file can be read again, so `Relations` may evict it. The block store decides when a block is evicted. */
export type Role = 'file' | 'written file' | 'block';

/** Rows that an executor keeps: as Arrow columns, as a DuckDB table once a statement needs one, or as both. */
export class StoredRelation {
  readonly types: readonly DataType[];
  size: BlockStatus;
  batches?: readonly Batch[];
  table?: string;
  /** The Arrow stream that the batches are views of. DuckDB can load it without encoding them again. */
  #stream?: Uint8Array;
  #readAsColumns = false;
  #releaseColumns?: () => void;

  constructor(
    content: TypedRows,
    public role: Role,
  ) {
    this.types = content.types;
    const batches = this.setColumns(content);
    this.size = {
      rows: total(batches.map(({ length }) => length)),
      bytes: this.#stream?.length ?? total(batches.map((batch) => batchBytes(batch))),
    };
  }

  get heldBytes(): number {
    return this.size.bytes * (this.batches && this.table !== undefined ? 2 : 1);
  }

  setColumns(rows: Rows): readonly Batch[] {
    this.dropColumns();
    this.#stream = 'stream' in rows ? rows.stream : undefined;
    this.batches = 'stream' in rows ? decodeBatches(this.types, [rows.stream]) : rows.batches;
    this.#releaseColumns = retainColumns(this.batches);
    return this.batches;
  }

  dropColumns(): void {
    this.#releaseColumns?.();
    this.batches = this.#stream = undefined;
  }

  columns(): Batch {
    const { types, batches = [] } = this;
    this.#readAsColumns = true;
    return (
      batches.length === 1 ? batches : this.setColumns({ batches: [concatBatches(types, batches)] })
    )[0];
  }

  load(database: Database, table: string): void {
    if (this.#stream) database.insert(table, this.#stream, 'create');
    else {
      const loader = new TableLoader(database, table, this.types);
      for (const batch of this.batches ?? []) loader.add(whole(batch));
      loader.flush();
    }
    this.table = table;
    if (!this.#readAsColumns && this.size.bytes > SMALL_BYTES) this.dropColumns();
  }
}
