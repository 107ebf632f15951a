// Puts the files of `df.write` in a folder: on the local disk in Node, and in a page in memory.
import { reason, ShufflebookError, type FileOutput, type Schema, type Value } from '../../engine';
import { findExactly } from './find-kept';
import { hasLocalFiles } from './find-local';
import { isRemote, plainPath } from './listing';
import { localFolder } from './local-folder';
import type { Folder, UserFiles } from './user-files';

export type ParquetEncoder = (schema: Schema, rows: readonly (readonly Value[])[]) => Promise<Blob>;

/** What Spark leaves in a folder. Nothing else is ever deleted. */
const OUTPUT_FILE = /^([^/=]+=[^/]*\/)*\.?(part-\d{5}[^/]*|_SUCCESS(\.crc)?|\.DS_Store)$/;

export async function save(userFiles: UserFiles, output: FileOutput, parquet: ParquetEncoder): Promise<void> {
  const { path, mode } = output;
  if (isRemote(path))
    throw refusal(
      'REMOTE_PATH',
      '{path} is on another system, and nothing is sent. Write to a plain path, such as /tmp/out.',
      { path },
    );
  const plain = plainPath(path);
  const folder = hasLocalFiles() ? localFolder(plain, path) : await heldFolder(userFiles, plain);
  const existing = await folder.names();
  if (existing && mode === 'ignore') return;
  if (existing && mode === 'error')
    throw refusal(
      'PATH_ALREADY_EXISTS',
      'The path {path} already exists. Write to another, or use the mode "overwrite".',
      { path },
    );
  const stranger = existing?.find((name) => !OUTPUT_FILE.test(name));
  if (stranger !== undefined && (mode !== 'append' || stranger === '')) {
    const why =
      'The path {path} holds {name}, which Spark did not write, and so is left as it is. Write to another.';
    throw refusal('CANNOT_OVERWRITE_PATH', why, { path, name: stranger || 'a file of yours' });
  }
  const files = new Map<string, Blob>();
  for (const { name, content } of output.files) {
    const bytes =
      typeof content === 'string' ? new Blob([content]) : await parquet(content.schema, content.rows);
    files.set(name, name.endsWith('.gz') ? await gzipped(bytes) : bytes);
  }
  const written = new Set([...files.keys()].map(folderOf));
  files.set('_SUCCESS', new Blob());
  const isReplaced = (name: string): boolean =>
    mode === 'overwrite' || (mode === 'overwrite-partitions' && written.has(folderOf(name)));
  await folder.change(files, existing?.filter((name) => isReplaced(name) && !files.has(name)) ?? []);
}

async function heldFolder(userFiles: UserFiles, path: string): Promise<Folder> {
  const folder = userFiles.outputFolder(path);
  return findExactly(await userFiles.all(), path).length > 0
    ? { ...folder, names: async () => [''] }
    : folder;
}

function folderOf(name: string): string {
  return name.slice(0, name.lastIndexOf('/') + 1);
}

function gzipped(bytes: Blob): Promise<Blob> {
  return new Response(bytes.stream().pipeThrough(new CompressionStream('gzip'))).blob();
}

function refusal(code: string, template: string, parameters: Record<string, string>): ShufflebookError {
  return new ShufflebookError('analysis', reason(code, template, parameters));
}
