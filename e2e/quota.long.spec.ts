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
  await page.goto('/#/notebooks/sessions');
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

test('with no room at all, the page still opens, and a table can be read and dropped', async ({
  notebook,
  page,
  context,
  baseURL,
}) => {
  const rows = (sql: string) => page.evaluate(async (text) => (await shufflebook.sql(text)).rows, sql);
  await page.goto('/#/notebooks/sessions');
  await notebook.settled();
  await rows('CREATE TABLE digests USING parquet AS SELECT md5(string(id)) AS digest FROM range(500000)');
  const devTools = await context.newCDPSession(page);
  const usage = async () =>
    (await devTools.send('Storage.getUsageAndQuota', { origin: baseURL })).usageBreakdown.find(
      ({ storageType }) => storageType === 'indexeddb',
    ).usage;
  const before = await usage();
  await devTools.send('Storage.overrideQuotaForOrigin', { origin: baseURL, quotaSize: 2 ** 20 });
  // The browser goes by the room that it remembers, until a write is larger than that or some time has passed.
  await expect(() =>
    expect(page.evaluate(() => shufflebook.writeDocument('probe', 1))).rejects.toThrow('quota'),
  ).toPass();

  await page.reload();
  await expect(notebook.data.getByRole('row', { name: /digests/ })).toContainText('500,000');
  expect(await rows('SELECT count(DISTINCT digest) FROM digests')).toEqual([[500_000]]);
  await rows('DROP TABLE digests');
  await expect.poll(usage).toBeLessThan(before - 7e6);
});
