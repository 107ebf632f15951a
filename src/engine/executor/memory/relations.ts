import type { Batch } from '../../batch/batch';
import { isMostlyShared } from '../../batch/shared-batch';
import type { PendingDatabase } from '../duckdb/pending-database';
import type { ResidentSize } from '../../contract/executor-protocol';
import { Resident, type Content, type Role } from './resident';

/** Written files that nothing has read yet get no more room than this. */
const UNREAD_BYTES = 512 * 2 ** 20;

/** A table or view that serves one statement. An empty table has a `shape`, by which the next may reuse it. */
interface Scratch {
  readonly kind: 'TABLE' | 'VIEW';
  readonly shape?: string;
}

/** The rows that an executor keeps, and the names by which DuckDB's running statement knows them. */
export class Relations {
  readonly #duckdb: Pick<PendingDatabase, 'now'>;
  readonly #evictableBytes: number;
  /** Least recently used first. */
  readonly #residents = new Map<string, Resident>();
  readonly #scratch = new Map<string, Scratch>();
  /** The names that the current statement uses. */
  readonly #bound = new Set<string>();
  #changes = new Map<string, ResidentSize | undefined>();
  #nextName = 0;

  constructor(duckdb: Pick<PendingDatabase, 'now'>, evictableBytes: number) {
    this.#duckdb = duckdb;
    this.#evictableBytes = evictableBytes;
  }

  has(key: string): boolean {
    return this.#residents.has(key);
  }

  isBound(name: string): boolean {
    return this.#bound.has(name);
  }

  keep(key: string, content: Content, role: Role): void {
    const resident = new Resident(content, role);
    this.#residents.set(key, resident);
    if (role !== 'block') this.#changes.set(key, resident.size);
    if (role === 'written file') this.#evict(UNREAD_BYTES, ['written file']);
  }

  /** Notes that a task reads a file, perhaps as a bucket. */
  markRead(key: string, bucket: string | undefined): void {
    const resident = this.#resident(key);
    resident.role = 'file';
    if (!bucket || resident.size.bucket) return;
    resident.size = { ...resident.size, bucket };
    this.#changes.set(key, resident.size);
  }

  /** A file's columns, if they are here, for a statement that reads them once. One that was kept only for that goes. */
  passOn(key: string): readonly Batch[] | undefined {
    const resident = this.#residents.get(key);
    const batches = resident?.batches;
    if (resident?.role === 'written file') this.#forget(key);
    return batches;
  }

  sizeOf(key: string): ResidentSize {
    return this.#resident(key).size;
  }

  async read(key: string): Promise<readonly Batch[]> {
    const { batches, table = '', types } = this.#resident(key);
    return batches ?? this.#duckdb.now.readAside(`FROM ${quoted(table)}`, types);
  }

  /** If only DuckDB has the rows by now, they come from `reread`, or else out of DuckDB. */
  async columns(key: string, reread?: () => Promise<Uint8Array>): Promise<Batch> {
    const resident = this.#resident(key);
    if (!resident.batches)
      resident.hold(reread ? { stream: await reread() } : { batches: await this.read(key) });
    return resident.columns();
  }

