import { beforeEach, expect, test } from 'vitest';
import { startTestEngine } from '../../../testing/engine';
import { createSparkSession, functions as F, types, Window } from '.';

const { engine, rows, explain } = await startTestEngine({ 'spark.sql.shuffle.partitions': 2 });
let spark, printed, staff;

beforeEach(() => {
  printed = [];
  spark = createSparkSession(engine.session.openRddContext({}), { print: (text) => printed.push(text) });
  staff = spark.createDataFrame([
    { name: 'Ada', dept: 'sales', pay: 30 },
    { name: 'Bo', dept: 'sales', pay: 46 },
    { name: '李雷', dept: 'law' },
  ]);
  return () => spark.stop();
});

test('prints come in order without await, laid out as Spark lays them out', async () => {
  staff.show(2);
  staff.where('pay IS NULL').show();
  staff.select(F.lit(1).alias('one'), F.array('name').alias('names')).printSchema();
  await spark.settled();
  expect(printed).toEqual([
    '+----+-----+---+\n|name| dept|pay|\n+----+-----+---+\n| Ada|sales| 30|\n|  Bo|sales| 46|\n+----+-----+---+\nonly showing top 2 rows',
    '+----+----+----+\n|name|dept| pay|\n+----+----+----+\n|李雷| law|NULL|\n+----+----+----+\n',
    'root\n |-- one: integer (nullable = false)\n |-- names: array (nullable = false)\n |    |-- element: string (containsNull = true)\n',
  ]);
});

test('a DataFrame is planned as the same SQL is', async () => {
  await spark.range(100).groupBy(F.col('id').mod(3).alias('k')).count().explain();
  const operators = (plan) => plan.match(/(?<=^[ :+-]*)[A-Z]\w+/gm);
  expect(operators(printed[0])).toEqual(
    operators(await explain('SELECT id % 3 AS k, count(1) FROM range(100) GROUP BY 1')),
  );
  expect(operators(printed[0])).toContain('Exchange');
});

test('a DataFrame that has been collected explains the plan that ran', async () => {
  const counts = spark.range(100).groupBy(F.col('id').mod(3)).count();
  await counts.take(1);
  await counts.explain();
  await counts.collect();
  await counts.explain();
  expect(printed[0]).toContain('isFinalPlan=false');
  expect(printed[1]).toMatch(/^== Physical Plan ==\n.*isFinalPlan=true[^]*Final Plan[^]*Initial Plan/);
});

test('windows, pivots, joins and functions of the user give their rows', async () => {
  const rank = F.rank().over(Window.partitionBy('dept').orderBy(F.desc('pay')));
  const upper = (text) => `<${text}>`;
  const best = staff.withColumn('rank', rank).where(F.col('rank').equalTo(1));
  expect(
    await best
      .select(F.udf(upper)('name'), F.udf((n) => n, types.LongType)('pay').alias('pay'))
      .sort('pay')
      .collect(),
  ).toEqual([
    { 'upper(name)': '<李雷>', pay: null },
    { 'upper(name)': '<Bo>', pay: 46n },
  ]);
  expect(await staff.groupBy().pivot('dept').sum('pay').na.fill(0).collect()).toEqual([
    { law: 0n, sales: 76n },
  ]);
  const totals = staff.groupBy('dept').agg(F.sum('pay').alias('total'));
  const joined = staff
    .join(F.broadcast(totals), 'dept')
    .where(staff.col('pay').multiply(2).gt(totals.col('total')));
  expect(await joined.select('name').collect()).toEqual([{ name: 'Bo' }]);
});

test('a value or a name is never read as SQL', async () => {
  const text = "'); DROP TABLE x; -- `${a}`";
  expect(await spark.range(1).withColumn(text, F.lit(text)).drop('id').collect()).toEqual([{ [text]: text }]);
});

test('a DataFrame keeps the view that it was made from, and may take its name', async () => {
  staff.createOrReplaceTempView('people');
  const before = spark.table('people');
  before.where('pay > 40').createOrReplaceTempView('people');
  expect([await before.count(), await spark.sql('SELECT * FROM people').count()]).toEqual([3, 1]);
  await spark.sql('DROP VIEW people');
});

test('the failure of a command that was not awaited stops what follows it, once', async () => {
  spark.sql('INSERT INTO nowhere VALUES (1)');
  staff.write.saveAsTable('not_reached');
  await expect(staff.count()).rejects.toMatchObject({ code: 'TABLE_OR_VIEW_NOT_FOUND' });
  expect(await staff.count()).toBe(3);
  expect(engine.catalog.table('not_reached')).toBeUndefined();
});

test('the writer stores partitions and buckets, and obeys its mode', async () => {
  await staff.write.partitionBy('dept').bucketBy(2, 'name').saveAsTable('written');
  await expect(staff.write.saveAsTable('written')).rejects.toThrow('already exists');
  await staff.select('pay', 'dept', 'name').write.mode('append').saveAsTable('written');
  expect(engine.catalog.table('written')).toMatchObject({ partitionBy: ['dept'], buckets: { count: 2 } });
  expect(await rows("SELECT count(*), sum(pay) FROM written WHERE dept = 'sales'")).toEqual([[4, 152]]);
  await spark.table('written').where('pay = 46').write.mode('overwrite').saveAsTable('written');
  expect(await rows('SELECT name FROM written')).toEqual([['Bo'], ['Bo']]);
});

