// The browser's store: one IndexedDB database, which every tab of the site shares.
import { openDB, type IDBPDatabase, type IDBPTransaction } from 'idb';
import { ShufflebookError } from '../core/errors';
import { reason, type Reason } from '../core/reason';
import { packFile, plainFile, unpackFile, type PackedFile } from './packed-file';
import { chunkRecords, isChunkKey, keysOfFile, readChunks, type ChunkedFile } from './scratch-chunks';
import {
  missingFile,
  newOwner,
  ownerStartTime,
  StorageFull,
  type FileStore,
  type Store,
  type Transaction,
} from './store';

const DATABASE = 'shufflebook';
/** The version of everything stored: the object stores, their records and the files. */
const FORMAT_VERSION = 1;
const AREAS = ['tables', 'documents', 'pins', 'files'];
const LOCK_PREFIX = 'shufflebook:owner:';
/** Without Web Locks, which need a secure context, nothing tells whether a tab is open. */
const ASSUMED_TAB_LIFE_MS = 24 * 3600 * 1000;
/** WebKit has refused a Blob with each of these. */
const BLOB_REFUSALS = ['UnknownError', 'DataCloneError'];

type FileRecord = readonly [key: string, value: Uint8Array | PackedFile | Blob | ChunkedFile];

export function indexedFiles(name: string): FileStore {
  let opened: Promise<IDBPDatabase> | undefined;
  const use = async <T>(work: (database: IDBPDatabase) => Promise<T>): Promise<T> => {
    try {
      return await work(await (opened ??= connect(name)));
    } catch (error) {
      throw explained(error);
    }
  };
  let takesBlobs = true;
  /** Safari's private windows refuse Blobs. Trying is the only way to know, and costs other browsers nothing. */
  const put = (withBlob: () => FileRecord, without: () => Iterable<FileRecord>): Promise<void> =>
    use(async (database) => {
      try {
        if (takesBlobs) return await putFiles(database, [withBlob()]);
      } catch (error) {
        if (!BLOB_REFUSALS.includes((error as Error).name)) throw error;
      }
      await putFiles(database, without());
      takesBlobs = false;
    });
  async function open(fileId: string): Promise<Uint8Array | PackedFile> {
    const file = await use<Uint8Array | PackedFile | undefined>((database) => database.get('files', fileId));
    if (!file) throw missingFile(fileId);
    return file;
  }
  return {
    open,
    read: async (fileId) => unpackFile(await open(fileId)),
    write: (fileId, content) =>
      put(
        () => [fileId, packFile(content)],
        () => [[fileId, plainFile(content)]],
      ),
    // Of all that IndexedDB stores, only a Blob can be read in part.
    writeScratch: (fileId, parts) =>
      put(
        () => [fileId, new Blob(parts as Uint8Array<ArrayBuffer>[])],
        () => chunkRecords(fileId, parts),
      ),
    readScratch: (fileId, start, end) =>
      use(async (database) => {
        const file = (await database.get('files', fileId)) as Blob | ChunkedFile | undefined;
        if (!file || file instanceof Blob) return file?.slice(start, end).arrayBuffer();
        return readChunks((keys) => database.getAll('files', keys), fileId, start, Math.min(end, file.size));
      }),
    delete: (fileId) => use((database) => database.delete('files', keysOfFile(fileId))),
  };
}

async function putFiles(database: IDBPDatabase, records: Iterable<FileRecord>): Promise<void> {
  const transaction = database.transaction('files', 'readwrite');
  const puts = Array.from(records, ([key, value]) => transaction.store.put(value, key));
  // Left to itself it would commit only when this thread is next idle, so the file would not be stored meanwhile.
  transaction.commit();
  // After `commit`, a request may know only that it was aborted, and not why.
  await Promise.all([...puts, transaction.done]).catch((error: unknown) => {
    throw transaction.error ?? error;
  });
}

