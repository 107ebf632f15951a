import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { sorted, startTestEngine, total } from '../../../testing/engine';
import { openSparkContext } from '../../session/open-context';

const KRYO = 'org.apache.spark.serializer.KryoSerializer';
const { engine, rows } = await startTestEngine();
const { settings } = engine.session;
let sc, group;

beforeEach(async () => {
  group = crypto.randomUUID();
  sc = await openSparkContext(engine.session.openRddContext({ group }));
});
afterEach(async () => {
  await sc.stop();
  settings.reset();
});

const upTo = (count) => Array.from({ length: count }, (_, i) => i);
const records = (kind) =>
  engine.log.events(group).flatMap((event) => (event.kind === kind ? [event.record] : []));
const partitionsOf = (rdd) => rdd.mapPartitions((all) => [all]).collect();
const stored = (kind) =>
  rows(`SELECT sum(size_bytes) FROM system.storage WHERE kind = '${kind}'`).then(([[n]]) => n);

/** The stages and tasks that an action adds. */
async function measure(action) {
  const [stages, tasks] = [records('stage').length, records('task').length];
  const value = await action();
  return { value, stages: records('stage').slice(stages), tasks: records('task').slice(tasks) };
}

test('every operator agrees with plain JavaScript', async () => {
  const key = fc.oneof(
    fc.integer({ min: -2, max: 3 }),
    fc.constantFrom('1', 'é', null, [1, 'a'], { a: 1.5 }),
  );
  const pairs = fc.array(fc.tuple(key, fc.integer({ min: -9, max: 9 })), { maxLength: 25, size: 'max' });
  const count = fc.integer({ min: 1, max: 4 });
  const property = fc.asyncProperty(pairs, pairs, count, count, fc.boolean(), async (a, b, m, n, compact) => {
    settings.reset();
    if (compact) settings.set('spark.serializer', KRYO);
    const [left, right] = [sc.parallelize(a, m), sc.parallelize(b, n)];
    const unique = (all) =>
      [...new Set(all.map((item) => JSON.stringify(item)))].map((text) => JSON.parse(text));
    const keysOf = (all) => unique(all.map(([k]) => k));
    const at = (all, k) =>
      all.filter(([other]) => JSON.stringify(other) === JSON.stringify(k)).map(([, v]) => v);
    const sum = (values) => values.reduce((x, y) => x + y, 0);
    const inOrder = async (rdd, expected) => expect(await rdd.collect()).toEqual(expected);
    const anyOrder = async (rdd, expected) => expect(sorted(await rdd.collect())).toEqual(sorted(expected));
    const values = a.map(([, v]) => v);

    await inOrder(
      left.map(([, v]) => v + n, { n }),
      values.map((v) => v + n),
    );
    await inOrder(
      left.values().flatMap((v) => (v > 0 ? [v, v] : [])),
      values.flatMap((v) => (v > 0 ? [v, v] : [])),
    );
    await inOrder(
      left.filter(async ([, v]) => v % 2),
      a.filter(([, v]) => v % 2),
    );
    await inOrder(
      left.mapValues((v) => [v, 1]).flatMapValues((v) => v),
      a.flatMap(([k, v]) => [
        [k, v],
        [k, 1],
      ]),
    );
    await inOrder(
      left
        .mapPartitions(function* (all) {
          yield* all;
        })
        .keys(),
      a.map(([k]) => k),
    );
    await inOrder(left.union(right).coalesce(n), [...a, ...b]);
    await anyOrder(left.repartition(n), a);
    await anyOrder(left.distinct(), unique(a));
    await anyOrder(
      left.groupByKey(n),
      keysOf(a).map((k) => [k, at(a, k)]),
    );
    await anyOrder(
      left.reduceByKey((x, y) => x + y),
      keysOf(a).map((k) => [k, sum(at(a, k))]),
    );
    await anyOrder(
      left.aggregateByKey(
        [],
        (all, v) => (all.push(v), all),
        (x, y) => [...x, ...y],
        n,
      ),
      keysOf(a).map((k) => [k, at(a, k)]),
    );
    await anyOrder(
      left.cogroup(right),
      keysOf([...a, ...b]).map((k) => [k, [at(a, k), at(b, k)]]),
    );
    await anyOrder(
      left.partitionBy(n).join(right),
      a.flatMap(([k, v]) => at(b, k).map((w) => [k, [v, w]])),
    );
    await anyOrder(
      left.leftOuterJoin(right, m),
      a.flatMap(([k, v]) => (at(b, k).length > 0 ? at(b, k) : [null]).map((w) => [k, [v, w]])),
    );
    await inOrder(
      left.map(([k, v]) => [[v > 0, v], k]).sortByKey([true, false], n),
      a.map(([k, v]) => [[v > 0, v], k]).sort(([x], [y]) => x[0] - y[0] || y[1] - x[1]),
    );
    expect(sorted([...(await left.countByKey())])).toEqual(
      sorted(keysOf(a).map((k) => [k, at(a, k).length])),
    );
    expect(await left.count()).toBe(a.length);
    expect(await left.take(3 * n)).toEqual(a.slice(0, 3 * n));
    const reduced = left.values().reduce((x, y) => x + y);
    if (a.length > 0) expect(await reduced).toBe(sum(values));
    else await expect(reduced).rejects.toThrow('at least one record');
  });
  await fc.assert(property, { seed: 4, numRuns: 6, endOnFailure: true, examples: [[[], [], 2, 2, false]] });
});

