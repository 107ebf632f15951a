import { expect, test } from './fixtures';

test('a write past the storage quota says so, and leaves the table as it was', async ({
  notebook,
  page,
  context,
  baseURL,
}) => {
  const rows = (sql: string) => page.evaluate(async (text) => (await shufflebook.sql(text)).rows, sql);
  // The browser remembers for a while how much room there was, so the quota is set first.
  const devTools = await context.newCDPSession(page);
  await devTools.send('Storage.overrideQuotaForOrigin', { origin: baseURL, quotaSize: 40 * 2 ** 20 });
  await page.goto('/');
  await notebook.settled();
  const digests = (count: number) => `SELECT timestamp_seconds(3 * id), md5(string(id)) FROM range(${count})`;
  await rows('CREATE TABLE digests (time TIMESTAMP, digest STRING) USING parquet');
  await rows(`INSERT INTO digests ${digests(50_000)}`);

  await expect(rows(`INSERT OVERWRITE digests ${digests(2_000_000)}`)).rejects.toThrow(
    'storage quota for this site is used up',
  );
  await page.reload();
  await notebook.settled();
  expect(
    await rows('SELECT count_if(digest = md5(string(unix_seconds(time) DIV 3))), count(*) FROM digests'),
  ).toEqual([[50_000, 50_000]]);
});