/** Undefined if the browser refuses IndexedDB to this site. */
export async function openIndexedStore(): Promise<Store | undefined> {
  const database = await connect(DATABASE).catch((error: unknown) => {
    // These two mean that there are tables, which another version of the page can open.
    if (error instanceof ShufflebookError || (error as Error).name === 'VersionError') throw explained(error);
    return undefined;
  });
  if (!database) return undefined;
  const owner = newOwner();
  const unlock = await holdLock(LOCK_PREFIX + owner);
  const channel = new BroadcastChannel('shufflebook:catalog');
  return {
    owner,
    address: DATABASE,
    files: indexedFiles(DATABASE),
    lasting: true,
    transact: (mode, work) =>
      transact(database, mode, work).catch((error: unknown) => {
        throw explained(error);
      }),
    async departed(owners) {
      const others = owners.filter((other) => other !== owner);
      if (!navigator.locks)
        return others.filter((other) => Date.now() - ownerStartTime(other) > ASSUMED_TAB_LIFE_MS);
      const { held = [] } = await navigator.locks.query();
      return others.filter((other) => !held.some((lock) => lock.name === LOCK_PREFIX + other));
    },
    announce: () => channel.postMessage(null),
    onAnnounce: (listener) => channel.addEventListener('message', listener),
    async close() {
      channel.close();
      database.close();
      unlock();
    },
  };
}

function connect(name: string): Promise<IDBPDatabase> {
  return new Promise((resolve, reject) => {
    const opening = openDB(name, FORMAT_VERSION, {
      upgrade: (database) => AREAS.forEach((area) => database.createObjectStore(area)),
      blocked: () =>
        reject(
          new ShufflebookError(
            'storage',
            reason('UPGRADE_BLOCKED', 'An older Shufflebook is open in another tab. Close it and reload.'),
          ),
        ),
      // Stepping aside lets a newer version in another tab upgrade the database.
      blocking: () => void opening.then((database) => database.close()),
    });
    opening.then(resolve, reject);
  });
}

async function transact<T>(
  database: IDBPDatabase,
  mode: 'readonly' | 'readwrite',
  work: (transaction: Transaction) => Promise<T>,
): Promise<T> {
  // A transaction over the files would make a mere read wait for every executor that is writing one.
  const areas = mode === 'readonly' ? AREAS.filter((area) => area !== 'files') : AREAS;
  const native = database.transaction(areas, mode) as IDBPTransaction<unknown, string[], 'readwrite'>;
  const working = work({
    get: (area, key) => native.objectStore(area).get(key),
    all: (area) => native.objectStore(area).getAll(),
    async keys(area, prefix = '') {
      const keys = await native.objectStore(area).getAllKeys(IDBKeyRange.lowerBound(prefix));
      return keys
        .map(String)
        .filter((key) => key.startsWith(prefix) && !(area === 'files' && isChunkKey(key)));
    },
    async put(area, key, value) {
      await native.objectStore(area).put(value, key);
    },
    delete: (area, key) => native.objectStore(area).delete(area === 'files' ? keysOfFile(key) : key),
  });
  // An error of our own would otherwise let the requests before it commit.
  working.catch(() => native.error ?? native.abort()).catch(() => undefined);
  const [result] = await Promise.all([working, native.done]);
  return result;
}

/** The browser lets go of the lock when the tab closes or crashes, which is how others learn of it. */
function holdLock(name: string): Promise<() => void> {
  if (!navigator.locks) return Promise.resolve(() => undefined);
  return new Promise((granted, refused) => {
    navigator.locks.request(name, () => new Promise<void>((release) => granted(release))).catch(refused);
  });
}

function explained(error: unknown): ShufflebookError {
  if (error instanceof ShufflebookError) return error;
  const storageError = (why: Reason): ShufflebookError => new ShufflebookError('storage', why);
  switch (error instanceof Error ? error.name : undefined) {
    case 'QuotaExceededError':
      return new StorageFull();
    case 'VersionError':
      return storageError(
        reason(
          'NEWER_FORMAT',
          'The tables in this browser were stored by a newer Shufflebook than this page. Reload to get the newer one.',
        ),
      );
    case 'InvalidStateError':
      return storageError(
        reason(
          'STORE_CLOSED',
          'The stored tables were upgraded or cleared outside this tab. Reload the page.',
        ),
      );
    default:
      return storageError(
        reason('STORE_FAILED', "The browser's storage (IndexedDB) failed: {cause}", { cause: String(error) }),
      );
  }
}
