import type { Json } from '../core/types';
import type { Catalog, CatalogChange, CatalogUpdate, DocumentUpdate, TableInfo } from '../contract/catalog';

/** Another catalog's tables as they are now. Changes stay in this one, and end with it. */
export class ScratchCatalog implements Catalog {
  readonly #tables = new Map<string, { readonly table: TableInfo; readonly release: () => void }>();
  readonly #documents = new Map<string, Json | undefined>();

  constructor(private readonly parent: Catalog) {
    for (const table of parent.tables()) this.#put(table);
  }

  tables(): readonly TableInfo[] {
    return [...this.#tables.values()].map(({ table }) => table);
  }

  table(name: string): TableInfo | undefined {
    return this.#tables.get(name.toLowerCase())?.table;
  }

  async document(key: string): Promise<Json | undefined> {
    return this.#documents.has(key) ? this.#documents.get(key) : this.parent.document(key);
  }

  async documentKeys(prefix: string): Promise<string[]> {
    const own = [...this.#documents.keys()].filter((key) => key.startsWith(prefix));
    const keys = new Set([...(await this.parent.documentKeys(prefix)), ...own]);
    return [...keys].filter((key) => !own.includes(key) || this.#documents.get(key) !== undefined).sort();
  }

  async commit({ put = [], drop = [], documents = {} }: CatalogChange): Promise<void> {
    // A renamed table's files must be held again before its old name lets go of them.
    const letGo = this.hold(put.flatMap(fileIdsOf));
    for (const name of drop) this.#drop(name.toLowerCase());
    for (const table of put) this.#put(table);
    for (const [key, value] of Object.entries(documents)) this.#documents.set(key, value);
    letGo();
  }

  async update(decide: CatalogUpdate): Promise<void> {
    await this.commit(await decide(this, this.tables()));
  }

  async updateDocuments(decide: DocumentUpdate): Promise<void> {
    await this.commit({ documents: await decide(this) });
  }

  get owner(): string {
    return this.parent.owner;
  }

  departed(owners: readonly string[]): Promise<string[]> {
    return this.parent.departed(owners);
  }

  hold(fileIds: readonly string[]): () => void {
    return this.parent.hold(fileIds);
  }

  close(): void {
    for (const name of [...this.#tables.keys()]) this.#drop(name);
  }

  #put(table: TableInfo): void {
    const release = this.hold(fileIdsOf(table));
    this.#drop(table.name);
    this.#tables.set(table.name, { table, release });
  }

  #drop(name: string): void {
    this.#tables.get(name)?.release();
    this.#tables.delete(name);
  }
}

function fileIdsOf(table: TableInfo): string[] {
  return table.files.map(({ fileId }) => fileId);
}
