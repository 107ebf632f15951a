import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { inPage } from '../releases/support/build.js';
import { firstVisit } from '../releases/support/pages.js';
import { expect, test } from './fixtures';

/** As in Safari's private windows, a transaction that is given a Blob fails after the call has returned. */
function refuseBlobs(): void {
  const { put } = IDBObjectStore.prototype;
  IDBObjectStore.prototype.put = function (value, key) {
    if (![value, value?.content].some((part) => part instanceof Blob)) return put.call(this, value, key);
    const error = new DOMException(
      'Error preparing Blob/File data to be stored in object store',
      'UnknownError',
    );
    Object.defineProperty(this.transaction, 'error', { value: error });
    // The second `add` of a key fails, and takes the transaction with it.
    this.add(0, key!);
    return this.add(0, key!);
  };
}

// Playwright's routes miss the scripts of a worker's workers, so a proxy puts the refusal into every script.
test.use({
  serviceWorkers: 'block',
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the fixtures that it needs from this pattern.
  baseURL: async ({}, use) => {
    const proxy = createServer(async ({ url = '' }, response) => {
      const served = await fetch(process.env.SHUFFLEBOOK_URL + url);
      for (const [name, value] of served.headers)
        if (!/^(content-(length|encoding)|transfer-encoding)$/.test(name)) response.setHeader(name, value);
      response.writeHead(served.status);
      if (url.endsWith('.js')) response.write(`globalThis.refusesBlobs ??= ((${refuseBlobs})(), true);\n`);
      response.end(Buffer.from(await served.arrayBuffer()));
    });
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    await use(`http://127.0.0.1:${(proxy.address() as AddressInfo).port}`);
    proxy.close().closeAllConnections();
  },
});

function storedFiles(): Promise<{ blobs: number; chunks: number }> {
  return new Promise((resolve) => {
    const opening = indexedDB.open('shufflebook');
    opening.onsuccess = () => {
      const store = opening.result.transaction('files').objectStore('files');
      const [keys, files] = [store.getAllKeys(), store.getAll()];
      files.onsuccess = () =>
        resolve({
          blobs: files.result.filter((file) => file instanceof Blob || file.content).length,
          chunks: keys.result.filter((key) => String(key).includes('\0')).length,
        });
    };
  });
}

test('where IndexedDB refuses Blobs, large tables are stored, jobs spill and caches use the disk', async ({
  notebook: { page },
}) => {
  const rows = (sql: string) => page.evaluate(async (text) => (await shufflebook.sql(text)).rows, sql);
  const summary = (from: string) => rows(`SELECT count(*), sum(n), max(word) FROM ${from}`);
  const counts = (from: string) => `(SELECT word, count(*) AS n FROM ${from} GROUP BY word)`;
  const words = "(SELECT concat('词 ', id % 40000) AS word FROM range(0, 80000, 1, 2))";
  const expected = [[40000, 80000, '词 9999']];
  await firstVisit(page);

  await rows('SET spark.sql.shuffle.partitions = 3; SET spark.executor.memory = 1m');
  expect(await summary(counts(words))).toEqual(expected);
  expect(await rows('SELECT sum(spill_bytes) > 0 FROM system.tasks')).toEqual([[true]]);

  await rows(`RESET spark.executor.memory; CREATE TABLE words AS ${words}`);
  await rows("CACHE TABLE words OPTIONS ('storageLevel' 'DISK_ONLY')");
  expect(await summary(counts('words'))).toEqual(expected);
  const { blobs, chunks } = await page.evaluate(storedFiles);
  expect(blobs).toBe(0);
  expect(chunks).toBeGreaterThan(2);

  await page.reload();
  await inPage(page);
  expect(await summary(counts('words'))).toEqual(expected);
  await expect.poll(() => page.evaluate(storedFiles)).toEqual({ blobs: 0, chunks: 0 });
});