  bindResident(name: string, key: string): void {
    const resident = this.#resident(key);
    if (resident.table !== name) {
      this.#vacate(name);
      if (resident.table === undefined) this.#load(resident, name);
      else if (this.#bound.has(resident.table)) this.bindView(name, `FROM ${quoted(resident.table)}`);
      else this.#rename(resident, name);
    }
    this.#bound.add(name);
  }

  /** Binds some of a resident's rows, under their own row ids. */
  bindSlice(name: string, key: string, start: number, end: number): void {
    this.#vacate(name);
    const resident = this.#resident(key);
    const table = quoted(resident.table ?? this.#load(resident, this.#freshName()));
    this.bindView(name, `SELECT *, rowid FROM ${table} WHERE rowid >= ${start} AND rowid < ${end}`);
  }

  bindView(name: string, sql: string): void {
    this.#vacate(name);
    this.#duckdb.now.execute(`CREATE VIEW ${quoted(name)} AS ${sql}`);
    this.#scratch.set(name, { kind: 'VIEW' });
    this.#bound.add(name);
  }

  /** Frees a name for a table that the caller will create. */
  bindScratch(name: string): void {
    this.#vacate(name);
    this.#scratch.set(name, { kind: 'TABLE' });
    this.#bound.add(name);
  }

  /** Most tasks of a small job read nothing, and making and dropping a table would be most of their time. */
  bindEmpty(name: string, columnTypes: readonly string[]): void {
    const shape = columnTypes.map((type, i) => `c${i} ${type}`).join(', ');
    if (this.#scratch.get(name)?.shape !== shape) {
      this.#vacate(name);
      this.#duckdb.now.execute(`CREATE TABLE ${quoted(name)} (${shape})`);
      this.#scratch.set(name, { kind: 'TABLE', shape });
    }
    this.#bound.add(name);
  }

  /** Ends a statement: drops what served only it. */
  unbind(): void {
    for (const [name, { shape }] of this.#scratch) {
      if (shape === undefined || !this.#bound.has(name)) this.#vacate(name);
    }
    this.#bound.clear();
  }

  drop(key: string): void {
    const resident = this.#residents.get(key);
    if (!resident) return;
    if (resident.table !== undefined) this.#duckdb.now.executeAside(`DROP TABLE ${quoted(resident.table)}`);
    resident.dropColumns();
    this.#residents.delete(key);
  }

  /** Ends a task: evicts down to the limit, and tells which residents came and went since the last call. */
  settle(): Map<string, ResidentSize | undefined> {
    this.#evict(this.#evictableBytes, ['file', 'written file']);
    const changes = this.#changes;
    this.#changes = new Map();
    return changes;
  }

  #evict(limit: number, roles: readonly Role[]): void {
    const evictable = [...this.#residents].filter(([, { role }]) => roles.includes(role));
    let bytes = evictable.reduce((sum, [, resident]) => sum + resident.heldBytes, 0);
    // A shuffle takes unread rows in shared memory without a copy, so those go last.
    const isShared = ({ role, batches }: Resident): number =>
      +(role === 'written file' && !!batches?.every(isMostlyShared));
    for (const [key, resident] of evictable.sort(([, a], [, b]) => isShared(a) - isShared(b))) {
      if (bytes <= limit) break;
      bytes -= resident.heldBytes;
      this.#forget(key);
    }
  }

  #forget(key: string): void {
    this.drop(key);
    this.#changes.set(key, undefined);
  }

  #load(resident: Resident, table: string): string {
    // Until it is whole, a failed task must drop it.
    this.#scratch.set(table, { kind: 'TABLE' });
    resident.load(this.#duckdb.now, table);
    this.#scratch.delete(table);
    return table;
  }

  /** Also makes it the most recently used. */
  #resident(key: string): Resident {
    const resident = this.#residents.get(key);
    if (!resident) throw new Error(`The executor does not hold ${key}.`);
    this.#residents.delete(key);
    this.#residents.set(key, resident);
    return resident;
  }

  #vacate(name: string): void {
    const scratch = this.#scratch.get(name);
    if (scratch) {
      this.#duckdb.now.execute(`DROP ${scratch.kind} IF EXISTS ${quoted(name)}`);
      this.#scratch.delete(name);
      return;
    }
    for (const resident of this.#residents.values()) {
      if (resident.table === name) this.#rename(resident, this.#freshName());
    }
  }

  #rename(resident: Resident, name: string): void {
    this.#duckdb.now.execute(`ALTER TABLE ${quoted(resident.table ?? '')} RENAME TO ${quoted(name)}`);
    resident.table = name;
  }

  #freshName(): string {
    return `__resident_${this.#nextName++}`;
  }
}

function quoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
