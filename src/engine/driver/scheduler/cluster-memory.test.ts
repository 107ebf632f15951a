import { readdirSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { createEngine } from '../session/engine';
import { testPlatform } from '../../testing';

const platform = await testPlatform();
const store = await platform.openStore();
const engine = await createEngine(
  { ...platform, openStore: async () => store },
  { 'spark.executor.instances': '2', 'spark.sql.shuffle.partitions': '2', 'spark.executor.memory': '256k' },
);
afterAll(() => engine.close());

const rows = async (sql) => (await engine.session.sql(sql)).rows;
const files = () => readdirSync(store.address);
const noFiles = () => expect.poll(files, { timeout: 20_000 }).toEqual([]);

test('spills, shuffle files and cached blocks leave the disk when nothing needs them', async () => {
  await rows(
    "CACHE TABLE c OPTIONS ('storageLevel' 'DISK_ONLY') AS SELECT DISTINCT id % 20000 AS k FROM range(40000)",
  );
  expect(await rows("SELECT DISTINCT kind FROM system.storage WHERE location = 'disk' ORDER BY 1")).toEqual([
    ['cache'],
    ['shuffle'],
  ]);
  await rows('DROP VIEW c');
  await noFiles();
  await expect(
    rows('SELECT rank() OVER (PARTITION BY id % 2 ORDER BY -id) FROM range(60000)'),
  ).rejects.toThrow(/the key [01] /);
  await noFiles();
});

test('a bloated worker is replaced, and its maps place their rows as before, whatever memory they have now', async () => {
  await rows(`CACHE LAZY TABLE dealt OPTIONS ('storageLevel' 'NONE') AS
              SELECT /*+ REPARTITION(3) */ k FROM (SELECT DISTINCT id % 30000 AS k FROM range(60000))`);
  const sums = 'SELECT spark_partition_id() AS p, sum(k) FROM dealt GROUP BY 1 ORDER BY 1';
  const first = await rows(sums);
  await rows('SET spark.executor.memory = 1g');
  await rows('SET shufflebook.executor.maxIdleHeap = 1k');
  await rows('SELECT count(*) FROM range(1)');
  await rows('RESET shufflebook.executor.maxIdleHeap');
  expect(await rows(sums)).toEqual(first);
  expect(
    (await rows("SELECT name FROM system.stages WHERE name LIKE '%(recomputed)'")).length,
  ).toBeGreaterThan(0);

  const reasons = await rows("SELECT remove_reason FROM system.executors WHERE status = 'dead'");
  expect(reasons[0][0]).toMatch(/^its heap had grown to \d+ MiB$/);
  expect(await rows("SELECT count(*) FROM system.executors WHERE status <> 'dead'")).toEqual([[2n]]);
});
