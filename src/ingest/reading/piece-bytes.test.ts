import { expect, test } from 'vitest';
import { readPiece, recycle } from './piece-bytes';

const MIB = 2 ** 20;
const bytes = new Uint8Array(3 * MIB).map((_, i) => i % 251);

/** A file whose slices are changed by `alter`. */
function fileOf(alter) {
  const blob = new Blob([bytes]);
  const content = { slice: (start, end) => Object.assign(blob.slice(start, end), alter) };
  return { name: 'log.csv', size: blob.size, content };
}

test('a piece is read into the memory of one that was given back, and of no other', async () => {
  const file = fileOf({ arrayBuffer: () => Promise.reject(new Error('not streamed')) });
  const first = await readPiece(file, 0, 2 * MIB);
  const second = await readPiece(file, 1, 2 * MIB);
  expect(Buffer.compare(first, bytes.subarray(0, 2 * MIB))).toBe(0);
  recycle(first);
  const third = await readPiece(file, 2 * MIB - 7, 4 * MIB);
  expect(third.buffer.byteLength).toBeGreaterThan(2 * MIB);
  expect(Buffer.compare(second, bytes.subarray(1, 2 * MIB))).toBe(0);
  expect(Buffer.compare(third, bytes.subarray(2 * MIB - 7))).toBe(0);
});

test('a Blob that is no byte stream is read whole, and a failure names its cause', async () => {
  const stream = () => new ReadableStream();
  expect(Buffer.compare(await readPiece(fileOf({ stream }), 0, 3 * MIB), bytes)).toBe(0);
  const arrayBuffer = () => Promise.reject(new DOMException('', 'NotReadableError'));
  await expect(readPiece(fileOf({ stream, arrayBuffer }), 0, 3 * MIB)).rejects.toThrow(
    'Cannot read log.csv: it has changed since it was chosen.',
  );
});
