import type { Batch } from '../../batch/batch';
import { isMostlyShared } from '../../batch/shared-batch';
import type { PendingDatabase } from '../duckdb/pending-database';
import type { BlockStatus } from '../../contract/executor-protocol';
import { StoredRelation, type TypedRows, type Role } from './stored-relation';

/** The memory limit for written files that no task has read yet. */
const UNREAD_BYTES = 512 * 2 ** 20;

/** A table or view for one statement. An empty table records its column types as `shape`, so that the next can reuse it. */
interface TemporaryRelation {
  readonly kind: 'TABLE' | 'VIEW';
  readonly shape?: string;
}

/** The rows that an executor keeps, and the names by which DuckDB's running statement knows them. */
export class Relations {
  readonly #duckdb: Pick<PendingDatabase, 'now'>;
  readonly #evictableBytes: number;
  /** Least recently used first. */
  readonly #stored = new Map<string, StoredRelation>();
  readonly #temporary = new Map<string, TemporaryRelation>();
  /** The names that the current statement uses. */
  readonly #bound = new Set<string>();
  #changes = new Map<string, BlockStatus | undefined>();
  #nextName = 0;

  constructor(duckdb: Pick<PendingDatabase, 'now'>, evictableBytes: number) {
    this.#duckdb = duckdb;
    this.#evictableBytes = evictableBytes;
  }

  has(key: string): boolean {
    return this.#stored.has(key);
  }

  isBound(name: string): boolean {
    return this.#bound.has(name);
  }

  keep(key: string, content: TypedRows, role: Role): void {
    const relation = new StoredRelation(content, role);
    this.#stored.set(key, relation);
    if (role !== 'block') this.#changes.set(key, relation.size);
    if (role === 'written file') this.#evict(UNREAD_BYTES, ['written file']);
  }

  /** Notes that a task reads a file, perhaps as a bucket. */
  markRead(key: string, bucket: string | undefined): void {
    const relation = this.#get(key);
    relation.role = 'file';
    if (!bucket || relation.size.bucket) return;
    relation.size = { ...relation.size, bucket };
    this.#changes.set(key, relation.size);
  }

  /**
   * A file's columns, if they are in memory, for a statement that reads them once. A file that was only written is
   * then evicted.
   */
  takeColumns(key: string): readonly Batch[] | undefined {
    const relation = this.#stored.get(key);
    const batches = relation?.batches;
    if (relation?.role === 'written file') this.#forget(key);
    return batches;
  }

  sizeOf(key: string): BlockStatus {
    return this.#get(key).size;
  }

  async read(key: string): Promise<readonly Batch[]> {
    const { batches, table = '', types } = this.#get(key);
    return batches ?? this.#duckdb.now.readOnSideConnection(`FROM ${quoted(table)}`, types);
  }

  /** If only DuckDB has the rows by now, they come from `reread`, or else out of DuckDB. */
  async columns(key: string, reread?: () => Promise<Uint8Array>): Promise<Batch> {
    const relation = this.#get(key);
    if (!relation.batches)
      relation.setColumns(reread ? { stream: await reread() } : { batches: await this.read(key) });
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

  /** Evicts files down to the limit, and gives those that were added or evicted since the last call. */
  endTask(): Map<string, BlockStatus | undefined> {
    this.#evict(this.#evictableBytes, ['file', 'written file']);
    const changes = this.#changes;
    this.#changes = new Map();
    return changes;
  }

  #evict(limit: number, roles: readonly Role[]): void {
    const evictable = [...this.#stored].filter(([, { role }]) => roles.includes(role));
    let bytes = evictable.reduce((sum, [, relation]) => sum + relation.heldBytes, 0);
    // A shuffle can use unread rows in shared memory without a copy, so those are evicted last.
    const isShared = ({ role, batches }: StoredRelation): number =>
      +(role === 'written file' && !!batches?.every(isMostlyShared));
    for (const [key, relation] of evictable.sort(([, a], [, b]) => isShared(a) - isShared(b))) {
      if (bytes <= limit) break;
      bytes -= relation.heldBytes;
      this.#forget(key);
    }
  }

  #forget(key: string): void {
    this.drop(key);
    this.#changes.set(key, undefined);
  }

  #load(relation: StoredRelation, table: string): string {
    // It counts as temporary until it is fully loaded, so that a failed task drops it.
    this.#temporary.set(table, { kind: 'TABLE' });
    relation.load(this.#duckdb.now, table);
    this.#temporary.delete(table);
    return table;
  }

  /** Also makes it the most recently used. */
  #get(key: string): StoredRelation {
    const relation = this.#stored.get(key);
    if (!relation) throw new Error(`The executor does not hold ${key}.`);
    this.#stored.delete(key);
    this.#stored.set(key, relation);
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
