import type { Batch } from '../../batch/batch';
import { retainColumns } from '../../batch/column-pool';
import { concatBatches, whole } from '../../batch/concat';
import type { DataType } from '../../core/types';
import type { Database } from '../duckdb/database';
import type { Sized } from '../../contract/shuffle-blocks';
import { TableLoader } from './table-loader';

/** Rows up to this size stay as columns when DuckDB gets its copy. */
const SMALL_BYTES = 8 * 2 ** 20;

/** Rows that an executor keeps: as Arrow columns, as a DuckDB table once a statement needs one, or as both. */
export class StoredRelation {
  batches?: readonly Batch[];
  table?: string;
  #readAsColumns = false;
  #releaseColumns?: () => void;

  constructor(
    readonly types: readonly DataType[],
    readonly size: Sized,
  ) {}

  setColumns(batches: readonly Batch[]): readonly Batch[] {
    this.dropColumns();
    this.batches = batches;
    this.#releaseColumns = retainColumns(batches);
    return batches;
  }

  dropColumns(): void {
    this.#releaseColumns?.();
    this.batches = undefined;
  }

  columns(): Batch {
    const { types, batches = [] } = this;
    this.#readAsColumns = true;
    return (batches.length === 1 ? batches : this.setColumns([concatBatches(types, batches)]))[0];
  }

  load(database: Database, table: string): void {
    const loader = new TableLoader(database, table, this.types);
    for (const batch of this.batches ?? []) loader.add(whole(batch));
    loader.flush();
    this.table = table;
    if (!this.#readAsColumns && this.size.bytes > SMALL_BYTES) this.dropColumns();
  }
}
