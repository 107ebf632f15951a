// Where unpacked bytes wait for the executors, so that they need not fit in memory: a browser moves large blobs
// to disk itself, and in Node they go to a temporary file.
import type * as NodeFiles from 'node:fs';
import { ShufflebookError, reason } from '../../../engine';
import type { SourceFile } from '../../contract/source-file';
import type { ByteChunks } from '../streams/bytes';

const BLOB_BYTES = 8 << 20;

let scratch:
  { readonly folder: string; readonly remover: FinalizationRegistry<string>; count: number } | undefined;

/** `name` is only a label. It never becomes a path, so a member called `../x` goes nowhere. */
export function saveUnpacked(archive: SourceFile, name: string, chunks: ByteChunks): Promise<SourceFile> {
  return 'path' in archive.content ? saveInFile(name, chunks) : saveInBlob(name, chunks);
}

async function saveInBlob(name: string, chunks: ByteChunks): Promise<SourceFile> {
  const blobs: Blob[] = [];
  const waiting: BlobPart[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    waiting.push(chunk as Uint8Array<ArrayBuffer>);
    if ((size += chunk.length) > (blobs.length + 1) * BLOB_BYTES) blobs.push(new Blob(waiting.splice(0)));
  }
  return { name, size, content: new Blob([...blobs, ...waiting]) };
}

async function saveInFile(name: string, chunks: ByteChunks): Promise<SourceFile> {
  // Not an import, so that the same code can be bundled for the browser.
  const files = process.getBuiltinModule('node:fs');
  try {
    const content = scratchFile(files);
    await files.promises.writeFile(content.path, chunks);
    return { name, size: files.statSync(content.path).size, content };
  } catch (error) {
    if (error instanceof ShufflebookError) throw error;
    throw new ShufflebookError(
      'storage',
      reason('CANNOT_UNPACK', 'Cannot unpack {name} into the temporary folder. {error}', {
        name,
        error: String(error),
      }),
    );
  }
}

/** It is removed once nothing refers to the returned object, or else when the process ends. */
function scratchFile(files: typeof NodeFiles): { readonly path: string } {
  const remove = (path: string): void => files.rmSync(path, { recursive: true, force: true });
  if (!scratch) {
    const folder = files.mkdtempSync(`${process.getBuiltinModule('node:os').tmpdir()}/shufflebook-unpacked-`);
    process.once('exit', () => remove(folder));
    scratch = { folder, remover: new FinalizationRegistry(remove), count: 0 };
  }
  const content = { path: `${scratch.folder}/${++scratch.count}` };
  scratch.remover.register(content, content.path);
  return content;
}
