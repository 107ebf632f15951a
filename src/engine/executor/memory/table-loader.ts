import { encodeBatch } from '../../batch/arrow';
import { concatRanges, type BatchRange } from '../../batch/concat';
import { batchBytes } from '../../batch/layout';
import type { DataType } from '../../core/types';
import type { Database } from '../duckdb/database';

/** An insert costs a millisecond however small it is, and holds its bytes several times over while it runs. */
const INSERT_BYTES = 16 * 2 ** 20;

/** Creates a table from many ranges of rows, in few inserts. */
export class TableLoader {
  rows = 0;
  bytes = 0;
  #waiting: BatchRange[] = [];
  #insertedBytes = 0;
  #mode: 'create' | 'append' = 'create';

  constructor(
    private readonly database: Database,
    private readonly table: string,
    private readonly types: readonly DataType[],
  ) {}

  add(range: BatchRange): void {
    this.#waiting.push(range);
    this.rows += range.end - range.start;
    this.bytes += batchBytes(range.batch, range.start, range.end);
    if (this.bytes - this.#insertedBytes >= INSERT_BYTES) this.flush();
  }

  flush(): void {
    if (this.#mode === 'append' && this.#waiting.length === 0) return;
    this.database.insert(this.table, encodeBatch(concatRanges(this.types, this.#waiting)), this.#mode);
    this.#waiting = [];
    this.#insertedBytes = this.bytes;
    this.#mode = 'append';
  }
}
