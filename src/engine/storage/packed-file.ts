// IndexedDB takes several times as long over a byte as packing it does, and most bytes of a log's columns are zeros or repeats.
import { Arena, type Allocate } from '../data/arena';
import { streamBuffers, type StreamBuffer } from '../data/arrow';
import { aligned, viewAs } from '../data/layout';
import { pack, unpack, type Packing } from './packings';

export const LEAST_PACKED_BYTES = 256 * 2 ** 10;
/** A buffer is packed in pieces of about this size, which stay in the processor's cache. */
const PIECE_WORDS = 2 ** 17;

/** How some bytes were packed. Files are stored with it as it stands, so a change to its shape is a change of format. */
export interface PackedParts {
  readonly size: number;
  /** Their pieces, each with where it starts. Without a `packing` its bytes are as they were. */
  readonly parts: readonly { readonly at: number; readonly bytes: number; readonly packing?: Packing }[];
}

/** An Arrow stream, byte for byte. */
export interface PackedFile extends PackedParts {
  /** The parts' bytes, each padded to a multiple of eight. */
  readonly content: Blob;
}

/** A small file stays as it is. */
export function packFile(stream: Uint8Array): Uint8Array | PackedFile {
  // A view would be stored with all the memory behind it.
  if (stream.length < LEAST_PACKED_BYTES) return stream.slice();
  const arena = new Arena();
  const { pieces, ...packed } = packParts(stream, streamBuffers(stream), arena.allocate);
  const content = new Blob(pieces as Uint8Array<ArrayBuffer>[]);
  arena.release();
  return { ...packed, content };
}

/** The `buffers` are views of the stream. Some of the pieces are too. */
export function packParts(
  stream: Uint8Array,
  buffers: readonly StreamBuffer[],
  allocate: Allocate,
): PackedParts & { pieces: Uint8Array[] } {
  const parts: PackedParts['parts'][number][] = [];
  const pieces: Uint8Array[] = [];
  const add = (at: number, data: Uint8Array, packing?: Packing): void => {
    if (data.length === 0) return;
    parts.push({ at, bytes: data.length, packing });
    pieces.push(data, new Uint8Array(aligned(data.length) - data.length));
  };
  let done = 0;
  for (const buffer of buffers) {
    const { buffer: memory, byteOffset, byteLength } = buffer.bytes;
    if (memory !== stream.buffer || (byteOffset | stream.byteOffset | byteLength) % 4 !== 0) continue;
    const [words, width] = [viewAs(Int32Array, buffer.bytes), widthOf(buffer)];
    if (width === undefined || byteOffset - stream.byteOffset < done) continue;
    for (let from = 0, size = PIECE_WORDS - (PIECE_WORDS % width); from < words.length; from += size) {
      const piece = words.subarray(from, from + size);
      const packed = pack(piece, width);
      if (!packed) continue;
      const [at, copy] = [piece.byteOffset - stream.byteOffset, allocate(packed.data.length)];
      copy.set(packed.data);
      add(done, stream.subarray(done, at));
      add(at, copy, packed.packing);
      done = at + piece.byteLength;
    }
  }
  add(done, stream.subarray(done));
  return { size: stream.length, parts, pieces };
}

export async function unpackFile(file: Uint8Array | PackedFile): Promise<Uint8Array> {
  return file instanceof Uint8Array ? file : unpackParts(file, await file.content.arrayBuffer());
}

export function unpackParts({ size, parts }: PackedParts, content: ArrayBuffer, start = 0): Uint8Array {
  const stream = new Uint8Array(size);
  let from = start;
  for (const { at, bytes, packing } of parts) {
    const data = new Uint8Array(content, from, bytes);
    if (packing) unpack(packing, data, viewAs(Int32Array, stream.subarray(at)));
    else stream.set(data, at);
    from += aligned(bytes);
  }
  return stream;
}

/** The words of each row. Strings of one length have that too. */
function widthOf({ holds, rows, bytes }: StreamBuffer): number | undefined {
  const width = holds === 'offsets' ? 1 : bytes.byteLength / 4 / rows;
  return Number.isInteger(width) && width >= 1 && width <= PIECE_WORDS ? width : undefined;
}
