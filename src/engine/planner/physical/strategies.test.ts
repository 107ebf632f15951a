import { describe, expect, test } from 'vitest';
import { sorted, startTestEngine, total } from '../../testing/engine';
import { createShop, STATIC_PLANS } from '../../testing/shop';

const engine = await startTestEngine(STATIC_PLANS);
const { run, rows, explain } = engine;
await createShop(engine);

const BROADCASTS = { 'spark.sql.autoBroadcastJoinThreshold': '10MB' };
const joined = (hint = '', type = '', on = 's.item = i.item') =>
  `SELECT ${hint && `/*+ ${hint} */`} s.id FROM sales s ${type} JOIN items i ON ${on}`;
const strategy = async (sql, conf) =>
  (await explain(sql, conf)).match(/\w+(?:Join|Product)\b|Build\w+/g).join(' ');
const exchanges = async (sql, conf) =>
  (await explain(sql, conf)).match(/- Exchange|^Exchange/gm)?.length ?? 0;

describe('join selection', () => {
  test.each([
    ['BROADCAST(i)', 0],
    ['MERGE(i)', 6100],
    ['SHUFFLE_HASH(i)', 6100],
    ['SHUFFLE_REPLICATE_NL(i)', 0],
  ])('%s shuffles %i rows', async (hint, shuffled) => {
    const result = await run(joined(hint));
    expect([result.rows.length, total(result.tasks, 'shuffleWriteRows')]).toEqual([6000, shuffled]);
    expect(result.plan).toMatchSnapshot();
  });

  test.each([
    ['BROADCASTJOIN(s)', '', 'BroadcastHashJoin BuildLeft'],
    ['MAPJOIN(i, s)', '', 'BroadcastHashJoin BuildRight'],
    ['SHUFFLE_MERGE(i)', '', 'SortMergeJoin'],
    ['MERGEJOIN(s), SHUFFLE_HASH(i)', '', 'SortMergeJoin'],
    ['MERGE(s), BROADCAST(i)', '', 'BroadcastHashJoin BuildRight'],
    ['SHUFFLE_REPLICATE_NL(s) SHUFFLE_HASH(i)', '', 'ShuffledHashJoin BuildRight'],
    ['SHUFFLE_HASH(s)', 'FULL', 'ShuffledHashJoin BuildLeft'],
    ['', '', 'BroadcastHashJoin BuildRight'],
    ['', 'RIGHT', 'BroadcastHashJoin BuildLeft'],
    ['', 'FULL', 'SortMergeJoin'],
  ])('with the hint "%s" a %s join is a %s', async (hint, type, expected) => {
    expect(await strategy(joined(hint, type), BROADCASTS)).toBe(expected);
  });

  test('of two sides of one size the right is built', async () => {
    expect(await strategy('SELECT * FROM items a JOIN items b ON a.item = b.kind', BROADCASTS)).toBe(
      'BroadcastHashJoin BuildRight',
    );
  });

  test('a shuffled hash join needs the preference off and a side under threshold times partitions', async () => {
    const conf = { 'spark.sql.autoBroadcastJoinThreshold': 300, 'spark.sql.join.preferSortMergeJoin': false };
    expect(await strategy(joined(), conf)).toBe('ShuffledHashJoin BuildRight');
    expect(await strategy(joined(), { ...conf, 'spark.sql.shuffle.partitions': 1 })).toBe('SortMergeJoin');
    expect(await strategy(joined(), { ...conf, 'spark.sql.join.preferSortMergeJoin': true })).toBe(
      'SortMergeJoin',
    );
  });

  test.each([
    ['', {}, 'CartesianProduct'],
    ['', BROADCASTS, 'BroadcastNestedLoopJoin BuildRight'],
    ['RIGHT', {}, 'BroadcastNestedLoopJoin BuildLeft'],
    ['FULL', {}, 'BroadcastNestedLoopJoin BuildRight'],
  ])('a %s join without keys under %j is a %s', async (type, conf, expected) => {
    expect(await strategy(joined('', type, 's.id < i.kind'), conf)).toBe(expected);
  });

  test('NOT IN is a null-aware broadcast', async () => {
    const sql = 'SELECT id FROM sales WHERE item NOT IN (SELECT nullif(item, 99) FROM items WHERE item > 0)';
    expect(await explain(sql)).toContain('LeftAnti, BuildRight, null-aware');
    expect(await rows(sql)).toEqual([]);
  });

  test.each([
    [joined('BROADCAST(s)', 'LEFT'), /BROADCAST hint was ignored: that side of a left join/],
    [joined('BROADCAST(item)'), /names `item`, which is not in FROM/],
    [joined('BRAODCAST(i)'), /unknown.*`BROADCAST`/],
  ])('a hint that cannot be followed warns: %s', async (sql, warning) => {
    expect((await run(sql)).warnings).toEqual([expect.stringMatching(warning)]);
  });
});