test('a sample has about its fraction, and is the same each time', async () => {
  const numbers = sc.parallelize(upTo(4000), 3);
  const sample = await numbers.sample(false, 0.25, 7).collect();
  expect(Math.abs(sample.length - 1000)).toBeLessThan(100);
  expect(new Set(sample).size).toBe(sample.length);
  expect(await numbers.sample(false, 0.25, 7).collect()).toEqual(sample);
  expect(await numbers.sample(false, 0.25, 8).collect()).not.toEqual(sample);
  expect(Math.abs((await numbers.sample(true, 2, 7).count()) - 8000)).toBeLessThan(300);
});

describe('partitioning', () => {
  test("keys go where Java's hashCode or a custom partitioner puts them", async () => {
    const pairs = sc.parallelize(['hello', -1, 6n, null].map((key) => [key, 0]));
    expect(await partitionsOf(pairs.partitionBy(4).keys())).toEqual([[null], [], ['hello', 6n], [-1]]);
    const wanted = sc.broadcast('string');
    const byType = sc.partitioner(2, (key) => Number(typeof key === wanted.value), { wanted });
    expect(await partitionsOf(pairs.partitionBy(byType).keys())).toEqual([[-1, 6n, null], ['hello']]);
    await expect(pairs.partitionBy(sc.partitioner(2, () => 2)).count()).rejects.toThrow('from 0 to 1');
  });

  test('a sort spreads its keys evenly', async () => {
    const sizes = sc
      .parallelize(upTo(4000), 2)
      .map((n) => [n, n])
      .sortByKey(false, 4)
      .mapPartitions((all) => [all.length]);
    for (const size of await sizes.collect()) expect(Math.abs(size - 1000)).toBeLessThan(400);
  });

  test('reduceByKey shuffles a row for each key and map, and groupByKey every row', async () => {
    const pairs = sc.parallelize(upTo(1000), 4).map((n) => [n % 5, 1]);
    const reduced = await measure(() => pairs.reduceByKey((a, b) => a + b).count());
    const grouped = await measure(() => pairs.groupByKey().count());
    expect(total(reduced.tasks, 'shuffleWriteRows')).toBe(20);
    expect(total(grouped.tasks, 'shuffleWriteRows')).toBe(1000);
    expect(total(grouped.tasks, 'shuffleReadRows')).toBe(1000);
  });

  test('a shuffle is written once, spares co-partitioned operators theirs, and is freed', async () => {
    const placed = sc
      .parallelize(upTo(20), 2)
      .map((n) => [n % 5, n])
      .partitionBy(3);
    expect((await measure(() => placed.count())).stages).toHaveLength(2);
    const joined = placed
      .mapValues((v) => v)
      .reduceByKey((a, b) => a + b)
      .join(placed.union(placed));
    const { value, stages } = await measure(() => joined.count());
    expect([value, stages.length, await joined.getNumPartitions()]).toEqual([40, 1, 3]);
    expect(
      (
        await measure(() =>
          placed
            .map((pair) => pair)
            .groupByKey()
            .count(),
        )
      ).stages,
    ).toHaveLength(2);
    expect(await placed.keys().toDebugString()).toBe(
      [
        '(3) MapPartitionsRDD[10] at keys',
        ' |  ShuffledRDD[2] at partitionBy',
        ' +-(2) MapPartitionsRDD[1] at map',
        '    |  ParallelCollectionRDD[0] at parallelize',
      ].join('\n'),
    );
    expect(await stored('shuffle')).toBeGreaterThan(0);
    await sc.stop();
    expect(await stored('shuffle')).toBeNull();
  });
});

