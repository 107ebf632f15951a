// Node's store. It lasts as long as its engine, so only the files need a disk: the records stay in memory.
import { rmSync } from 'node:fs';
import { mkdtemp, open, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { asStream } from '../batch/arrow';
import { ShufflebookError } from '../core/errors';
import { phrase } from '../core/phrase';
import { reason } from '../core/reason';
import { memoryRecords } from './memory-records';
import { missingFile, newOwner, type FileStore, type Store } from './store';

export function folderFiles(folder: string): FileStore {
  return {
    read: (fileId) =>
      readFile(join(folder, fileId)).catch((error: NodeJS.ErrnoException) => {
        throw error.code === 'ENOENT' ? missingFile(fileId) : diskError(folder, error);
      }),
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
