import type { Batch } from '../../batch/batch';
import { batchBytes } from '../../batch/layout';
import type { Sized } from '../../contract/shuffle-blocks';
import { total } from '../../core/total';
import type { DataType } from '../../core/types';
import type { PendingDatabase } from '../duckdb/pending-database';
import { StoredRelation } from './stored-relation';

/** A table or view for one statement. An empty table records its column types as `shape`, so that the next can reuse it. */
interface TemporaryRelation {
  readonly kind: 'TABLE' | 'VIEW';
  readonly shape?: string;
}

/** The rows that an executor keeps, and the names by which DuckDB's running statement knows them. */
export class Relations {
  readonly #duckdb: Pick<PendingDatabase, 'now'>;
  readonly #stored = new Map<string, StoredRelation>();
  readonly #temporary = new Map<string, TemporaryRelation>();
  /** The names that the current statement uses. */
  readonly #bound = new Set<string>();
  #nextName = 0;

  constructor(duckdb: Pick<PendingDatabase, 'now'>) {
    this.#duckdb = duckdb;
  }

  has(key: string): boolean {
    return this.#stored.has(key);
  }

  isBound(name: string): boolean {
    return this.#bound.has(name);
  }

  keep(key: string, { types, batches }: { types: readonly DataType[]; batches: readonly Batch[] }): void {
    const rows = total(batches.map(({ length }) => length));
    const relation = new StoredRelation(types, { rows, bytes: total(batches.map((one) => batchBytes(one))) });
    relation.setColumns(batches);
    this.#stored.set(key, relation);
  }

  /** Keeps rows in DuckDB alone. `fill` inserts at least one Arrow stream, and gives the size of them all. */
  async keepTable(
    key: string,
    types: readonly DataType[],
    fill: (insert: (stream: Uint8Array) => void) => Promise<Sized>,
  ): Promise<void> {
    const table = this.#freshName();
    let mode: 'create' | 'append' = 'create';
    this.#temporary.set(table, { kind: 'TABLE' });
    const size = await fill((stream) => {
      this.#duckdb.now.insert(table, stream, mode);
      mode = 'append';
    });
    this.#temporary.delete(table);
    this.#stored.set(key, Object.assign(new StoredRelation(types, size), { table }));
  }

  sizeOf(key: string): Sized {
    return this.#get(key).size;
  }

  async read(key: string): Promise<readonly Batch[]> {
    const { batches, table = '', types } = this.#get(key);
    return batches ?? this.#duckdb.now.readOnSideConnection(`FROM ${quoted(table)}`, types);
  }

  /** If only DuckDB has the rows by now, they come out of it. */
  async columns(key: string): Promise<Batch> {
    const relation = this.#get(key);
    if (!relation.batches) relation.setColumns(await this.read(key));
    return relation.columns();
  }

  bindStored(name: string, key: string): void {
    const relation = this.#get(key);
    if (relation.table !== name) {
      this.#freeName(name);
      if (relation.table === undefined) this.#load(relation, name);
      else if (this.#bound.has(relation.table)) this.bindView(name, `FROM ${quoted(relation.table)}`);
      else this.#rename(relation, name);
    }
    this.#bound.add(name);
  }

  /** Binds a range of a stored relation's rows, which keep their row ids. */
  bindSlice(name: string, key: string, start: number, end: number): void {
    this.#freeName(name);
    const relation = this.#get(key);
    const table = quoted(relation.table ?? this.#load(relation, this.#freshName()));
    this.bindView(name, `SELECT *, rowid FROM ${table} WHERE rowid >= ${start} AND rowid < ${end}`);
  }

  bindView(name: string, sql: string): void {
    this.#freeName(name);
    this.#duckdb.now.execute(`CREATE VIEW ${quoted(name)} AS ${sql}`);
    this.#temporary.set(name, { kind: 'VIEW' });
    this.#bound.add(name);
  }

  /** Frees a name for a table that the caller will create. */
  bindTemporary(name: string): void {
    this.#freeName(name);
    this.#temporary.set(name, { kind: 'TABLE' });
    this.#bound.add(name);
  }

  /** Most tasks of a small job read nothing, and making and dropping a table would be most of their time. */
  bindEmpty(name: string, columnTypes: readonly string[]): void {
    const shape = columnTypes.map((type, i) => `c${i} ${type}`).join(', ');
    if (this.#temporary.get(name)?.shape !== shape) {
      this.#freeName(name);
      this.#duckdb.now.execute(`CREATE TABLE ${quoted(name)} (${shape})`);
      this.#temporary.set(name, { kind: 'TABLE', shape });
    }
    this.#bound.add(name);
  }

  /** Ends a statement, and drops its temporary tables and views. */
  unbind(): void {
    for (const [name, { shape }] of this.#temporary) {
      if (shape === undefined || !this.#bound.has(name)) this.#freeName(name);
    }
    this.#bound.clear();
  }

  drop(key: string): void {
    const relation = this.#stored.get(key);
    if (!relation) return;
    if (relation.table !== undefined)
      this.#duckdb.now.executeOnSideConnection(`DROP TABLE ${quoted(relation.table)}`);
    relation.dropColumns();
    this.#stored.delete(key);
  }

  #load(relation: StoredRelation, table: string): string {
    // It counts as temporary until it is fully loaded, so that a failed task drops it.
    this.#temporary.set(table, { kind: 'TABLE' });
    relation.load(this.#duckdb.now, table);
    this.#temporary.delete(table);
    return table;
  }

  #get(key: string): StoredRelation {
    const relation = this.#stored.get(key);
    if (!relation) throw new Error(`The executor does not hold ${key}.`);
    return relation;
  }

  #freeName(name: string): void {
    const temporary = this.#temporary.get(name);
    if (temporary) {
      this.#duckdb.now.execute(`DROP ${temporary.kind} IF EXISTS ${quoted(name)}`);
      this.#temporary.delete(name);
      return;
    }
    for (const relation of this.#stored.values()) {
      if (relation.table === name) this.#rename(relation, this.#freshName());
    }
  }

  #rename(relation: StoredRelation, name: string): void {
    this.#duckdb.now.execute(`ALTER TABLE ${quoted(relation.table ?? '')} RENAME TO ${quoted(name)}`);
    relation.table = name;
  }

  #freshName(): string {
    return `__stored_${this.#nextName++}`;
  }
}

function quoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