test('a shuffle is freed once no RDD can reach it', async () => {
  setFlagsFromString('--expose-gc');
  const collectGarbage = runInNewContext('gc');
  const kept = await (async () => {
    const shuffled = sc
      .parallelize(upTo(9))
      .repartition(2)
      .map((n) => n)
      .checkpoint();
    await shuffled.count();
    return shuffled;
  })();
  await expect.poll(() => (collectGarbage(), stored('shuffle')), { timeout: 60_000 }).toBeNull();
  expect(await kept.count()).toBe(9);
});

describe('accumulators and persistence', () => {
  const counting = (seen) => sc.parallelize(upTo(10), 2).map((n) => (seen.add(1), [n % 2, n]), { seen });

  test('nothing counts before an action, and a second action counts again', async () => {
    const seen = sc.accumulator();
    const rdd = counting(seen);
    expect(seen.value).toBe(0);
    await rdd.count();
    await rdd.count();
    expect(seen.value).toBe(20);
  });

  test('a failed attempt counts for nothing', async () => {
    const seen = sc.accumulator();
    const failing = sc.parallelize([1], 1).foreach(
      () => {
        seen.add(1);
        throw new RangeError('no');
      },
      { seen },
    );
    await expect(failing).rejects.toThrow('The function given to foreach threw RangeError: no');
    await sc.parallelize([1], 1).foreach(() => seen.add(10), { seen });
    expect(seen.value).toBe(10);
  });

  test('a map task that is computed again counts again', async () => {
    const seen = sc.accumulator();
    settings.set('shufflebook.faults.shuffleLossRate', '1');
    expect(await counting(seen).groupByKey().count()).toBe(2);
    expect(seen.value).toBe(20);
  });

  test('a custom accumulator merges its tasks', async () => {
    const digits = sc.accumulator({
      zero: new Set(),
      add(all, n) {
        return all.add(n % 3);
      },
      merge: (a, b) => new Set([...a, ...b]),
    });
    await sc.parallelize(upTo(3), 3).foreachPartition((all) => all.forEach(digits.add), { digits });
    expect(digits.value).toEqual(new Set([0, 1, 2]));
  });

  test.each(['MEMORY_ONLY', 'MEMORY_ONLY_SER', 'DISK_ONLY', 'MEMORY_AND_DISK_2'])(
    '%s computes once',
    async (level) => {
      settings.set('spark.locality.wait', '60s');
      const seen = sc.accumulator();
      const rdd = counting(seen).persist(level);
      expect(await rdd.values().collect()).toEqual(upTo(10));
      expect(await rdd.union(rdd).values().collect()).toEqual([...upTo(10), ...upTo(10)]);
      expect(seen.value).toBe(10);
      expect(await rdd.toDebugString()).toContain(`[${level}, 2 of 2 cached]`);
      await rdd.unpersist();
      await rdd.count();
      expect(seen.value).toBe(20);
    },
  );

  test('a very long lineage needs a checkpoint', async () => {
    const longer = (rdd) => upTo(250).reduce((last) => last.map((n) => n + 1).cache(), rdd);
    const long = longer(sc.parallelize([0], 1));
    await expect(longer(long).count()).rejects.toThrow('checkpoint()');
    expect(await longer(long.checkpoint()).collect()).toEqual([500]);
  });

  test('a checkpoint cuts the lineage, keeps empty partitions, and outlives its context', async () => {
    const seen = sc.accumulator();
    const rdd = counting(seen)
      .filter(([, n]) => n > 7)
      .checkpoint('late');
    const expected = [
      [],
      [
        [0, 8],
        [1, 9],
      ],
    ];
    expect([await partitionsOf(rdd), await partitionsOf(rdd), seen.value]).toEqual([expected, expected, 10]);
    expect(await rdd.toDebugString()).toBe('(2) ReliableCheckpointRDD[3] at filter');
    await sc.stop();
    sc = await openSparkContext(engine.session.openRddContext({}));
    expect(await partitionsOf(sc.checkpointFile('late'))).toEqual(expected);
    await expect(sc.checkpointFile('early').count()).rejects.toThrow("named 'early'");
  });
});

