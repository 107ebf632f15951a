import { expect, test } from './fixtures';

test('jobs spill to IndexedDB, caches use it and shared memory, and a checkpoint survives a reload', async ({
  notebook,
  page,
}) => {
  const rows = (sql: string) => page.evaluate(async (text) => (await shufflebook.sql(text)).rows, sql);
  await page.goto('/#/notebooks/sessions');
  await notebook.settled();
  await rows('SET spark.sql.shuffle.partitions = 2');
  await rows('SET spark.executor.memory = 1m');
  await rows('SET spark.memory.offHeap.enabled = true');
  await rows('SET spark.memory.offHeap.size = 140k');
  await rows("CREATE TEMP VIEW words AS SELECT concat('词 ', id % 40000) AS word FROM range(0, 80000, 1, 8)");

  const counts = 'SELECT word, count(*) AS n FROM words GROUP BY word';
  const summary = (from: string) => rows(`SELECT count(*), sum(n), max(word) FROM ${from}`);
  const expected = [[40000, 80000, '词 9999']];
  expect(await summary(`(${counts})`)).toEqual(expected);
  expect(await rows('SELECT sum(spill_bytes) > 0 FROM system.tasks')).toEqual([[true]]);

  for (const [level, places] of [
    ['DISK_ONLY_2', [['disk']]],
    ['OFF_HEAP', [['disk'], ['shared memory']]],
  ]) {
    await rows(`CACHE TABLE words OPTIONS ('storageLevel' '${level}')`);
    expect(
      await rows("SELECT DISTINCT location FROM system.storage WHERE name = 'words' ORDER BY 1"),
    ).toEqual(places);
    expect(await summary(`(${counts})`)).toEqual(expected);
  }

  await rows(`CACHE TABLE counts OPTIONS ('checkpoint' 'counts') AS ${counts}`);
  await page.reload();
  await notebook.settled();
  expect(await summary('checkpoint.counts')).toEqual(expected);
});
