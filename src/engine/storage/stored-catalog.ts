import type { Json } from '../core/types';
import type {
  Catalog,
  CatalogChange,
  CatalogReader,
  Documents,
  DocumentUpdate,
  TableInfo,
} from '../contract/catalog';
import { missingFile, ownerOf, StorageFull, type Store, type Transaction } from './store';

/** All the records of a workspace at one moment. */
export interface Snapshot {
  readonly tables: readonly TableInfo[];
  readonly documents: readonly (readonly [key: string, value: Json | undefined])[];
}

/** With `clear`, every earlier table and document goes first. */
type Change = CatalogChange & { readonly clear?: boolean };

type Decide = (stored: CatalogReader, tables: readonly TableInfo[]) => Promise<Change>;

/**
 * The catalog over a store that other tabs may share. Each tab pins the files of the tables it sees and those
 * it holds, in the transaction that reads the tables, and a file is deleted only when nobody pins it.
 */
export class StoredCatalog implements Catalog {
  readonly #store: Store;
  readonly #holds = new Map<string, number>();
  readonly #retireListeners = new Set<(fileIds: readonly string[]) => void>();
  #tables = new Map<string, TableInfo>();
  #last: Promise<unknown> = Promise.resolve();
  #closed = false;

  private constructor(store: Store) {
    this.#store = store;
  }

