// What an executor has of each table file, as the driver is told for locality and `system.storage`.
import type { Column } from '../../batch/batch';
import { fileKey, type BlockStatus } from '../../contract/executor-protocol';
import { total } from '../../core/total';
import type { ColumnReader } from '../../storage/column-reader';

/** What is kept or evicted as one: a column, all the columns that lie in one stream, or a copy in DuckDB. */
export interface Holding {
  readonly bytes: number;
  /** By their places in the table. Absent for a copy in DuckDB, and while they are being read. */
  columns?: ReadonlyMap<number, Column>;
  /** The columns that a copy in DuckDB has. */
  readonly copied?: readonly number[];
}

export interface HeldFile {
  readonly holdings: Map<string, Holding>;
  rows: number;
  bucket?: string;
  reader?: ColumnReader;
}

export class HeldFiles {
  /** By block key. */
  readonly #files = new Map<string, HeldFile>();
  readonly #reported = new Set<string>();
  readonly #touched = new Set<string>();

  /** The caller may change it. */
  of(fileId: string): HeldFile {
    const key = fileKey(fileId);
    const file = this.#files.get(key) ?? { holdings: new Map(), rows: 0 };
    this.#files.set(key, file);
    this.#touched.add(key);
    return file;
  }

  namesUnder(key: string): string[] {
    return [...(this.#files.get(key)?.holdings.keys() ?? [])];
  }

  /** The files that may have changed since the last call. One of which nothing is left has no status. */
  takeChanges(): Map<string, BlockStatus | undefined> {
    const changes = new Map<string, BlockStatus | undefined>();
    for (const key of this.#touched) {
      const file = this.#files.get(key);
      if (file?.holdings.size) {
        const bytes = total([...file.holdings.values()].map((holding) => holding.bytes));
        changes.set(key, { rows: file.rows, bytes, ...(file.bucket && { bucket: file.bucket }) });
        this.#reported.add(key);
      } else {
        this.#files.delete(key);
        if (this.#reported.delete(key)) changes.set(key, undefined);
      }
    }
    this.#touched.clear();
    return changes;
  }
}
