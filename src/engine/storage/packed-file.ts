// IndexedDB takes several times as long over a byte as packing it does, and most bytes of a log's columns are zeros or repeats.
import { allocateFresh, Arena, copyOf, type Allocate } from '../batch/arena';
import { asStream, columnBuffers, streamBuffers, streamParts, type StreamBuffer } from '../batch/arrow';
import type { Batch } from '../batch/batch';
import { aligned, batchBytes, viewAs } from '../batch/layout';
import { pack, unpack } from './packings';
import type { Packing, PackedParts } from '../contract/packing';

export const LEAST_PACKED_BYTES = 256 * 2 ** 10;
/** A buffer is packed in pieces of about this size, which stay in the processor's cache. */
const PIECE_WORDS = 2 ** 17;

/** An Arrow stream, byte for byte. */
export interface PackedFile extends PackedParts {
  /** The parts' bytes, each padded to a multiple of eight. */
  readonly content: Blob;
}

export function plainFile(file: Uint8Array | Batch): Uint8Array {
  // A view would be stored with all the memory behind it.
  return asStream(file).slice();
}

/** A small file stays as it is. A batch is packed from where it lies, without being joined into a stream. */
export function packFile(file: Uint8Array | Batch): Uint8Array | PackedFile {
  const isStream = file instanceof Uint8Array;
  if ((isStream ? file.length : batchBytes(file)) < LEAST_PACKED_BYTES) return plainFile(file);
  const arena = new Arena();
  const { pieces, ...packed } = isStream
    ? packParts([file], streamBuffers(file), arena.allocateUncleared)
    : packParts(streamParts(file).parts, file.columns.flatMap(columnBuffers), arena.allocateUncleared);
  const content = new Blob(pieces as Uint8Array<ArrayBuffer>[]);
  arena.release();
  return { ...packed, content };
}

/** Packs the `buffers` that lie in the `views`, which count as one stretch of bytes. No piece is in shared memory. */
export function packParts(
  views: readonly Uint8Array[],
  buffers: readonly StreamBuffer[],
  allocate: Allocate,
): PackedParts & { pieces: Uint8Array[] } {
  const parts: PackedParts['parts'][number][] = [];
  const pieces: Uint8Array[] = [];
  let size = 0;
  for (const view of views) {
    for (const { at, data, packing } of packView(view, buffers)) {
      if (data.length === 0) continue;
      parts.push({ at: size + at, bytes: data.length, packing });
      const lasts = !packing && data.buffer instanceof ArrayBuffer;
      pieces.push(lasts ? data : copyOf(data, allocate), new Uint8Array(aligned(data.length) - data.length));
    }
    size += view.length;
  }
  return { size, parts, pieces };
}

function* packView(
  view: Uint8Array,
  buffers: readonly StreamBuffer[],
): Generator<{ at: number; data: Uint8Array; packing?: Packing }> {
  let done = 0;
  for (const buffer of buffers) {
    const { buffer: memory, byteOffset, byteLength } = buffer.bytes;
    const start = byteOffset - view.byteOffset;
    if (memory !== view.buffer || start < done || start + byteLength > view.length) continue;
    const width = widthOf(buffer);
    if (width === undefined || (byteOffset | start | byteLength) % 4 !== 0) continue;
    const words = viewAs(Int32Array, buffer.bytes);
    for (let from = 0, size = PIECE_WORDS - (PIECE_WORDS % width); from < words.length; from += size) {
      const [at, piece] = [start + 4 * from, words.subarray(from, from + size)];
      const packed = pack(piece, width);
      if (!packed) continue;
      yield { at: done, data: view.subarray(done, at) };
      yield { at, ...packed };
      done = at + piece.byteLength;
    }
  }
  yield { at: done, data: view.subarray(done) };
}

export async function unpackFile(file: Uint8Array | PackedFile): Promise<Uint8Array> {
  return file instanceof Uint8Array
    ? file
    : unpackParts(file, await file.content.arrayBuffer(), 0, allocateFresh);
}

export function unpackParts(
  { size, parts }: PackedParts,
  content: ArrayBuffer,
  start: number,
  allocate: Allocate,
): Uint8Array {
  const stream = allocate(size);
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