  static async open(store: Store): Promise<StoredCatalog> {
    const catalog = new StoredCatalog(store);
    store.onAnnounce(() => catalog.#tidy(async () => catalog.#retire(await catalog.#apply())));
    await catalog.#inTurn(() => catalog.#apply());
    catalog.#tidy(() => catalog.#retireOrphans());
    return catalog;
  }

  tables(): readonly TableInfo[] {
    return [...this.#tables.values()];
  }

  table(name: string): TableInfo | undefined {
    return this.#tables.get(name.toLowerCase());
  }

  document(key: string): Promise<Json | undefined> {
    return this.#inTurn(() => this.#store.transact('readonly', (records) => records.get('documents', key)));
  }

  documentKeys(prefix: string): Promise<string[]> {
    return this.#inTurn(() =>
      this.#store.transact('readonly', (records) => records.keys('documents', prefix)),
    );
  }

  snapshot(): Promise<Snapshot> {
    return this.#inTurn(() =>
      this.#store.transact('readonly', async (records) => {
        const keys = await records.keys('documents');
        const documents = await Promise.all(
          keys.map(async (key) => [key, await records.get('documents', key)] as const),
        );
        return { tables: await records.all('tables'), documents };
      }),
    );
  }

  replace({ tables, documents }: Snapshot): Promise<void> {
    return this.commit({ clear: true, put: tables, documents: Object.fromEntries(documents) });
  }

  async commit(change: Change): Promise<void> {
    // The caller may let go of the files while the commit waits its turn.
    const letGo = this.hold(filesOf(change.put ?? []));
    const visible = this.update(async () => change);
    // The last in turn is now the deletion of what the change leaves unused.
    await Promise.all([visible, this.#last]).finally(letGo);
  }

  update(decide: Decide): Promise<void> {
    let displaced: string[] = [];
    const visible = this.#inTurn(async () => {
      let change: Change = {};
      displaced = await this.#apply(async (stored, tables) => (change = await decide(stored, tables)));
      if (change.clear || change.put?.length || change.drop?.length) this.#store.announce();
    });
    this.#tidy(() => this.#retire(displaced));
    return visible;
  }

  updateDocuments(decide: DocumentUpdate): Promise<void> {
    return this.#inTurn(() =>
      this.#store.transact('readwrite', async (records) => {
        await Promise.all(putDocuments(records, await decide(readerOf(records))));
      }),
    );
  }

  get owner(): string {
    return this.#store.owner;
  }

  departed(owners: readonly string[]): Promise<string[]> {
    return this.#store.departed(owners);
  }

  hold(fileIds: readonly string[]): () => void {
    let held = [...fileIds];
    for (const fileId of held) this.#holds.set(fileId, (this.#holds.get(fileId) ?? 0) + 1);
    return () => {
      const freed = held;
      held = [];
      for (const fileId of freed) {
        const count = (this.#holds.get(fileId) ?? 1) - 1;
        if (count === 0) this.#holds.delete(fileId);
        else this.#holds.set(fileId, count);
      }
      this.#tidy(() => this.#retire(freed));
    };
  }

  /** Deletes what a failed write left behind, except files that a table or a holder has taken. */
  discard(filePrefix: string): void {
    this.#tidy(async () =>
      this.#retire(await this.#store.transact('readwrite', (records) => records.keys('files', filePrefix))),
    );
  }

  /** Hears of files that this engine will never read again. */
  onRetire(listener: (fileIds: readonly string[]) => void): void {
    this.#retireListeners.add(listener);
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#last;
    await this.#store.close();
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#last.then(work);
    this.#last = result.catch(() => undefined);
    return result;
  }

  /** Nobody waits for this work, and if it fails the only harm is files that stay until the next start. */
  #tidy(work: () => Promise<void>): void {
    if (!this.#closed) void this.#inTurn(work).catch(() => undefined);
  }

  #inUse(): Set<string> {
    return new Set([...filesOf(this.tables()), ...this.#holds.keys()]);
  }

  /** Makes a change and takes in those of other tabs. Gives the files that tables had before. */
  async #apply(decide?: Decide): Promise<string[]> {
    const before = filesOf(this.tables());
    let stores = false;
    const apply = async (records: Transaction): Promise<TableInfo[]> => {
      const found = await records.all('tables');
      const { put = [], drop = [], documents = {}, clear } = (await decide?.(readerOf(records), found)) ?? {};
      stores = put.length > 0 || Object.values(documents).some((value) => value !== undefined);
      const stored = new Set(put.length > 0 ? await records.keys('files') : []);
      const lost = filesOf(put).find((fileId) => !stored.has(fileId));
      if (lost !== undefined) throw missingFile(lost);
      for (const area of clear ? (['tables', 'documents'] as const) : []) {
        for (const key of await records.keys(area)) await records.delete(area, key);
      }
      const dropped = drop.map((name) => name.toLowerCase());
      await Promise.all([
        ...dropped.map((name) => records.delete('tables', name)),
        ...put.map((table) => records.put('tables', table.name, table)),
        ...putDocuments(records, documents),
      ]);
      const kept = clear ? [] : found.filter(({ name }) => !dropped.includes(name));
      const byName = new Map([...kept, ...put].map((table) => [table.name, table]));
      return [...byName.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
    };
    const tables = await this.#pinning(apply, filesOf, () => !stores);
    this.#tables = new Map(
      tables.map((table) => [table.name, keptIfSame(this.#tables.get(table.name), table)]),
    );
    return before;
  }

  /**
   * A transaction that also pins the files in use, and any `more`. A full store takes nothing but deletions, so `work`
   * that `storesNothing` is then done again without the pins. Otherwise no room could ever be made.
   */
  async #pinning<T>(
    work: (records: Transaction) => Promise<T>,
    more: (result: T) => string[] = () => [],
    storesNothing = (): boolean => true,
  ): Promise<T> {
    try {
      return await this.#store.transact('readwrite', async (records) => {
        const result = await work(records);
        await records.put('pins', this.#store.owner, [...new Set([...this.#inUse(), ...more(result)])]);
        return result;
      });
    } catch (error) {
      if (!(error instanceof StorageFull && storesNothing())) throw error;
      return this.#store.transact('readwrite', work);
    }
  }

  /** Unpins those of the files that this engine no longer uses, and deletes the ones that no other does. */
  async #retire(fileIds: readonly string[]): Promise<void> {
    const inUse = this.#inUse();
    const unused = fileIds.filter((fileId) => !inUse.has(fileId));
    if (unused.length === 0) return;
    for (const listener of this.#retireListeners) listener(unused);
    const departed = await this.#store.departed(
      await this.#store.transact('readonly', (records) => records.keys('pins')),
    );
    await this.#pinning(async (records) => {
      for (const owner of departed) await records.delete('pins', owner);
      const needed = new Set([...this.#inUse(), ...filesOf(await records.all('tables'))]);
      for (const owner of await records.keys('pins')) {
        if (owner === this.#store.owner) continue;
        for (const fileId of (await records.get('pins', owner)) ?? []) needed.add(fileId);
      }
      await Promise.all(unused.filter((id) => !needed.has(id)).map((id) => records.delete('files', id)));
    });
  }

  /** An open tab's files are left alone: they may be on their way into a table. */
  async #retireOrphans(): Promise<void> {
    const [fileIds, pinners] = await this.#store.transact('readwrite', (records) =>
      Promise.all([records.keys('files'), records.keys('pins')]),
    );
    const departed = new Set(await this.#store.departed([...new Set([...fileIds.map(ownerOf), ...pinners])]));
    await this.#store.transact('readwrite', async (records) => {
      for (const owner of departed) await records.delete('pins', owner);
    });
    await this.#retire(fileIds.filter((fileId) => departed.has(ownerOf(fileId))));
  }
}

export function filesOf(tables: readonly TableInfo[]): string[] {
  return tables.flatMap((table) => table.files.map((file) => file.fileId));
}

/** A cache is computed anew when a table that it reads becomes another object. */
function keptIfSame(known: TableInfo | undefined, read: TableInfo): TableInfo {
  // Files never change, so their ids say all about them.
  const textOf = (table: TableInfo): string =>
    JSON.stringify({ ...table, files: filesOf([table]) }, (_, value: unknown) =>
      typeof value === 'bigint' ? String(value) : value,
    );
  return known && known.files.length === read.files.length && textOf(known) === textOf(read) ? known : read;
}

function readerOf(records: Transaction): CatalogReader {
  return { document: (key) => records.get('documents', key) };
}

function putDocuments(records: Transaction, documents: Documents): Promise<void>[] {
  return Object.entries(documents).map(([key, value]) =>
    value === undefined ? records.delete('documents', key) : records.put('documents', key, value),
  );
}