describe('what travels', () => {
  test('a given value goes with each task, and a broadcast to each executor', async () => {
    const text = 'x'.repeat(10_000);
    const shared = sc.broadcast(text);
    const numbers = sc.parallelize(upTo(8), 8);
    const given = await measure(() => numbers.map(() => text.length, { text }).collect());
    const broadcast = await measure(() => numbers.map(() => shared.value.length, { shared }).collect());
    const copies = (tasks, metric) => Math.floor(total(tasks, metric) / text.length);
    expect(broadcast.value).toEqual(given.value);
    expect(copies(given.tasks, 'closureBytes')).toBe(8);
    expect(copies(broadcast.tasks, 'closureBytes')).toBe(0);
    expect(copies(broadcast.tasks, 'broadcastBytes')).toBe(
      new Set(broadcast.tasks.map((t) => t.executorId)).size,
    );
  });

  test('compact records are smaller, and registered shapes smaller still', async () => {
    const clicks = upTo(500).map((n) => ({ session: n, category: n % 7, clicked: true }));
    async function shuffledBytes() {
      const { value, tasks } = await measure(() => sc.parallelize(clicks, 2).repartition(1).collect());
      expect(value).toEqual(clicks);
      return total(tasks, 'shuffleWriteBytes');
    }
    const plain = await shuffledBytes();
    settings.set('spark.serializer', KRYO);
    const compact = await shuffledBytes();
    sc.registerShapes(['session', 'category', 'clicked']);
    expect(compact).toBeLessThan(plain);
    expect(await shuffledBytes()).toBeLessThan(compact / 2);
  });

  test('primitives and strings get the Tungsten writer without Kryo being set, except in a cogroup', async () => {
    settings.set('spark.shuffle.sort.bypassMergeThreshold', '1');
    async function writersOf(rdd) {
      const { tasks } = await measure(() => rdd.count());
      return [...new Set(tasks.flatMap((task) => task.shuffleWriter ?? []))];
    }
    const primitive = sc.parallelize(
      [
        ['a', 1],
        [2n, Int32Array.of(2)],
      ],
      1,
    );
    const mixed = sc.parallelize(
      [
        ['a', 1],
        ['b', { n: 2 }],
      ],
      1,
    );
    expect(await writersOf(primitive.groupByKey(2))).toEqual(['tungsten-sort']);
    expect(await writersOf(primitive.keys().repartition(2))).toEqual(['tungsten-sort']);
    expect(await writersOf(primitive.repartition(2))).toEqual(['sort']);
    expect(await writersOf(primitive.reduceByKey((a) => a, 2))).toEqual(['sort']);
    expect(await writersOf(primitive.join(primitive, 2))).toEqual(['sort']);
    expect(await writersOf(mixed.groupByKey(2))).toEqual(['sort']);
    settings.set('spark.serializer', KRYO);
    expect(await writersOf(mixed.groupByKey(2))).toEqual(['tungsten-sort']);
  });

  test("a shuffle takes its largest parent's partitions, unless the default parallelism is set", async () => {
    const joined = () => sc.parallelize([[1, 1]], 3).join(sc.parallelize([[1, 2]], 7));
    expect(await joined().getNumPartitions()).toBe(7);
    settings.set('spark.default.parallelism', '5');
    expect(await joined().getNumPartitions()).toBe(5);
  });

  test('a function may use only what it is given', async () => {
    const numbers = sc.parallelize([1, 2, 3]);
    const [limit, name] = [1, 'n'];
    let count = 0;
    const above = (n) => (n > 9 ? above(n - 1) : n > limit);
    expect(() => numbers.filter((n) => n > limit)).toThrow(
      /^Task not serializable: .*`limit`.*filter\(…, \{ limit \}\)/,
    );
    expect(() => numbers.map(() => name)).toThrow('uses `name`');
    expect(() => numbers.map(() => count++, { count })).toThrow(/assigns to `count`.*accumulator/);
    expect(() =>
      numbers.map(function () {
        return this.n;
      }),
    ).toThrow('uses `this`');
    expect(() => numbers.map(Number)).toThrow('Wrap it');
    expect(() => numbers.map(() => numbers.count(), { numbers })).toThrow('`numbers` is an RDD');
    expect(() => numbers.map(() => name, { name: [new URL('a:b')] })).toThrow(
      '`name` holds an instance of URL',
    );
    expect(() => numbers.filter((n) => above(n), { above })).toThrow('the function `above` uses `limit`');
    expect(records('job')).toEqual([]);
    expect(await numbers.filter((n) => above(Math.abs(n)), { above, limit }).collect()).toEqual([2, 3]);
  });

  test.each([
    [(rdd) => rdd.groupByKey(), 'groupByKey needs [key, value] pairs, but got 1'],
    [(rdd) => rdd.flatMap(() => null), 'must return an array'],
    [(rdd) => rdd.map((n) => [n.id, n]).groupByKey(), 'A key is undefined'],
    [(rdd) => rdd.map((n) => [0, n]).reduceByKey(() => {}), 'returned nothing'],
    [(rdd) => rdd.map((n) => [n > 1 ? 'a' : n, n]).sortByKey(), 'have no order'],
    [(rdd) => rdd.map(() => ({ f() {} })), 'not serializable: it holds a function'],
  ])('a wrong record is named (%#)', async (wrong, message) => {
    await expect(wrong(sc.parallelize([1, 2], 1)).collect()).rejects.toThrow(message);
  });
});