test('a cache and a checkpoint keep what they computed, and a checkpoint its order', async () => {
  const draw = F.udf(() => Math.random(), 'double');
  const drawn = spark.range(0, 50, 1, 3).select('id', draw().alias('x'));
  expect(await drawn.collect()).not.toEqual(await drawn.collect());
  const stored = drawn.sort(F.desc('id')).checkpoint();
  expect(await stored.collect()).toEqual(await stored.collect());
  expect((await stored.take(2)).map(({ id }) => id)).toEqual([49n, 48n]);
  expect(await drawn.cache().collect()).toEqual(await drawn.collect());
  expect([await drawn.storageLevel(), await drawn.unpersist().storageLevel()]).toEqual([
    'MEMORY_AND_DISK',
    'NONE',
  ]);
});

test('mistakes are named', async () => {
  await expect(staff.select('nme').collect()).rejects.toThrow(/^There is no column `nme`.*name/);
  await expect(spark.createDataFrame([[1], ['a']]).count()).rejects.toThrow('values of one type');
  expect(() => F.col('pay') > 1).toThrow('gt, plus and equalTo');
  expect(() => staff.join(staff, 'dept', 'sideways')).toThrow('inner, cross, left');
});

test('the operators made of others give what Spark gives', async () => {
  const sc = spark.sparkContext;
  const numbers = sc.parallelize([5, 3, 8, 1, 3], 2);
  const [left, right] = [
    sc.parallelize([
      ['a', 1],
      ['b', 2],
    ]),
    sc.parallelize([
      ['b', 3],
      ['c', 4],
    ]),
  ];
  const sorted = async (rdd) => (await rdd.collect()).sort();
  const step = 10;
  expect(await numbers.glom().collect()).toEqual([
    [5, 3],
    [8, 1, 3],
  ]);
  expect(await numbers.sortBy((n) => step - n, true, 2, { step }).collect()).toEqual([8, 5, 3, 3, 1]);
  expect([await numbers.first(), await numbers.top(2), await numbers.takeOrdered(2, (n) => n % 4)]).toEqual([
    5,
    [8, 5],
    [8, 5],
  ]);
  expect(await numbers.zipWithIndex().values().collect()).toEqual([0, 1, 2, 3, 4]);
  expect(await numbers.mapPartitionsWithIndex((p, all) => [[p, all.length]]).collect()).toEqual([
    [0, 2],
    [1, 3],
  ]);
  expect([
    await numbers.sum(),
    await numbers.fold(1, (a, b) => a + b),
    (await numbers.countByValue()).get(3),
  ]).toEqual([20, 23, 2]);
  const lists = numbers
    .keyBy((n) => n % 2)
    .combineByKey(
      (n) => [n],
      (all, n) => [...all, n],
      (a, b) => [...a, ...b],
    );
  expect(await sorted(lists.mapValues((all) => all.length))).toEqual([
    [0, 1],
    [1, 4],
  ]);
  expect(await sorted(left.fullOuterJoin(right))).toEqual([
    ['a', [1, null]],
    ['b', [2, 3]],
    ['c', [null, 4]],
  ]);
  expect(await sorted(left.rightOuterJoin(right).keys())).toEqual(['b', 'c']);
  expect(await sorted(numbers.subtract(sc.parallelize([5, 8])))).toEqual([1, 3, 3]);
  expect(await numbers.intersection(sc.parallelize([3, 4])).collect()).toEqual([3]);
  expect(
    await sorted(
      left
        .keys()
        .cartesian(right.values())
        .map((pair) => pair.join()),
    ),
  ).toEqual(['a,3', 'a,4', 'b,3', 'b,4']);
  expect(
    await left
      .toDF(['k', 'n'])
      .rdd.map(({ n }) => n)
      .collect(),
  ).toEqual([1n, 2n]);
});

test('a loop may add more columns than a plan may have operators', async () => {
  const start = spark.range(2);
  let wide = start;
  for (let i = 0; i < 210; i++) {
    wide = wide.withColumn(`c${i}`, F.col(i === 100 ? 'c99' : 'id').plus(i));
    if (i > 205) await wide.columns();
  }
  const [a, b] = [wide.alias('a'), wide.alias('b')];
  const joined = a.join(b, F.expr('a.id < b.id')).select('a.c100', 'b.c209');
  expect(await joined.columns()).toEqual(['c100', 'c209']);
  expect(await joined.collect()).toEqual([{ c100: 199n, c209: 210n }]);
});

test('the first rows of a merge join come in the order of its keys', async () => {
  const left = spark.range(0, 6, 1, 1).selectExpr('id', '(id * 5) % 3 AS k');
  const joined = left.join(spark.range(3).toDF('k').hint('merge'), 'k');
  expect((await joined.take(6)).map(({ k }) => Number(k))).toEqual([0, 0, 1, 1, 2, 2]);
});
