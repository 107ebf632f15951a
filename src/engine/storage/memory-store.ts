// The store of a browser that refuses IndexedDB. The driver holds the files, and executors ask it for them.
import { wrap } from 'comlink';
import { asStream } from '../batch/arrow';
import { memoryRecords } from './memory-records';
import { LEAST_PACKED_BYTES } from './packed-file';
import { missingFile, newOwner, unpackedFile, type FileStore, type Store } from './store';

export const MEMORY_ADDRESS = 'memory';

export function openMemoryStore(): Store {
  const blobs = new Map<string, Blob>();
  const put = async (fileId: string, parts: readonly Uint8Array[]): Promise<void> =>
    void blobs.set(fileId, new Blob(parts as Uint8Array<ArrayBuffer>[]));
  function blobOf(fileId: string): Blob {
    const blob = blobs.get(fileId);
    if (!blob) throw missingFile(fileId);
    return blob;
  }
  const files: FileStore = {
    read: async (fileId) => new Uint8Array(await blobOf(fileId).arrayBuffer()),
    async open(fileId) {
      const blob = blobOf(fileId);
      return blob.size < LEAST_PACKED_BYTES ? files.read(fileId) : unpackedFile(blob, blob.size);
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
