// IndexedDB takes several times as long over a byte as packing it does, and most bytes of a log's columns are zeros or repeats.
import { streamBuffers, type StreamBuffer } from '../data/arrow';
import { narrow, repeats, steps, unpack, type Packing } from './packings';

const LEAST_BYTES = 256 * 2 ** 10;

/** An Arrow stream, byte for byte: each part says where it starts. */
export interface PackedFile {
  readonly size: number;
  readonly parts: readonly { readonly at: number; readonly content: Uint8Array | Packing }[];
}

/** A small file stays as it is. */
export function packFile(stream: Uint8Array): Uint8Array | PackedFile {
  if (stream.length < LEAST_BYTES) return stream;
  const parts: PackedFile['parts'][number][] = [];
  let done = 0;
  // A view would be stored with all the memory behind it.
  const copyUpTo = (end: number): unknown => parts.push({ at: done, content: stream.slice(done, end) });
  for (const buffer of streamBuffers(stream)) {
    const { buffer: memory, byteOffset, byteLength } = buffer.bytes;
    const at = byteOffset - stream.byteOffset;
    if (memory !== stream.buffer || at < done || (at | byteOffset | byteLength) % 4 !== 0) continue;
    const content = packed(new Int32Array(memory, byteOffset, byteLength / 4), buffer);
    if (!content) continue;
    copyUpTo(at);
    parts.push({ at, content });
    done = at + byteLength;
  }
  copyUpTo(stream.length);
  return { size: stream.length, parts };
}

export function unpackFile(file: Uint8Array | PackedFile): Uint8Array {
  if (file instanceof Uint8Array) return file;
  const stream = new Uint8Array(file.size);
  for (const { at, content } of file.parts) {
    if (content instanceof Uint8Array) stream.set(content, at);
    else unpack(content, new Int32Array(stream.buffer, at, Math.floor((file.size - at) / 4)));
  }
  return stream;
}

function packed(words: Int32Array, { holds, rows }: StreamBuffer): Packing | undefined {
  if (holds === 'offsets') return steps(words);
  const width = words.length / rows;
  return repeats(words, width) ?? (width === 1 || width === 2 ? narrow(words, width) : undefined);
}
