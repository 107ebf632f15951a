import type * as Ast from '../../../contract/ast';
import { ShufflebookError } from '../../../core/errors';
import { reason } from '../../../core/reason';
import { check } from '../arguments';
import { writeFiles } from './file-output';
import { execute, type FrameHandle } from './frame-handle';
import type { ReadOptions } from './reader';
import { queryOf, tableName } from './syntax';

export type SaveMode = 'error' | 'errorifexists' | 'append' | 'overwrite' | 'ignore';

const MODES: readonly string[] = ['error', 'errorifexists', 'append', 'overwrite', 'ignore'];
/** A table has a format of its own, which stands in for any of these. */
const TABLE_FORMATS = /^(parquet|orc|avro|csv|json|text|hive|delta|iceberg)$/;

/** `df.write`: stores a DataFrame's rows in a table, or as files. */
export class DataFrameWriter {
  #mode: SaveMode = 'error';
  #partitionBy: readonly string[] = [];
  #buckets?: { readonly count: number; readonly columns: readonly string[] };
  #sortBy: readonly string[] = [];
  #format = 'parquet';
  readonly #options = new Map<string, string>();

  constructor(private readonly frame: FrameHandle) {}

  mode(mode: SaveMode): this {
    this.#mode = String(mode).toLowerCase() as SaveMode;
    check(MODES.includes(this.#mode), 'mode', `one of ${MODES.join(', ')}`, mode);
    return this;
  }

  format(name: string): this {
    this.#format = String(name).toLowerCase();
    return this;
  }

  option(key: string, value: ReadOptions[string]): this {
    this.#options.set(key.toLowerCase(), String(value));
    return this;
  }

  options(options: ReadOptions = {}): this {
    for (const [key, value] of Object.entries(options)) this.option(key, value);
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

  /** Writes a folder, with a file for each task that has rows. */
  save(path = this.#options.get('path') ?? ''): Promise<void> {
    check(!this.#buckets && this.#sortBy.length === 0, 'Writing buckets', 'saveAsTable', 'save');
    const writing = {
      path,
      mode: this.#mode === 'errorifexists' ? 'error' : this.#mode,
      format: this.#format,
      options: Object.fromEntries(this.#options),
      partitionBy: this.#partitionBy,
    } as const;
    return this.frame.connection.background.add(() => writeFiles(this.frame, writing));
  }

  csv(path: string, options?: ReadOptions): Promise<void> {
    return this.format('csv').options(options).save(path);
  }
  json(path: string, options?: ReadOptions): Promise<void> {
    return this.format('json').options(options).save(path);
  }
  parquet(path: string, options?: ReadOptions): Promise<void> {
    return this.format('parquet').options(options).save(path);
  }
  text(path: string, options?: ReadOptions): Promise<void> {
    return this.format('text').options(options).save(path);
  }

  /** An append matches the columns by name. */
  saveAsTable(table: string): Promise<void> {
    this.#checkForTable();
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
    this.#checkForTable();
    return this.frame.connection.background.add(() => this.#insert(table, overwrite, []));
  }

  #checkForTable(): void {
    check(TABLE_FORMATS.test(this.#format), 'A table', 'the format of a file, such as parquet', this.#format);
    for (const option of ['partitionOverwriteMode', 'replaceWhere', 'maxRecordsPerFile'])
      check(
        !this.#options.has(option.toLowerCase()),
        'A table',
        "the session's settings in place of this option",
        option,
      );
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
