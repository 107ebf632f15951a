import { describe, expect, test } from 'vitest';
import { memoryRegions } from '../core/settings/memory-regions';
import { Settings } from '../core/settings/settings';
import { sorted, startTestEngine, total } from '../testing/engine';

const { run, rows, engine } = await startTestEngine({ 'spark.sql.shuffle.partitions': 3 });
const TIGHT = { 'spark.executor.memory': '512k' };
const UNIFIED = memoryRegions(new Settings(TIGHT)).unified;
const peak = (tasks, metric) => Math.max(...tasks.map((task) => task.metrics[metric]));
const same = (a, b) => expect(JSON.stringify(a) === JSON.stringify(b)).toBe(true);

await run(`CREATE TABLE a AS SELECT id, if(id % 500 = 0, NULL, id % 9000) AS k, concat('row ', id * 7919 % 30011) AS s
           FROM range(0, 30000, 1, 2)`);
await run('CREATE TABLE b AS SELECT id * 2 AS k, id AS v FROM range(0, 20000, 1, 2)');

test("regions follow Spark's sums, and shrink in proportion below 1g", () => {
  const mebibytes = (memory) =>
    memoryRegions(new Settings({ 'spark.executor.memory': memory })).unified / 2 ** 20;
  expect(mebibytes('1g')).toBeCloseTo(434.4);
  expect(mebibytes('1024')).toBeCloseTo(434.4);
  expect(mebibytes('1m')).toBeCloseTo(434.4 / 1024);
});

