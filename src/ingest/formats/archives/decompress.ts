// For readers that go through a file once, from start to end, and so need no unpacked copy of it.
import { throwIfStopped } from '../../../engine';
import type { InputFile } from '../../contract/api';
import { listFiles, readRange, type SourceFile } from '../../contract/source-file';
import { chunksOf, startsWith, type ByteChunks, type ReadProgress } from '../streams/bytes';
import { gunzip } from './gzip';
import { saveUnpacked } from './scratch';
import { listZip, unzip } from './zip';

const MAGIC_BYTES = 8;
const BLOCK_MAGICS = [
  ['lz4', 'LZ4Block'],
  ['snappy', '\x82SNAPPY\0'],
  ['lzf', 'ZV\0', 'ZV\x01'],
] as const;

/** The file's content, whichever codec its first bytes name. */
export async function* decompressed(file: SourceFile, onRead?: ReadProgress): ByteChunks {
  const head = await readRange(file, 0, MAGIC_BYTES);
  const [codec] = BLOCK_MAGICS.find(([, ...marks]) => startsWith(head, ...marks)) ?? [];
  if (codec) return yield* (await import('./block-streams')).readBlocks(file, codec, onRead);
  if (startsWith(head, '\x28\xb5\x2f\xfd')) return yield* (await import('./zstd')).unzstd(file, onRead);
  if (startsWith(head, '\x1f\x8b')) return yield* gunzip(file, onRead);
  let read = 0;
  for await (const chunk of chunksOf(file)) {
    onRead?.((read += chunk.length));
    yield chunk;
  }
}

/** A file, or an entry of a zip file, which is unpacked only when it is opened. */
export interface Member {
  readonly name: string;
  readonly size: number;
  /** With a `limit`, little more than that many of its first bytes may be there. */
  open(limit?: number): Promise<SourceFile>;
}

/** The files of a folder, with the entries of each zip file in its place. */
export async function membersOf(input: InputFile, signal?: AbortSignal): Promise<Member[]> {
  const members: Member[] = [];
  for (const file of await listFiles(input)) {
    if (!startsWith(await readRange(file, 0, MAGIC_BYTES), 'PK\x03\x04')) {
      members.push({ name: file.name, size: file.size, open: () => Promise.resolve(file) });
      continue;
    }
    for (const entry of await listZip(file)) {
      const name = `${file.name}/${entry.name}`;
      const open = (limit = Infinity): Promise<SourceFile> =>
        saveUnpacked(file, name, upTo(limit, unzip(file, entry), signal));
      if (!/\/$|(^|\/)[._][^/]/.test(entry.name)) members.push({ name, size: entry.size, open });
    }
  }
  return members;
}

async function* upTo(limit: number, chunks: ByteChunks, signal: AbortSignal | undefined): ByteChunks {
  let size = 0;
  for await (const chunk of chunks) {
    throwIfStopped(signal);
    yield chunk;
    if ((size += chunk.length) >= limit) return;
  }
}
