// Reads one piece after another into the same memory, since fresh pages cost as much as the reading itself.
import { readRange, type SourceFile } from '../contract/source-file';

const MIN_BYTES = 2 ** 20;
/** Pieces differ in size by about a line, so a little headroom lets the next reuse the buffer. */
const HEADROOM_BYTES = 2 ** 16;

/** A weak reference, so that an idle executor's buffer is garbage-collected. */
let spare: WeakRef<ArrayBuffer> | undefined;

/** As `readRange`. Give the bytes to `recycle` when nothing refers to them any more. */
export async function readPiece(file: SourceFile, start: number, end: number): Promise<Uint8Array> {
  const { content } = file;
  const size = Math.min(end, file.size) - start;
  if ('path' in content || size < MIN_BYTES) return readRange(file, start, end);
  const kept = spare?.deref();
  spare = undefined;
  const buffer = kept && kept.byteLength >= size ? kept : new ArrayBuffer(size + HEADROOM_BYTES);
  // Not every browser's Blob is a byte stream, and a stream's errors do not name their cause.
  return fill(buffer, content.slice(start, end)).catch(() => readRange(file, start, end));
}

export function recycle({ buffer }: Uint8Array): void {
  if (buffer instanceof ArrayBuffer && buffer.byteLength >= MIN_BYTES) spare = new WeakRef(buffer);
}

async function fill(empty: ArrayBuffer, blob: Blob): Promise<Uint8Array> {
  const reader = blob.stream().getReader({ mode: 'byob' });
  // Each read detaches the buffer, and returns its memory as a new ArrayBuffer.
  let buffer = empty;
  for (let filled = 0; filled < blob.size;) {
    const { done, value } = await reader.read(new Uint8Array(buffer, filled, blob.size - filled));
    if (done) throw new Error('The file ended early.');
    buffer = value.buffer;
    filled += value.length;
  }
  await reader.cancel();
  return new Uint8Array(buffer, 0, blob.size);
}
