import type * as NodeFiles from 'node:fs/promises';
import { inContext, phrase, reason, ShufflebookError, type Reason } from '../../engine';
import type { InputFile } from './api';

/** One file, as plain data that an executor can read a piece of. */
export interface SourceFile {
  readonly name: string;
  readonly size: number;
  readonly content: InputFile['content'];
  /** The outermost archive that it was unpacked from. */
  readonly archive?: SourceFile;
  /** The path of the folder that it was listed in, if all that folder's files are read. */
  readonly folder?: string;
}

const CAUSES: Readonly<Record<string, Reason>> = {
  ENOENT: phrase('there is no such file or folder'),
  EACCES: phrase('permission was denied'),
  NotFoundError: phrase('it was moved or deleted, or it is a folder'),
  NotReadableError: phrase('it has changed since it was chosen'),
};

/** The file itself, or a folder's files at any depth, without `_SUCCESS`, `.crc` and their like. */
export async function listFiles({ name, content }: InputFile): Promise<SourceFile[]> {
  if (!('path' in content)) return [{ name, size: content.size, content }];
  const files = nodeFiles(name);
  const stats = await files.stat(content.path).catch(unreadable(name));
  if (stats.isFile()) return [{ name, size: stats.size, content }];
  if (!stats.isDirectory())
    throw inputError(
      name,
      reason('NOT_A_REGULAR_FILE', 'it is a pipe or a device. Save its content as a file.'),
    );
  const found: SourceFile[] = [];
  for (const entry of await files.readdir(content.path).catch(unreadable(name))) {
    if (/^[._]/.test(entry)) continue;
    const path = `${content.path}/${entry}`;
    found.push(...(await listFiles({ name: `${name.replace(/\/$/, '')}/${entry}`, content: { path } })));
  }
  return found;
}

export async function readRange(file: SourceFile, start: number, wantedEnd: number): Promise<Uint8Array> {
  const { name, content } = file;
  const end = Math.min(wantedEnd, file.size);
  if (!('path' in content)) {
    return new Uint8Array(await content.slice(start, end).arrayBuffer().catch(unreadable(name)));
  }
  const handle = await nodeFiles(name).open(content.path).catch(unreadable(name));
  try {
    const bytes = new Uint8Array(end - start);
    for (let filled = 0; filled < bytes.length;) {
      const { bytesRead } = await handle.read(bytes, filled, bytes.length - filled, start + filled);
      if (bytesRead === 0)
        throw inputError(name, reason('FILE_CHANGED', 'it changed while it was being read. Try again.'));
      filled += bytesRead;
    }
    return bytes;
  } finally {
    await handle.close();
  }
}

export function absolutePath(path: string): string {
  return globalThis.process.getBuiltinModule('node:path').resolve(path);
}

export function inputError(name: string | Reason, cause: Reason): ShufflebookError {
  return new ShufflebookError('input', inContext(cause, 'Cannot read {file}: {cause}', { file: name }));
}

export function unreadable(name: string): (error: Error & { code?: unknown }) => never {
  return (error) => {
    throw inputError(
      name,
      reason('FILE_UNAVAILABLE', '{cause}.', {
        cause: CAUSES[String(error.code)] ?? CAUSES[error.name] ?? error.message,
      }),
    );
  };
}

// Not an import, so that the same code can be bundled for the browser.
function nodeFiles(name: string): typeof NodeFiles {
  const files = globalThis.process?.getBuiltinModule('node:fs/promises');
  if (!files)
    throw inputError(name, reason('PATH_IN_PAGE', 'a page cannot open a path. Pass a File or a Blob.'));
  return files;
}
