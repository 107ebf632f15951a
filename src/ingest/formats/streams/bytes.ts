import { phrase, reason, ShufflebookError, type Reason } from '../../../engine';
import { inputError, readRange, type SourceFile } from '../../contract/source-file';

export type ByteChunks = AsyncIterable<Uint8Array>;

/** Hears how many of a file's bytes have been read. */
export type ReadProgress = (bytes: number) => void;

const READ_BYTES = 1 << 20;

export async function* chunksOf(file: SourceFile, start = 0, end = file.size): ByteChunks {
  for (let at = start; at < end; at += READ_BYTES) {
    yield await readRange(file, at, Math.min(at + READ_BYTES, end));
  }
}

/** Exactly these bytes. Offsets come from the file itself, so one that points outside it means damage. */
export async function readExactly(file: SourceFile, start: number, length: number): Promise<Uint8Array> {
  if (!(start >= 0 && length >= 0 && start + length <= file.size))
    throw damaged(file, phrase('it ends too early'));
  return readRange(file, start, start + length);
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Tests for a magic number, given with one character for each byte. */
export function startsWith(bytes: Uint8Array, ...marks: string[]): boolean {
  return marks.some((mark) => [...mark].every((character, i) => bytes[i] === character.charCodeAt(0)));
}

export function damaged({ name }: SourceFile, sign: Reason | string): ShufflebookError {
  return inputError(
    name,
    reason('DAMAGED_FILE', 'it is damaged or cut short ({sign}). Copy or export it again.', { sign }),
  );
}

/** What a library threw on a file's bytes, as an error that names the file. */
export function asInputError(file: SourceFile, error: unknown): ShufflebookError {
  if (error instanceof ShufflebookError) return error;
  return damaged(file, error instanceof Error ? error.message : String(error));
}
