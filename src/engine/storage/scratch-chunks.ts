// Scratch files for an IndexedDB that takes no Blobs. Any other value can only be read whole, so a file is cut into
// chunks, each a record whose key sorts straight after the file's own.
const CHUNK_BYTES = 2 ** 18;
const SEPARATOR = '\0';

/** What stands under the file's own key. */
export interface ChunkedFile {
  readonly size: number;
}

export function isChunkKey(key: string): boolean {
  return key.includes(SEPARATOR);
}

/** A file's record and its chunks. */
export function keysOfFile(fileId: string): IDBKeyRange {
  return IDBKeyRange.bound(fileId, `${fileId}${SEPARATOR}\uffff`);
}

function chunkKey(fileId: string, at: number): string {
  return fileId + SEPARATOR + String(Math.floor(at / CHUNK_BYTES)).padStart(8, '0');
}

export function* chunkRecords(
  fileId: string,
  parts: readonly Uint8Array[],
): Generator<[key: string, value: ChunkedFile | Uint8Array]> {
  const size = parts.reduce((sum, part) => sum + part.length, 0);
  yield [fileId, { size }];
  let [chunk, at] = [new Uint8Array(0), 0];
  for (let rest of parts) {
    while (rest.length > 0) {
      const filled = at % CHUNK_BYTES;
      if (filled === 0) chunk = new Uint8Array(Math.min(CHUNK_BYTES, size - at));
      const taken = rest.subarray(0, chunk.length - filled);
      chunk.set(taken, filled);
      if (filled + taken.length === chunk.length) yield [chunkKey(fileId, at), chunk];
      at += taken.length;
      rest = rest.subarray(taken.length);
    }
  }
}

/** Undefined if the file has gone meanwhile. */
export async function readChunks(
  getAll: (keys: IDBKeyRange) => Promise<Uint8Array[]>,
  fileId: string,
  start: number,
  end: number,
): Promise<ArrayBuffer | undefined> {
  if (end <= start) return new ArrayBuffer(0);
  const chunks = await getAll(IDBKeyRange.bound(chunkKey(fileId, start), chunkKey(fileId, end - 1)));
  const bytes = new Uint8Array(end - start);
  let at = 0;
  for (const chunk of chunks) {
    const from = (start + at) % CHUNK_BYTES;
    const taken = chunk.subarray(from, from + bytes.length - at);
    bytes.set(taken, at);
    at += taken.length;
  }
  return at === bytes.length ? bytes.buffer : undefined;
}