describe('over several times the memory', () => {
  test.each([
    ['a join', 'SELECT a.id, s, v FROM a JOIN b ON a.k = b.k'],
    ['a full join on computed keys', 'SELECT a.id, s, v FROM a FULL JOIN b ON a.k + 1 = b.k - 1'],
    ['an anti join', 'SELECT s FROM a WHERE NOT EXISTS (SELECT 1 FROM b WHERE b.k = a.k)'],
    ['an aggregation', 'SELECT s, count(*), sum(id), count(DISTINCT k) FROM a GROUP BY s'],
    ['an aggregation of a range', 'SELECT id % 25000, sum(id) FROM range(60000, 0, -1, 2) GROUP BY 1'],
    ['a window', 'SELECT s, row_number() OVER (PARTITION BY k ORDER BY id) FROM a'],
    ['a global aggregate of a join', 'SELECT count(*), sum(v), max(s) FROM a LEFT JOIN b USING (k)'],
    ['the top of a join', 'SELECT s, v FROM a JOIN b USING (k) ORDER BY s DESC LIMIT 5 OFFSET 2'],
    ['a union', 'SELECT s, count(*) FROM a GROUP BY s UNION ALL SELECT s, id FROM a WHERE id < 9'],
  ])('%s spills, stays within it and is right', async (_, sql) => {
    const [roomy, tight] = [await run(sql), await run(sql, TIGHT)];
    same(sorted(tight.rows), sorted(roomy.rows));
    expect(total(roomy.tasks, 'spillBytes')).toBe(0);
    expect(total(tight.tasks, 'spillBytes')).toBeGreaterThan(UNIFIED);
    expect(peak(tight.tasks, 'peakExecutionMemory')).toBeLessThanOrEqual(UNIFIED);
  });

  test.each(['SELECT s, id FROM a ORDER BY s DESC', 'SELECT id % 2, s FROM a ORDER BY 1, 2'])(
    '%s keeps its order',
    async (sql) => {
      const tight = await run(sql, TIGHT);
      same(tight.rows, await rows(sql));
      expect(total(tight.stages.at(-1).tasks, 'spillBytes')).toBeGreaterThan(0);
    },
  );

  test('one partition that holds every key is not split where all rows are needed together', async () => {
    const sql =
      'SELECT max(n), count(*) FROM (SELECT rank() OVER (ORDER BY s) AS n FROM (SELECT DISTINCT s FROM a))';
    expect(await rows(sql, { ...TIGHT, 'spark.sql.shuffle.partitions': 1 })).toEqual([[30000, 30000]]);
  });

  test('rand goes on from piece to piece', async () => {
    const sql = 'SELECT count(DISTINCT r) FROM (SELECT rand(1) AS r FROM (SELECT DISTINCT s FROM a))';
    expect(await rows(sql, TIGHT)).toEqual([[30000]]);
  });

  test('one key too large names its stage, itself and what helps', async () => {
    const sql = "SELECT s, row_number() OVER (PARTITION BY if(id < 20000, 'hot', s) ORDER BY id) FROM a";
    await expect(run(sql, TIGHT)).rejects.toThrow(/in stage \d+ \(.*Window.*key "hot".*salt the key/);
  });

  test('a broadcast that does not fit says so', async () => {
    await expect(run('SELECT /*+ BROADCAST(a) */ s FROM a JOIN b USING (k)', TIGHT)).rejects.toThrow(
      /a broadcast of/,
    );
  });
});

describe('shuffle writers', () => {
  const SQL = 'SELECT /*+ REPARTITION(5, id) */ id FROM range(0, 8000, 1, 4)';
  const maps = (result) => result.stages[0].tasks;

  test.each([
    ['hash', () => 20, 0],
    ['consolidated-hash', (tasks) => 5 * new Set(tasks.map((task) => task.executorId)).size, 0],
    ['bypass', () => 4, 0],
    ['sort', () => 4, 8000],
    ['tungsten-sort', () => 4, 8000],
  ])('%s', async (writer, blocks, records) => {
    const result = await run(SQL, { 'shufflebook.shuffle.writer': writer });
    same(result.rows, await rows(SQL));
    expect(maps(result)[0].shuffleWriter).toBe(writer);
    expect(total(maps(result), 'blocksWritten')).toBe(blocks(maps(result)));
    expect(total(maps(result), 'recordsSorted')).toBe(records);
  });

  test('the buffers are bounded by their settings', async () => {
    const wide = await run(SQL);
    const narrow = await run(SQL, {
      'spark.shuffle.file.buffer': '1k',
      'spark.reducer.maxSizeInFlight': '2k',
    });
    same(narrow.rows, wide.rows);
    expect([total(wide.tasks, 'bufferFlushes'), total(wide.tasks, 'fetchRounds')]).toEqual([4, 5]);
    expect(total(narrow.tasks, 'bufferFlushes')).toBeGreaterThanOrEqual(64000 / 1024);
    expect(total(narrow.tasks, 'fetchRounds')).toBeGreaterThanOrEqual(64000 / 2048);
    expect(peak(narrow.tasks, 'peakFetchedBytes')).toBeLessThanOrEqual(2048);
  });

  test('output beyond the budget for shared memory goes to disk, in the same order', async () => {
    const result = await run(SQL, { 'shufflebook.shuffle.memoryBudget': '40k' });
    same(result.rows, await rows(SQL));
    const shared = total(result.tasks, 'shuffleSharedRows');
    expect(shared).toBeGreaterThan(0);
    expect(8 * shared).toBeLessThanOrEqual(40 * 1024);
    expect(total(result.tasks, 'spillBytes')).toBeGreaterThan(64000 - 40 * 1024);
  });
});

describe('storage', () => {
  const stored = (name) =>
    rows(`SELECT location, sum(num_partitions), max(fraction_cached) FROM system.storage
          WHERE kind = 'cache' AND name = '${name}' GROUP BY 1 ORDER BY 1`);
  const cache = (name, level, count, conf) =>
    run(
      `CACHE TABLE ${name} OPTIONS ('storageLevel' '${level}') AS SELECT id FROM range(0, ${count}, 1, 8)`,
      conf,
    );
  const LOCAL = { 'spark.locality.wait': '1min' };
  const OFF_HEAP = { 'spark.memory.offHeap.enabled': true, 'spark.memory.offHeap.size': '1m' };

  test.each([
    ['MEMORY_ONLY', 'memory', 8],
    ['MEMORY_ONLY_SER', 'memory', 8],
    ['OFF_HEAP', 'shared memory', 8],
    ['DISK_ONLY', 'disk', 8],
    ['MEMORY_AND_DISK_2', 'memory', 16],
    ['DISK_ONLY_2', 'disk', 16],
  ])('%s', async (level, location, partitions) => {
    const conf = { ...LOCAL, ...OFF_HEAP };
    await cache('c', level, 800, conf);
    expect(await stored('c')).toEqual([[location, partitions, 1]]);
    const read = await run('SELECT sum(id) FROM c', conf);
    expect([read.rows, total(read.tasks, 'partitionsComputed')]).toEqual([[[319600]], 0]);
    await run('UNCACHE TABLE c');
    expect(await stored('c')).toEqual([]);
    await run('DROP VIEW c');
  });

  test('what does not fit is computed again, or kept on disk', async () => {
    const conf = { ...LOCAL, ...TIGHT };
    await cache('partial', 'MEMORY_ONLY', 80000, conf);
    const [[, held, fraction]] = await stored('partial');
    expect(fraction).toBe(held / 8);
    const read = await run('SELECT count(*) FROM partial', conf);
    expect([read.rows, total(read.tasks, 'partitionsComputed')]).toEqual([[[80000]], 8 - held]);
    expect(held).toBeLessThan(8);

    const second = await cache('whole', 'MEMORY_AND_DISK', 80000, conf);
    expect(total(second.tasks, 'evictions')).toBeGreaterThan(0);
    expect((await stored('whole')).map(([place, , share]) => [place, share])).toEqual([
      ['disk', 1],
      ['memory', 1],
    ]);
  });

  test('execution evicts in mid-query, but not from the protected region', async () => {
    const shuffle = (storageFraction) =>
      run('SELECT /*+ REPARTITION(2) */ id FROM range(0, 60000, 1, 4)', {
        ...TIGHT,
        'spark.memory.storageFraction': storageFraction,
      });
    expect(total((await shuffle(1)).tasks, 'evictions')).toBe(0);
    const evicting = await shuffle(0);
    expect([evicting.rows.length, total(evicting.tasks, 'evictions') > 0]).toEqual([60000, true]);
    const read = await run('SELECT sum(id) FROM whole', LOCAL);
    expect([read.rows, total(read.tasks, 'partitionsComputed')]).toEqual([[[3199960000]], 0]);
    await run('CLEAR CACHE');
  });

  test('a wrong level or option is named, and defines nothing', async () => {
    await expect(cache('x', 'RAM', 1)).rejects.toThrow(/no storage level 'RAM'.*MEMORY_ONLY/);
    await expect(run("CACHE TABLE x OPTIONS ('level' 'x') AS SELECT 1")).rejects.toThrow(/takes one option/);
    await expect(run('SELECT * FROM x')).rejects.toThrow(/`x`/);
  });

  test('a checkpoint cuts the lineage, and other sessions read it', async () => {
    await run(
      "CACHE TABLE sums OPTIONS ('checkpoint' 'sums') AS SELECT v % 3 AS g, count(*) AS n FROM b GROUP BY 1",
    );
    const read = await run('SELECT g, n FROM sums');
    expect([sorted(read.rows), read.stages.length]).toEqual([
      [
        [0, 6667],
        [1, 6667],
        [2, 6666],
      ],
      1,
    ]);
    expect((await engine.session.newSession().sql('SELECT * FROM checkpoint.sums')).rows).toHaveLength(3);
    expect((await rows('SHOW TABLES')).map((row) => row[1])).not.toContain('checkpoint.sums');
    await run('DROP TABLE checkpoint.sums');
    expect(await rows("SELECT count(*) FROM system.storage WHERE kind = 'checkpoint'")).toEqual([[0]]);
  });
});
