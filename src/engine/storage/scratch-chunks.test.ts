import 'fake-indexeddb/auto';
import { afterAll, expect, test, vi } from 'vitest';
import { indexedFiles } from './indexed-store';

const { put } = IDBObjectStore.prototype;
const refusing = vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(function (value, key) {
  if (value instanceof Blob) throw new DOMException('BlobURLs are not yet supported.', 'DataCloneError');
  return put.call(this, value, key);
});
afterAll(() => refusing.mockRestore());

test('without Blobs, any range of a scratch file is read, and deleting it spares its neighbours', async () => {
  const files = indexedFiles('scratch-chunks');
  const chunk = 2 ** 18;
  const bytes = Uint8Array.from({ length: 2 * chunk + 5 }, (_, i) => i % 251);
  const parts = [0, 3, 3, chunk + 9].map((from, i, starts) => bytes.subarray(from, starts[i + 1]));
  for (const fileId of ['a_1', 'a_10']) await files.writeScratch(fileId, parts);
  await files.writeScratch('a_2', []);

  await files.delete('a_1');
  expect(await files.readScratch('a_1', 0, 1)).toBeUndefined();
  expect((await files.readScratch('a_2', 0, 0)).byteLength).toBe(0);
  const edges = [0, 1, chunk - 1, chunk, chunk + 1, 2 * chunk, bytes.length, bytes.length + 9];
  for (const [i, start] of edges.entries()) {
    for (const end of edges.slice(i)) {
      const read = Buffer.from(await files.readScratch('a_10', start, end));
      expect(read.equals(bytes.subarray(start, end)), `${start} to ${end}`).toBe(true);
    }
  }
  expect(refusing.mock.calls.filter(([value]) => value instanceof Blob)).toHaveLength(1);
});
