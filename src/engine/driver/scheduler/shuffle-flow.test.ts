import { expect, test } from 'vitest';
import { startTestEngine } from '../../testing/engine';
import { openSparkContext } from '../session/open-context';

const { engine, run } = await startTestEngine({
  'spark.sql.shuffle.partitions': 8,
  'spark.sql.adaptive.enabled': false,
  'spark.sql.autoBroadcastJoinThreshold': -1,
});
await run(`CREATE TEMP VIEW big AS SELECT id, if(id % 5 = 0, id % 499, 7) AS k FROM range(0, 20000, 1, 4)`);
await run(`CREATE TEMP VIEW small AS SELECT id AS k FROM range(0, 500, 1, 1)`);

const JOIN = 'SELECT sum(id) FROM big JOIN small USING (k)';
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const byTarget = (matrix) => matrix[0].map((_, i) => sum(matrix.map((row) => row[i])));
const joinOf = ({ stages }) => stages.find(({ parentIds }) => parentIds.length === 2);
const shareOfHot = ({ bytes, hotKeys }) => sum(hotKeys[0].bytes.flat()) / sum(bytes.flat());
const holders = ({ hotKeys }) => byTarget(hotKeys[0].bytes).filter((bytes) => bytes > 0).length;

test('the flow is what the tasks read, and a hot key goes to one of them', async () => {
  const { flow, tasks } = joinOf(await run(JOIN));
  expect(flow.sources).toHaveLength(5);
  const read = tasks
    .toSorted((a, b) => a.partitionId - b.partitionId)
    .map((task) => task.metrics.shuffleReadBytes);
  expect(byTarget(flow.bytes)).toEqual(read);
  expect(flow.hotKeys).toMatchObject([{ column: 'k', key: '7' }]);
  expect(holders(flow)).toBe(1);
  expect(shareOfHot(flow)).toBeCloseTo(0.78, 1);
});

test.each(['b.k = s.k AND b.id % 16 = salt', 'b.id % 16 = salt AND b.k = s.k'])(
  'salted by %s, it is still one key',
  async (condition) => {
    const expanded = 'SELECT k, explode(sequence(0L, 15L)) AS salt FROM small';
    const { flow } = joinOf(await run(`SELECT sum(id) FROM big b JOIN (${expanded}) s ON ${condition}`));
    expect(flow.hotKeys.map(({ key }) => key)).toEqual(['7']);
    expect(holders(flow)).toBeGreaterThan(4);
  },
);

test("AQE's pieces of a partition are targets of their own", async () => {
  const { flow, taskCount } = joinOf(
    await run(JOIN, {
      'spark.sql.adaptive.enabled': true,
      'spark.sql.adaptive.forceOptimizeSkewedJoin': true,
      'spark.sql.adaptive.skewJoin.skewedPartitionThresholdInBytes': '1k',
      'spark.sql.adaptive.advisoryPartitionSizeInBytes': '1k',
    }),
  );
  expect(flow.bytes[0]).toHaveLength(taskCount);
  expect(holders(flow)).toBeGreaterThanOrEqual(4);
});

test('even keys are not hot, and many maps and tasks are summed without loss', async () => {
  const { stages } = await run(
    'SELECT count(*) FROM (SELECT id % 5 AS k FROM range(0, 4000, 1, 20) DISTRIBUTE BY k)',
    {
      'spark.sql.shuffle.partitions': 70,
    },
  );
  const { flow } = stages.find(({ taskCount }) => taskCount === 70);
  expect([flow.sources.length, flow.taskStep, flow.hotKeys]).toEqual([10, 3, []]);
  expect(sum(flow.bytes.flat())).toBe(stages[0].shuffle.bytes);
});

test("an RDD's key is found inside a pair with its salt", async () => {
  const sc = await openSparkContext(engine.session.openRddContext({ group: 'flow' }));
  const pairs = sc.parallelize([...Array(2000).keys()], 2).map((n) => [[n % 5 ? 'hot' : `k${n}`, n % 8], n]);
  await pairs.groupByKey(4).count();
  await sc.stop();
  const { flow } = engine.log.events('flow').findLast(({ kind }) => kind === 'stage').record;
  expect(flow.hotKeys.map(({ key }) => key)).toEqual(['"hot"']);
  expect(holders(flow)).toBeGreaterThan(1);
});
