// Node's store. It lasts as long as its engine, so only the files need a disk: the records stay in memory.
import { rmSync } from 'node:fs';
import { mkdtemp, open, readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { asStream } from '../batch/arrow';
import { ShufflebookError } from '../core/errors';
import { phrase } from '../core/phrase';
import { reason } from '../core/reason';
import { memoryRecords } from './memory-records';
import { LEAST_PACKED_BYTES } from './packed-file';
import { missingFile, newOwner, unpackedFile, type FileStore, type RangedFile, type Store } from './store';

export function folderFiles(folder: string): FileStore {
  const reading = <T>(fileId: string, read: (path: string) => Promise<T>): Promise<T> =>
    read(join(folder, fileId)).catch((error: NodeJS.ErrnoException) => {
      throw error.code === 'ENOENT' ? missingFile(fileId) : diskError(folder, error);
    });
  const read = (fileId: string): Promise<Uint8Array> => reading(fileId, (path) => readFile(path));
  return {
    read,
    async open(fileId) {
      const { size } = await reading(fileId, (path) => stat(path));
      if (size < LEAST_PACKED_BYTES) return read(fileId);
      const slice: RangedFile['content']['slice'] = (start, end) => ({
        arrayBuffer: () => reading(fileId, (path) => readRange(path, start, end)),
      });
      return unpackedFile({ slice }, size);
    },
    write: (fileId, content) =>
      writeFile(join(folder, fileId), asStream(content)).catch((error: NodeJS.ErrnoException) => {
        throw diskError(folder, error);
      }),
    writeScratch: (fileId, parts) =>
      writeFile(join(folder, fileId), Buffer.concat(parts)).catch((error: NodeJS.ErrnoException) => {
        throw diskError(folder, error);
      }),
    readScratch: (fileId, start, end) =>
      readRange(join(folder, fileId), start, end).catch((error: NodeJS.ErrnoException) => {
        if (error.code === 'ENOENT') return undefined;
        throw diskError(folder, error);
      }),
    delete: (fileId) => rm(join(folder, fileId), { force: true }),
  };
}

async function readRange(path: string, start: number, end: number): Promise<ArrayBuffer> {
  const file = await open(path);
  try {
    const bytes = new Uint8Array(end - start);
    for (let at = 0; at < bytes.length;) {
      const { bytesRead } = await file.read(bytes, at, bytes.length - at, start + at);
      if (bytesRead === 0) throw new Error(`${path} is shorter than it was written`);
      at += bytesRead;
    }
    return bytes.buffer;
  } finally {
    await file.close();
  }
}

export async function openFolderStore(): Promise<Store> {
  const folder = await mkdtemp(join(tmpdir(), 'shufflebook-')).catch((error: NodeJS.ErrnoException) => {
    throw diskError(tmpdir(), error);
  });
  const remove = (): void => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  process.once('exit', remove);
  const files = folderFiles(folder);
  const records = memoryRecords(newOwner(), { ids: () => readdir(folder), delete: files.delete });
  return {
    ...records,
    address: folder,
    files,
    lasting: false,
    async close() {
      await records.close();
      process.off('exit', remove);
      remove();
    },
  };
}

function diskError(folder: string, error: NodeJS.ErrnoException): ShufflebookError {
  const cause = error.code === 'ENOSPC' ? phrase('the disk is full') : error.message;
  return new ShufflebookError(
    'storage',
    reason('STORE_UNAVAILABLE', 'Cannot keep tables in {folder}: {cause}. TMPDIR chooses another folder.', {
      folder,
      cause,
    }),
  );
}
