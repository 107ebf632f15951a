// A zip file is read from its central directory. fflate's own reader wants the whole file in memory, or else
// guesses where a streamed entry ends.
import { Inflate } from 'fflate';
import { phrase, reason } from '../../../engine';
import { inputError, type SourceFile } from '../../contract/source-file';
import { asInputError, chunksOf, damaged, readExactly, viewOf, type ByteChunks } from '../streams/bytes';
import { crc32 } from './crc32';
import { checkEntryCount, checkExpansion, inSteps } from './expansion';

const END = { magic: 0x06054b50, bytes: 22 };
const LOCATOR_64 = { magic: 0x07064b50, bytes: 20 };
const ENTRY = { magic: 0x02014b50, bytes: 46 };
const LOCAL = { magic: 0x04034b50, bytes: 30 };
const END_64_BYTES = 56;
const LONGEST_COMMENT = 0xffff;
const IN_EXTRA_FIELD = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;

export interface ZipEntry {
  readonly name: string;
  readonly encrypted: boolean;
  readonly method: number;
  readonly crc: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

export async function listZip(file: SourceFile): Promise<ZipEntry[]> {
  try {
    const { count, start, length } = await findDirectory(file);
    checkEntryCount(file, count);
    const entries = readDirectory(file, await readExactly(file, start, length));
    const unpacked = entries.reduce((sum, { size }) => sum + size, 0);
    checkExpansion(file, file.size, unpacked);
    return entries;
  } catch (error) {
    throw asInputError(file, error);
  }
}

export async function* unzip(file: SourceFile, entry: ZipEntry): ByteChunks {
  if (entry.encrypted)
    throw inputError(
      file.name,
      reason('ENCRYPTED_ARCHIVE', '{name} needs a password. Unpack it first.', { name: entry.name }),
    );
  if (entry.method !== STORED && entry.method !== DEFLATED) {
    throw inputError(
      file.name,
      reason(
        'UNSUPPORTED_COMPRESSION',
        '{name} is packed with another method than deflate. Unpack it first.',
        { name: entry.name },
      ),
    );
  }
  const header = viewOf(await readExactly(file, entry.offset, LOCAL.bytes));
  const start = entry.offset + LOCAL.bytes + header.getUint16(26, true) + header.getUint16(28, true);
  const end = start + entry.packedSize;
  if (header.getUint32(0, true) !== LOCAL.magic || end > file.size) {
    throw damaged(file, phrase('{name} is not where its directory says', { name: entry.name }));
  }
  const packed = chunksOf(file, start, end);
  let crc = 0;
  let size = 0;
  for await (const chunk of entry.method === STORED ? packed : inflate(file, packed)) {
    if ((size += chunk.length) > entry.size) break;
    crc = crc32(chunk, crc);
    yield chunk;
  }
  if (size !== entry.size || crc !== entry.crc) {
    throw damaged(file, phrase('the checksum of {name} does not match', { name: entry.name }));
  }
}

async function* inflate(file: SourceFile, packed: ByteChunks): ByteChunks {
  const output: Uint8Array[] = [];
  const stream = new Inflate((bytes) => void output.push(bytes));
  try {
    for await (const chunk of packed) {
      for (const step of inSteps(chunk)) {
        stream.push(step);
        yield* output.splice(0);
      }
    }
  } catch (error) {
    throw asInputError(file, error);
  }
}

async function findDirectory(file: SourceFile): Promise<{ count: number; start: number; length: number }> {
  const tailBytes = Math.min(file.size, LOCATOR_64.bytes + END.bytes + LONGEST_COMMENT);
  const tail = viewOf(await readExactly(file, file.size - tailBytes, tailBytes));
  let at = tailBytes - END.bytes;
  while (at >= 0 && tail.getUint32(at, true) !== END.magic) at--;
  if (at < 0) throw damaged(file, phrase('the list of its files is missing'));
  const locator = at - LOCATOR_64.bytes;
  if (locator >= 0 && tail.getUint32(locator, true) === LOCATOR_64.magic) {
    const end = viewOf(await readExactly(file, long(tail, locator + 8), END_64_BYTES));
    return { count: long(end, 32), length: long(end, 40), start: long(end, 48) };
  }
  return {
    count: tail.getUint16(at + 10, true),
    length: tail.getUint32(at + 12, true),
    start: tail.getUint32(at + 16, true),
  };
}

function readDirectory(file: SourceFile, bytes: Uint8Array): ZipEntry[] {
  const view = viewOf(bytes);
  const entries: ZipEntry[] = [];
  for (let at = 0; at < bytes.length;) {
    if (view.getUint32(at, true) !== ENTRY.magic)
      throw damaged(file, phrase('the list of its files is broken'));
    const nameEnd = at + ENTRY.bytes + view.getUint16(at + 28, true);
    const extraEnd = nameEnd + view.getUint16(at + 30, true);
    const wide = zip64Values(viewOf(bytes.subarray(nameEnd, extraEnd)));
    const [size, packedSize, offset] = [24, 20, 42]
      .map((field) => view.getUint32(at + field, true))
      .map((value) => (value === IN_EXTRA_FIELD ? (wide.shift() ?? value) : value));
    entries.push({
      name: entryName(bytes.subarray(at + ENTRY.bytes, nameEnd)),
      encrypted: (view.getUint16(at + 8, true) & 1) === 1,
      method: view.getUint16(at + 10, true),
      crc: view.getUint32(at + 16, true),
      size,
      packedSize,
      offset,
    });
    at = extraEnd + view.getUint16(at + 32, true);
  }
  return entries;
}

function zip64Values(extra: DataView): number[] {
  for (let at = 0; at + 4 <= extra.byteLength; at += 4 + extra.getUint16(at + 2, true)) {
    if (extra.getUint16(at, true) !== 1) continue;
    return Array.from({ length: extra.getUint16(at + 2, true) >> 3 }, (_, i) => long(extra, at + 4 + 8 * i));
  }
  return [];
}

/** Windows writes names in its own code page, and does not say which. */
function entryName(bytes: Uint8Array): string {
  const name = new TextDecoder().decode(bytes);
  return (name.includes('\ufffd') ? new TextDecoder('gb18030').decode(bytes) : name).replaceAll('\\', '/');
}

function long(view: DataView, at: number): number {
  return Number(view.getBigUint64(at, true));
}
