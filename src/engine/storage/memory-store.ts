// The store of a browser that refuses IndexedDB. The driver holds the files, and executors ask it for them.
import { wrap } from 'comlink';
import { asStream } from '../batch/arrow';
import { memoryRecords } from './memory-records';
import { missingFile, newOwner, type FileStore, type Store } from './store';

export const MEMORY_ADDRESS = 'memory';

export function openMemoryStore(): Store {
  const blobs = new Map<string, Blob>();
  const put = async (fileId: string, parts: readonly Uint8Array[]): Promise<void> =>
    void blobs.set(fileId, new Blob(parts as Uint8Array<ArrayBuffer>[]));
  const files: FileStore = {
    async read(fileId) {
      const blob = blobs.get(fileId);
      if (!blob) throw missingFile(fileId);
      return new Uint8Array(await blob.arrayBuffer());
    },
    write: (fileId, content) => put(fileId, [asStream(content)]),
    writeScratch: put,
    readScratch: async (fileId, start, end) => blobs.get(fileId)?.slice(start, end).arrayBuffer(),
    delete: async (fileId) => void blobs.delete(fileId),
  };
  const records = memoryRecords(newOwner(), { ids: async () => [...blobs.keys()], delete: files.delete });
  return { ...records, address: MEMORY_ADDRESS, files, lasting: false };
}

/** An executor's side. The driver exposes the store's files on the other end of the port. */
export function remoteFiles(port: MessagePort): FileStore {
  return wrap<FileStore>(port);
}