describe('memory', () => {
  const scattered = () =>
    sc.parallelize([0, 1], 2).flatMap(function* (half) {
      for (let i = 0; i < 10_000; i++) yield [(i * 7919) % 5000, `${half}-${i}`.padEnd(200)];
    });

  test('grouping, combining and sorting spill, and give the same records in the same order', async () => {
    const digests = (pairs) =>
      Promise.all(
        [pairs.groupByKey(1), pairs.reduceByKey((a, b) => a + b, 1), pairs.sortByKey(false, 1)].map((rdd) =>
          rdd
            .map(([key, value]) => `${key}:${String(value).replaceAll(' ', '_').replace(/_+/g, ' ')}`)
            .collect(),
        ),
      );
    const roomy = await digests(scattered());
    const placed = scattered().partitionBy(1);
    await placed.count();
    settings.set('spark.executor.memory', '2m');
    const tight = await measure(() => digests(placed));
    expect(tight.value).toEqual(roomy);
    const last = tight.stages.filter(({ name }) => name.endsWith('collect')).map(({ stageId }) => stageId);
    const spilled = tight.tasks.filter((task) => last.includes(task.stageId) && task.metrics.spillBytes > 0);
    expect(spilled).toHaveLength(3);
  });

  test('a key too large to group is named, and can still be reduced', async () => {
    settings.set('spark.executor.memory', '2m');
    const hot = scattered().map(([, text]) => ['hot', text]);
    await expect(hot.groupByKey().count()).rejects.toThrow(/Out of memory .*key "hot".*reduceByKey/);
    expect(await hot.reduceByKey((a) => a).count()).toBe(1);
  });

  test('cached objects cannot be changed by accident', async () => {
    const cached = sc.parallelize([{ n: 1 }]).cache();
    await expect(cached.foreach((record) => record.n++)).rejects.toThrow('change a copy');
  });
});

