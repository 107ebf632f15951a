// IndexedDB takes several times as long over a byte as packing it does, and most bytes of a log's columns are zeros or repeats.
import { Arena } from '../data/arena';
import { streamBuffers, type StreamBuffer } from '../data/arrow';
import { aligned, viewAs } from '../data/layout';
import { pack, unpack, type Packing } from './packings';

const LEAST_BYTES = 256 * 2 ** 10;
/** A buffer is packed in pieces of about this size, which stay in the processor's cache. */
const PIECE_WORDS = 2 ** 17;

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
  const arena = new Arena();
  const add = (at: number, data: Uint8Array, packing?: Packing): void => {
    if (data.length === 0) return;
    parts.push({ at, bytes: data.length, packing });
    pieces.push(data, new Uint8Array(aligned(data.length) - data.length));
  };
  let done = 0;
  for (const buffer of streamBuffers(stream)) {
    const { buffer: memory, byteOffset, byteLength } = buffer.bytes;
    if (memory !== stream.buffer || (byteOffset | stream.byteOffset | byteLength) % 4 !== 0) continue;
    const [words, width] = [viewAs(Int32Array, buffer.bytes), widthOf(buffer)];
    if (width === undefined || byteOffset - stream.byteOffset < done) continue;
    for (let from = 0, size = PIECE_WORDS - (PIECE_WORDS % width); from < words.length; from += size) {
      const piece = words.subarray(from, from + size);
      const packed = pack(piece, width, buffer.holds === 'offsets');
      if (!packed) continue;
      const [at, copy] = [piece.byteOffset - stream.byteOffset, arena.allocate(packed.data.length)];
      copy.set(packed.data);
      add(done, stream.subarray(done, at));
      add(at, copy, packed.packing);
      done = at + piece.byteLength;
    }
  }
  add(done, stream.subarray(done));
  const content = new Blob(pieces as Uint8Array<ArrayBuffer>[]);
  arena.release();
  return { size: stream.length, parts, content };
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

/** The words of each row. Strings of one length have that too. */
function widthOf({ holds, rows, bytes }: StreamBuffer): number | undefined {
  const width = holds === 'offsets' ? 1 : bytes.byteLength / 4 / rows;
  return Number.isInteger(width) && width >= 1 && width <= PIECE_WORDS ? width : undefined;
}
