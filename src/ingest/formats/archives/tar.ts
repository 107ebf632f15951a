import { phrase } from '../../../engine';
import type { SourceFile } from '../../contract/source-file';
import { damaged, readExactly } from '../streams/bytes';
import { checkEntryCount } from './expansion';

const BLOCK = 512;
const MAX_NAME_BYTES = 64 << 10;
const decoder = new TextDecoder();

export interface TarEntry {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

/** The regular files, in the ustar, GNU and pax formats. Folders and links hold nothing to read. */
export async function listTar(file: SourceFile): Promise<TarEntry[]> {
  const entries: TarEntry[] = [];
  let longName: string | undefined;
  for (let at = 0; ;) {
    const header = await readExactly(file, at, BLOCK);
    if (header.every((byte) => byte === 0)) return entries;
    const field = (from: number, to: number): string =>
      decoder.decode(header.subarray(from, to)).split('\0')[0];
    const sum = header.reduce((total, byte, i) => total + (i >= 148 && i < 156 ? 0x20 : byte), 0);
    const size = parseInt(field(124, 136), 8);
    const start = at + BLOCK;
    if (sum !== parseInt(field(148, 156), 8) || !(size >= 0 && start + size <= file.size)) {
      throw damaged(file, phrase('the header of one of its files does not fit'));
    }
    const type = field(156, 157) || '0';
    if (type === 'L' || type === 'x') {
      const text = decoder.decode(await readExactly(file, start, Math.min(size, MAX_NAME_BYTES)));
      longName = type === 'L' ? text.split('\0')[0] : /^\d+ path=(.*)$/m.exec(text)?.[1];
    } else {
      const folder = field(257, 263) === 'ustar' ? field(345, 500) : '';
      if (type === '0')
        entries.push({ name: longName ?? `${folder}/${field(0, 100)}`, start, end: start + size });
      longName = undefined;
    }
    checkEntryCount(file, entries.length);
    at = start + Math.ceil(size / BLOCK) * BLOCK;
  }
}
