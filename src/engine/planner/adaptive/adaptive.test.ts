import { expect, test } from 'vitest';
import { sorted, startTestEngine, total } from '../../testing/engine';
import { createShop } from '../../testing/shop';

const engine = await startTestEngine({
  'spark.sql.shuffle.partitions': 10,
  'spark.sql.autoBroadcastJoinThreshold': -1,
  'spark.sql.files.maxPartitionBytes': '1MB',
});
const { run } = engine;
await createShop(engine);

const aqe = (conf) =>
  Object.fromEntries(Object.entries(conf).map(([key, value]) => [`spark.sql.adaptive.${key}`, value]));
const reads = ({ stages }) => stages.at(-1).tasks.map((task) => task.metrics.shuffleReadRows);
const JOIN = 'SELECT s.id, i.kind FROM sales s JOIN items i ON s.item = i.item';

test('small partitions are coalesced: into one, into one for each core, or to the advisory size', async () => {
  const sql = 'SELECT id FROM sales DISTRIBUTE BY id';
  const small = { 'coalescePartitions.minPartitionSize': '1k' };
  const tasks = async (conf) => reads(await run(sql, aqe(conf))).length;
  expect(await tasks({ enabled: false })).toBe(10);
  expect(await tasks({})).toBe(1);
  expect(await tasks(small)).toBeOneOf([2, 3]);
  expect(await tasks({ ...small, 'coalescePartitions.parallelismFirst': false })).toBe(1);
  expect(await tasks({ ...small, advisoryPartitionSizeInBytes: '12k' })).toBe(5);
  expect((await run(sql)).plan).toMatchSnapshot();
});

test('a stated number of partitions is left alone', async () => {
  expect(reads(await run('SELECT /*+ REPARTITION(7, id) */ id FROM sales'))).toHaveLength(7);
});

test('a shuffle with no rows leaves one task', async () => {
  expect(reads(await run('SELECT id FROM sales WHERE amount > 9 DISTRIBUTE BY id'))).toEqual([0]);
});

test('a side that turns out small is broadcast, and the other is read by mapper', async () => {
  const sql = 'SELECT a.id, b.note FROM sales a JOIN sales b ON a.id = b.id WHERE b.amount + b.day = 0';
  const conf = {
    'spark.sql.autoBroadcastJoinThreshold': '10k',
    'spark.locality.wait': '1min',
    ...aqe({ 'coalescePartitions.enabled': false }),
  };
  const switched = await run(sql, conf);
  // Without preferences each executor takes a reducer, wherever the maps ran.
  const anywhere = { 'spark.shuffle.reduceLocality.enabled': false };
  const fixed = await run(sql, { ...conf, ...anywhere, ...aqe({ enabled: false }) });
  expect(switched.plan).toMatchSnapshot();
  expect(sorted(switched.rows)).toEqual(sorted(fixed.rows));
  expect(total(switched.stages.at(-1).tasks, 'shuffleRemoteRows')).toBe(0);
  expect(total(fixed.stages.at(-1).tasks, 'shuffleRemoteRows')).toBeGreaterThan(0);
});

test('a side with few non-empty partitions is not broadcast', async () => {
  const sql = 'SELECT a.id FROM sales a JOIN sales b ON a.id = b.id WHERE b.amount + b.id = 0';
  expect((await run(sql, { 'spark.sql.autoBroadcastJoinThreshold': '10k' })).plan).not.toContain('Broadcast');
});

test.each(['sales a LEFT JOIN few b', 'few b RIGHT JOIN sales a', 'sales a LEFT ANTI JOIN few b'])(
  'but it is in %s, whose tasks cannot end early',
  async (join) => {
    const sql = `WITH few AS (SELECT id FROM sales WHERE amount + id = 0) SELECT a.id FROM ${join} ON a.id = b.id`;
    expect((await run(sql, { 'spark.sql.autoBroadcastJoinThreshold': '10k' })).plan).toMatch(
      /Final Plan[^]*BroadcastHashJoin[^]*Initial Plan[^]*SortMergeJoin/,
    );
  },
);

test('small partitions make a shuffled hash join when that is allowed', async () => {
  expect((await run(JOIN, aqe({ maxShuffledHashJoinLocalMapThreshold: '64MB' }))).plan).toMatch(
    /Final Plan[^]*ShuffledHashJoin[^]*Initial Plan[^]*SortMergeJoin/,
  );
});

const SKEW = {
  'skewJoin.skewedPartitionThresholdInBytes': '1k',
  advisoryPartitionSizeInBytes: '8k',
  'coalescePartitions.enabled': false,
};

test("a join's skewed partition is split by map", async () => {
  const [split, whole] = [
    await run(JOIN, aqe(SKEW)),
    await run(JOIN, aqe({ ...SKEW, 'skewJoin.enabled': false })),
  ];
  expect(sorted(split.rows)).toEqual(sorted(whole.rows));
  expect([reads(split).length, reads(whole).length]).toEqual([13, 10]);
  expect(Math.max(...reads(whole))).toBeGreaterThan(3000);
  expect(Math.max(...reads(split))).toBeLessThan(900);
  expect(split.plan).toMatchSnapshot();
});

test('it is not split below the factor, on the padded side, or in an aggregate', async () => {
  expect(reads(await run(JOIN, aqe({ ...SKEW, 'skewJoin.skewedPartitionFactor': 50 })))).toHaveLength(10);
  expect(reads(await run(JOIN.replace('JOIN', 'RIGHT JOIN'), aqe(SKEW)))).toHaveLength(10);
  expect(
    reads(await run('SELECT item, size(collect_list(id)) FROM sales GROUP BY item', aqe(SKEW))),
  ).toHaveLength(10);
});

test('a split that would add a shuffle happens only when forced', async () => {
  const sql = 'SELECT s.item, sum(s.id) FROM sales s JOIN items i ON s.item = i.item GROUP BY s.item';
  const [plain, forced] = [
    await run(sql, aqe(SKEW)),
    await run(sql, aqe({ ...SKEW, forceOptimizeSkewedJoin: true })),
  ];
  expect([plain, forced].map(({ plan, stages }) => [plan.includes('skew=true'), stages.length])).toEqual([
    [false, 3],
    [true, 4],
  ]);
  expect(sorted(forced.rows)).toEqual(sorted(plain.rows));
});

test('REBALANCE splits a hot key, which DISTRIBUTE BY cannot', async () => {
  const conf = aqe({ advisoryPartitionSizeInBytes: '8k', 'coalescePartitions.minPartitionSize': '1k' });
  expect(
    Math.max(...reads(await run('SELECT id, item FROM sales DISTRIBUTE BY item', conf))),
  ).toBeGreaterThan(3000);
  expect(
    Math.max(...reads(await run('SELECT /*+ REBALANCE(item) */ id, item FROM sales', conf))),
  ).toBeLessThan(900);
});