test('records come from a query and go to a view without passing through the driver', async () => {
  settings.set('spark.driver.maxResultSize', '2k');
  const query = sc.sql('SELECT id % 1000 AS k, count(*) AS n FROM range(20000) GROUP BY 1');
  expect(await sc.sql("SELECT id, 'a' AS s FROM range(0, 1000000, 1, 2)").take(1)).toEqual([
    { id: 0n, s: 'a' },
  ]);
  const names = sc.parallelize([[7, 'seven']]);
  await query
    .map(({ k, n }) => [k, n])
    .leftOuterJoin(names)
    .map(([k, [n, name]]) => ({ k, n, name }))
    .createOrReplaceTempView('counted', 'k INT, n BIGINT, name STRING');
  await expect(names.createOrReplaceTempView('counted', 'k INT, n INT')).rejects.toThrow('wrong `n`');
  await expect(names.createOrReplaceTempView('counted', 'k')).rejects.toThrow('no list of columns');
  await sc.stop();
  expect(await rows('SELECT count(*), sum(n), max(name) FROM counted')).toEqual([[1000, 20000, 'seven']]);
  await rows('DROP VIEW counted');
});

test('failed tasks, lost blocks and a killed executor change no result', async () => {
  function job() {
    const factor = sc.broadcast(7);
    const pairs = sc
      .parallelize(upTo(300), 4)
      .map((n) => [(n * factor.value) % 13, n], { factor })
      .cache();
    return pairs
      .reduceByKey((a, b) => a + b)
      .repartition(3)
      .join(pairs)
      .sortByKey()
      .collect();
  }
  const expected = await job();
  settings.set('shufflebook.faults.taskFailureRate', '0.3');
  settings.set('shufflebook.faults.shuffleLossRate', '0.3');
  settings.set('shufflebook.faults.killExecutorAtTask', '14');
  const { value, tasks } = await measure(job);
  expect(value).toEqual(expected);
  expect(tasks.some((task) => task.error?.includes('lost'))).toBe(true);
});

test('an endless loop is ended, and the next job runs', async () => {
  const endless = sc.parallelize([1], 1).foreach(() => {
    for (;;);
  });
  const ended = expect(endless).rejects.toMatchObject({ kind: 'cancelled' });
  await expect.poll(() => records('task').length, { timeout: 60_000 }).toBe(1);
  await sc.cancelAllJobs();
  await ended;
  await expect.poll(() => records('task')[0].status, { timeout: 60_000 }).toBe('killed');
  expect(await sc.parallelize(upTo(8), 8).count()).toBe(8);
});

test('a task has IndexedDB in Node too', async () => {
  const counted = sc.parallelize(upTo(10), 1).mapPartitions(async (numbers) => {
    const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const opening = globalThis.indexedDB.open('numbers');
    opening.onupgradeneeded = () => opening.result.createObjectStore('all');
    const store = (await done(opening)).transaction('all', 'readwrite').objectStore('all');
    for (const n of numbers) store.put(n, n);
    return [await done(store.count(globalThis.IDBKeyRange.lowerBound(7)))];
  });
  expect(await counted.collect()).toEqual([3]);
});
