import { expect, test } from 'vitest';
import { startTestEngine } from '../../testing/engine';
import { openSparkContext } from '../session/open-context';

const { engine, run } = await startTestEngine({ 'spark.sql.shuffle.partitions': 2 });
await run('CREATE TABLE t AS SELECT id, id % 3 AS k FROM range(100)');

test('a stage counts each partition once, under what ran it', async () => {
  const { stages, tasks } = await run('SELECT k, count(*) FROM t GROUP BY k', {
    'shufflebook.faults.taskFailureRate': 1,
  });
  expect(tasks.some(({ status }) => status === 'failed')).toBe(true);
  for (const { runners, taskCount } of stages)
    expect(runners).toEqual([{ runner: 'columnar', tasks: taskCount }]);
});

test.each([
  ['SELECT k, skewness(id) FROM t GROUP BY k', {}, 'skewness'],
  ['SELECT k, count(*) FROM t GROUP BY k', { 'shufflebook.sql.columnar': false }, 'shufflebook.sql.columnar'],
])('%s under %j says why DuckDB ran it', async (sql, conf, cause) => {
  const [{ runners, tasks }] = (await run(sql, conf)).stages;
  const why = { runner: 'duckdb', whyNotColumnar: expect.stringContaining(cause) };
  expect(runners).toEqual([{ ...why, tasks: tasks.length }]);
  expect(tasks[0]).toMatchObject(why);
});

test("an RDD's stage runs as JavaScript", async () => {
  const sc = await openSparkContext(engine.session.openRddContext({ group: 'rdd' }));
  await sc.parallelize([1, 2], 2).count();
  await sc.stop();
  const stage = engine.log.events('rdd').find(({ kind }) => kind === 'stage').record;
  expect(stage.runners).toEqual([{ runner: 'javascript', tasks: 2 }]);
});
