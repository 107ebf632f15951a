// The files that a user has handed over. They have a database of their own, so backups and restores leave them alone.
import { openDB, type IDBPDatabase } from 'idb';
import { reason, ShufflebookError } from '../../engine';
import type { InputFile } from '../contract/api';
import { inputError, readRange, type SourceFile } from '../contract/source-file';

const DATABASE = 'shufflebook-files';
/** The version of its one object store, which has a Blob under each name. */
const FORMAT_VERSION = 1;
const STORE = 'files';

export interface KeptFile {
  /** With its folders, such as `sales/2020.csv`. */
  readonly name: string;
  readonly bytes: number;
  /** Whether it outlives the engine. */
  readonly lasting: boolean;
}

export interface KeepOptions {
  /** False to hold the files only until the engine closes. Meanwhile they hide stored ones of the same names. */
  readonly lasting?: boolean;
}

/** Where `df.write` puts files. Their names are relative to it. */
export interface Folder {
  /** Undefined if it does not exist. An empty name says that something else has its path. */
  names(): Promise<string[] | undefined>;
  change(added: ReadonlyMap<string, Blob>, deleted: readonly string[]): Promise<void>;
}

export class UserFiles {
  readonly #held = new Map<string, Blob>();
  /** What programs have written. It is apart from the user's own files, and lasts only as long as the engine. */
  readonly #output = new Map<string, Blob>();

  constructor(private readonly hasStorage: boolean) {}

  async keep(files: readonly InputFile[], { lasting = true }: KeepOptions = {}): Promise<void> {
    const blobs = files.map(namedBlob);
    if (lasting) for (const [name, blob] of blobs) await readRange(sourceFile(name, blob), 0, 1);
    // If storing fails, they can still be read in this tab.
    for (const [name, blob] of blobs) this.#held.set(name, blob);
    if (!lasting || !this.hasStorage) return;
    await this.#use(async (database) => {
      const { store, done } = database.transaction(STORE, 'readwrite');
      await Promise.all([...blobs.map(([name, blob]) => store.put(blob, name)), done]);
    });
    for (const [name, blob] of blobs) if (this.#held.get(name) === blob) this.#held.delete(name);
  }

  /** Deleting a file that hides a stored one leaves that one. */
  async delete(names: readonly string[]): Promise<void> {
    const stored = names.filter((name) => !this.#held.delete(name));
    if (!this.hasStorage) return;
    await this.#use(async (database) => {
      const { store, done } = database.transaction(STORE, 'readwrite');
      await Promise.all([...stored.map((name) => store.delete(name)), done]);
    });
  }

  async list(): Promise<KeptFile[]> {
    return (await this.all()).map(({ name, size }) => ({
      name,
      bytes: size,
      lasting: !this.#held.has(name),
    }));
  }

  /** In the order of their names. Other tabs may have changed them, so they are read each time. */
  async all(): Promise<SourceFile[]> {
    const stored = this.hasStorage ? await this.#use(storedBlobs) : [];
    return [...new Map([...stored, ...this.#held])]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([name, blob]) => sourceFile(name, blob));
  }

  output(): SourceFile[] {
    return [...this.#output].map(([name, blob]) => sourceFile(name, blob));
  }

  outputFolder(path: string): Folder {
    const prefix = `${partsOf(path).join('/')}/`;
    return {
      names: async () => {
        const inside = [...this.#output.keys()].filter((name) => `${name}/`.startsWith(prefix));
        if (prefix === '/') return [''];
        return inside.length > 0 ? inside.map((name) => name.slice(prefix.length)) : undefined;
      },
      change: async (added, deleted) => {
        for (const name of deleted) this.#output.delete(prefix + name);
        for (const [name, blob] of added) this.#output.set(prefix + name, blob);
      },
    };
  }

  async #use<T>(work: (database: IDBPDatabase) => Promise<T>): Promise<T> {
    let database: IDBPDatabase | undefined;
    try {
      database = await openDB(DATABASE, FORMAT_VERSION, { upgrade: (made) => made.createObjectStore(STORE) });
      return await work(database);
    } catch (error) {
      throw storageError(error);
    } finally {
      database?.close();
    }
  }
}

function sourceFile(name: string, content: Blob): SourceFile {
  return { name, size: content.size, content };
}

function partsOf(path: string): string[] {
  return path.split(/[/\\]/).filter((part) => !/^\.{0,2}$/.test(part));
}

function namedBlob({ name, content }: InputFile): [string, Blob] {
  const path = partsOf(name);
  if (path.length > 0 && !('path' in content)) return [path.join('/'), content];
  throw inputError(name, reason('INVALID_ARGUMENT', 'only a Blob with a name can be kept as a file.'));
}

async function storedBlobs(database: IDBPDatabase): Promise<[string, Blob][]> {
  const { store } = database.transaction(STORE);
  const [names, blobs] = await Promise.all([store.getAllKeys(), store.getAll() as Promise<Blob[]>]);
  return names.map((name, i) => [String(name), blobs[i]]);
}

function storageError(error: unknown): ShufflebookError {
  const why =
    (error as Error | null)?.name === 'VersionError'
      ? reason(
          'NEWER_FORMAT',
          'The files in this browser were kept by a newer Shufflebook. Reload to get it.',
        )
      : reason(
          'STORE_FAILED',
          "The browser's storage (IndexedDB) is full or has failed, so new files last only for this tab: {cause}",
          { cause: String(error) },
        );
  return new ShufflebookError('storage', why);
}
