import type * as Ast from '../../../contract/ast';
import { ShufflebookError } from '../../../core/errors';
import { reason } from '../../../core/reason';
import { check } from '../arguments';
import { execute, type FrameHandle } from './frame-handle';
import { queryOf, tableName } from './syntax';

export type SaveMode = 'error' | 'errorifexists' | 'append' | 'overwrite' | 'ignore';

const MODES: readonly string[] = ['error', 'errorifexists', 'append', 'overwrite', 'ignore'];

/** `df.write`: stores a DataFrame's rows in a table. */
export class DataFrameWriter {
  #mode: SaveMode = 'error';
  #partitionBy: readonly string[] = [];
  #buckets?: { readonly count: number; readonly columns: readonly string[] };
  #sortBy: readonly string[] = [];

  constructor(private readonly frame: FrameHandle) {}

  mode(mode: SaveMode): this {
    this.#mode = String(mode).toLowerCase() as SaveMode;
    check(MODES.includes(this.#mode), 'mode', `one of ${MODES.join(', ')}`, mode);
    return this;
  }

  partitionBy(...columns: readonly string[]): this {
    this.#partitionBy = columns;
    return this;
  }

  bucketBy(count: number, ...columns: readonly string[]): this {
    check(
      Number.isInteger(count) && count > 0 && columns.length > 0,
      'bucketBy',
      'a number of buckets, and columns',
      count,
    );
    this.#buckets = { count, columns };
    return this;
  }

  sortBy(...columns: readonly string[]): this {
    this.#sortBy = columns;
    return this;
  }

  /** An append matches the columns by name. */
  saveAsTable(table: string): Promise<void> {
    check(this.#sortBy.length === 0 || this.#buckets !== undefined, 'sortBy', 'bucketBy too', this.#sortBy);
    const mode = this.#mode;
    const create: Ast.CreateTable = {
      kind: 'create-table',
      name: tableName(table),
      ifExists: mode === 'overwrite' ? 'replace' : mode === 'ignore' ? 'ignore' : 'error',
      columns: [],
      partitionBy: this.#partitionBy,
      buckets: this.#buckets && { ...this.#buckets, sortBy: this.#sortBy },
      query: queryOf(this.frame.shared),
    };
    const { connection } = this.frame;
    return connection.background.add(async () => {
      try {
        await execute(connection, 'saveAsTable', create);
      } catch (error) {
        if (!(error instanceof ShufflebookError) || error.code !== 'TABLE_OR_VIEW_ALREADY_EXISTS')
          throw error;
        if (mode === 'append') return this.#insert(table, false, 'by-name');
        throw new ShufflebookError(
          'analysis',
          reason(error.code, '`{name}` already exists. Use mode("overwrite") or mode("append").', {
            name: table,
          }),
        );
      }
    });
  }

  /** It matches the columns by position. */
  insertInto(table: string, overwrite = this.#mode === 'overwrite'): Promise<void> {
    return this.frame.connection.background.add(() => this.#insert(table, overwrite, []));
  }

  async #insert(table: string, overwrite: boolean, columns: Ast.Insert['columns']): Promise<void> {
    const { connection, shared } = this.frame;
    await execute(connection, 'insertInto', {
      kind: 'insert',
      name: tableName(table),
      overwrite,
      partition: [],
      columns,
      query: queryOf(shared),
    });
  }
}