describe('exchanges', () => {
  test('an aggregate shuffles one row for each group and map task', async () => {
    const { plan, tasks } = await run('SELECT day, sum(amount) FROM sales GROUP BY day');
    expect(total(tasks, 'shuffleWriteRows')).toBe(20);
    expect(plan).toMatchSnapshot();
  });

  test('DISTRIBUTE BY puts each row where its hash says, whatever the types of the keys', async () => {
    const keys = "id, note, array(item, NULL), IF(day > 4, date_add(DATE '2024-01-01', day), NULL)";
    const sql = `SELECT count(*), count_if(spark_partition_id() = pmod(hash(${keys}), 4)) FROM (SELECT * FROM sales DISTRIBUTE BY ${keys})`;
    expect(await rows(sql)).toEqual([[6000, 6000]]);
  });

  test('grouping by a join key, and a window over a grouping key, add no exchange', async () => {
    const sql =
      'SELECT rank() OVER (PARTITION BY i.item ORDER BY count(*)) FROM sales s JOIN items i ON s.item = i.item GROUP BY i.item, s.day';
    expect(await exchanges(sql)).toBe(2);
  });

  test('identical exchanges run once', async () => {
    const sql = 'SELECT a.id FROM sales a JOIN sales b ON a.id = b.id';
    const [reused, twice] = [await run(sql), await run(sql, { 'spark.sql.exchange.reuse': false })];
    expect([reused, twice].map(({ tasks }) => total(tasks, 'shuffleWriteRows'))).toEqual([6000, 12000]);
    expect(reused.plan).toContain('ReusedExchange');
  });

  test('a global sort samples its keys, and spreads the rows evenly and in order', async () => {
    const { rows: ids, stages, plan } = await run('SELECT id FROM sales ORDER BY id DESC');
    expect(ids.flat()).toEqual(Array.from({ length: 6000 }, (_, i) => 5999 - i));
    expect(stages[0].name).toContain('sampling');
    expect(stages[2].tasks.map(({ metrics }) => Math.round(metrics.shuffleReadRows / 500))).toEqual([
      3, 3, 3, 3,
    ]);
    expect(plan).toMatchSnapshot();
  });

  test('ORDER BY with LIMIT moves only the top rows, and a plain LIMIT reads only what it needs', async () => {
    const top = await run('SELECT id FROM sales ORDER BY id DESC LIMIT 3');
    expect([top.rows.flat(), total(top.tasks, 'shuffleWriteRows')]).toEqual([[5999, 5998, 5997], 6]);
    expect(top.plan).toMatchSnapshot();
    expect((await run('SELECT * FROM range(0, 100, 1, 10) LIMIT 5')).tasks).toHaveLength(1);
    expect((await run('SELECT * FROM range(0, 100, 1, 10) LIMIT 15')).tasks).toHaveLength(5);
  });

  test.each([
    ['REPARTITION(3)', [2000, 2000, 2000], 6000],
    ['COALESCE(1)', [6000], 0],
  ])('%s gives partitions of %j rows', async (hint, sizes, shuffled) => {
    const { stages, tasks } = await run(`SELECT /*+ ${hint} */ id FROM sales`);
    expect([
      stages.at(-1).tasks.map((task) => task.metrics.outputRows),
      total(tasks, 'shuffleWriteRows'),
    ]).toEqual([sizes, shuffled]);
  });

  test('the file settings decide the tasks of a scan', async () => {
    const tasks = async (conf) => {
      const result = await run('SELECT id FROM sales', conf);
      expect(sorted(result.rows)).toEqual(sorted(Array.from({ length: 6000 }, (_, i) => [i])));
      return result.tasks.length;
    };
    expect(await tasks({})).toBe(2);
    expect(await tasks({ 'spark.sql.files.maxPartitionBytes': '1MB' })).toBe(4);
    expect(await tasks({ 'spark.sql.files.maxPartitionBytes': '20k' })).toBe(12);
  });
});

describe('buckets', async () => {
  await run(
    'CREATE TABLE sales4 USING parquet CLUSTERED BY (item) SORTED BY (item) INTO 4 BUCKETS AS SELECT * FROM sales',
  );
  await run('CREATE TABLE items4 USING parquet CLUSTERED BY (item) INTO 4 BUCKETS AS SELECT * FROM items');
  await run('CREATE TABLE items2 USING parquet CLUSTERED BY (item) INTO 2 BUCKETS AS SELECT * FROM items');

  test.each([
    ['items4', {}, 0],
    ['items2', {}, 100],
    ['items', {}, 100],
    ['items2', { 'spark.sql.bucketing.coalesceBucketsInJoin.enabled': true }, 0],
    ['items4', { 'spark.sql.sources.bucketing.enabled': false }, 6100],
  ])('a join with %s under %j shuffles %i rows', async (table, conf, shuffled) => {
    const result = await run(`SELECT s.id FROM sales4 s JOIN ${table} i ON s.item = i.item`, conf);
    expect([result.rows.length, total(result.tasks, 'shuffleWriteRows')]).toEqual([6000, shuffled]);
    expect(result.plan).toMatchSnapshot();
  });

  test('buckets by one of two join keys do not fit', async () => {
    expect(
      await exchanges('SELECT * FROM sales4 s JOIN items4 i ON s.item = i.item AND s.day = i.kind'),
    ).toBe(2);
  });
});

describe('EXPLAIN', () => {
  const sql =
    'SELECT i.kind, count(DISTINCT s.day) AS days FROM sales s JOIN items i USING (item) WHERE amount > (SELECT 1 + 1) GROUP BY 1 ORDER BY 2 LIMIT 3';

  test.each(['', 'EXTENDED', 'COST', 'FORMATTED'])('in mode "%s"', async (mode) => {
    expect(
      await explain(`${mode} ${sql}`, { ...BROADCASTS, 'spark.sql.adaptive.enabled': true }),
    ).toMatchSnapshot();
  });

  test('CODEGEN shows the statement of each stage, and runs no job', async () => {
    const {
      rows: [[text]],
      tasks,
    } = await run('EXPLAIN CODEGEN SELECT day, count(*) FROM sales WHERE amount > 2 GROUP BY day', {
      'shufflebook.sql.columnar': false,
    });
    expect(text.replace(/(?<=file_)\w+|(?<=_)\d+/g, 'N')).toMatchSnapshot();
    expect(tasks).toEqual([]);
  });
});
