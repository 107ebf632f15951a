// IndexedDB takes several times as long over a byte as packing it does, and most bytes of a log's columns are zeros or repeats.
import { streamBuffers, type StreamBuffer } from '../data/arrow';
import { aligned, viewAs } from '../data/layout';
import { narrow, repeats, steps, unpack, type Packed, type Packing } from './packings';

const LEAST_BYTES = 256 * 2 ** 10;

/** An Arrow stream, byte for byte. It is stored as it stands, so a change to its shape is a change of format. */
export interface PackedFile {
  readonly size: number;
  /** The stream's pieces, each with where it starts. Without a `packing` its bytes are as they were. */
  readonly parts: readonly { readonly at: number; readonly bytes: number; readonly packing?: Packing }[];
  /** The parts' bytes, each padded to a multiple of eight. */
  readonly content: Blob;
}

/** A small file stays as it is. */
export function packFile(stream: Uint8Array): Uint8Array | PackedFile {
  // A view would be stored with all the memory behind it.
  if (stream.length < LEAST_BYTES) return stream.slice();
  const parts: PackedFile['parts'][number][] = [];
  const pieces: Uint8Array[] = [];
  const add = (at: number, data: ArrayBufferView, packing?: Packing): void => {
    const bytes = data.byteLength;
    parts.push({ at, bytes, packing });
    pieces.push(viewAs(Uint8Array, data), new Uint8Array(aligned(bytes) - bytes));
  };
  let done = 0;
  for (const buffer of streamBuffers(stream)) {
    const { buffer: memory, byteOffset, byteLength } = buffer.bytes;
    const at = byteOffset - stream.byteOffset;
    if (memory !== stream.buffer || at < done || (at | byteOffset | byteLength) % 4 !== 0) continue;
    const packed = pack(viewAs(Int32Array, buffer.bytes), buffer);
    if (!packed) continue;
    add(done, stream.subarray(done, at));
    add(at, packed.data, packed.packing);
    done = at + byteLength;
  }
  add(done, stream.subarray(done));
  return { size: stream.length, parts, content: new Blob(pieces as Uint8Array<ArrayBuffer>[]) };
}

export async function unpackFile(file: Uint8Array | PackedFile): Promise<Uint8Array> {
  if (file instanceof Uint8Array) return file;
  const content = await file.content.arrayBuffer();
  const stream = new Uint8Array(file.size);
  let from = 0;
  for (const { at, bytes, packing } of file.parts) {
    const data = new Uint8Array(content, from, bytes);
    if (packing) unpack(packing, data, viewAs(Int32Array, stream.subarray(at)));
    else stream.set(data, at);
    from += aligned(bytes);
  }
  return stream;
}

function pack(words: Int32Array, { holds, rows }: StreamBuffer): Packed | undefined {
  if (holds === 'offsets') return steps(words);
  const width = words.length / rows;
  return repeats(words, width) ?? (width === 1 || width === 2 ? narrow(words, width) : undefined);
}
