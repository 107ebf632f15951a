import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { Settings } from '../../core/settings/settings';
import { BIGINT, INT } from '../../core/types';
import { batchFromRows } from '../../batch/values';
import { startRuntime } from '../execution/runtime';
import { testPlatform } from '../../testing';
import { byHash, collected, inJob, reducers, source, stage, task } from '../../testing/stages';

const ONE_EXECUTOR = new Settings({ 'spark.executor.instances': '1' });
const scratch = mkdtempSync(join(tmpdir(), 'shufflebook-test-'));
let platform, runtime, store;

const records = (kind, group) =>
  runtime.log
    .events(group)
    .filter((event) => event.kind === kind)
    .map((event) => event.record);
const until = (condition) => vi.waitUntil(condition, 100_000);
const seven = async (on = runtime) =>
  collected(await inJob(on, (job) => job.collect(stage([task('SELECT 7')]))));

beforeAll(async () => {
  platform = await testPlatform();
  store = await platform.openStore();
  runtime = await startRuntime({ ...platform, openStore: async () => store }, ONE_EXECUTOR);
});
afterAll(async () => {
  await runtime.close();
  rmSync(scratch, { recursive: true });
});

async function stopWhileRunning(fragment, group) {
  const stop = new AbortController();
  const running = inJob(runtime, (job) => job.collect(stage([fragment, fragment], [BIGINT])), {
    signal: stop.signal,
    group,
  });
  await until(() => records('task', group).length > 0);
  stop.abort();
  await expect(running).rejects.toMatchObject({ kind: 'cancelled' });
  expect(await seven()).toEqual([[7]]);
  expect(
    [...records('job', group), ...records('stage', group), ...records('task', group)].map(
      ({ status }) => status,
    ),
  ).toEqual(['killed', 'killed', 'killed']);
  return records('task', group)[0];
}

test('an endless query stops at a pause', async () => {
  await seven();
  const stopped = await stopWhileRunning(task('SELECT max(range) FROM range(1e15::BIGINT)'), 'query');
  expect(stopped.error).toBe('The task was stopped.');
});

test('an executor that does not listen is replaced', async () => {
  const { executorId } = await stopWhileRunning(task('FROM t', source('spin')), 'spin');
  expect(
    records('executor')
      .slice(executorId)
      .map(({ status }) => status),
  ).toEqual(['dead', 'alive']);
});

test('a job that was stopped before it began runs nothing', async () => {
  const options = { signal: AbortSignal.abort(), group: 'early' };
  await expect(inJob(runtime, (job) => job.collect(stage([task('SELECT 7')])), options)).rejects.toThrow(
    'stopped',
  );
  expect(records('task', 'early')).toEqual([]);
});

test('after a crash, lost map outputs are computed again even from released inputs', async () => {
  const rows = await inJob(
    runtime,
    async (job) => {
      const factor = runtime.cluster.broadcast(batchFromRows([INT], [[2]]));
      const input = { kind: 'broadcast', relation: 'b', types: [INT], broadcastId: factor.broadcastId };
      const map = task('SELECT t.c0 * b.c0 FROM t, b', source('numbers', { start: 0, end: 100 }), input);
      const first = (await job.shuffle(stage([map, map]), byHash(3))).output;
      const second = (await job.shuffle(stage(reducers(first, 3, 'SELECT c0 + 1 FROM s')), byHash(1))).output;
      factor.release();
      first.release();
      const [{ sql, inputs }] = reducers(second, 1, 'SELECT sum(s.c0 * t.c0)::INT FROM s, t');
      const crashing = task(sql, ...inputs, source('crash', { marker: join(scratch, 'crashed') }));
      return collected(await job.collect(stage([crashing])).finally(second.release));
    },
    { group: 'crash' },
  );
  expect(rows).toEqual([[20000]]);
  const stages = records('stage', 'crash');
  expect(stages.map(({ attempt }) => attempt)).toEqual([1, 1, 0]);
  expect(records('task', 'crash').filter(({ stageAttempt }) => stageAttempt === 1)).toHaveLength(5);
  const attempts = records('task', 'crash').filter(({ stageId }) => stageId === stages[2].stageId);
  expect(attempts.map(({ attempt, status }) => [attempt, status])).toEqual([
    [0, 'failed'],
    [1, 'success'],
  ]);
  expect(runtime.systemTables.get('storage')().rows).toEqual([]);
});

test('a task that always crashes its executor ends its job', async () => {
  const settings = new Settings({ 'spark.task.maxFailures': '2' });
  const crashing = stage([task('FROM t', source('crash'))]);
  await expect(inJob(runtime, (job) => job.collect(crashing), { settings })).rejects.toThrow(
    'lost its executor 2 times',
  );
  expect(await seven()).toEqual([[7]]);
});

test('a query that overflows the stack is refused, and its executor replaced', async () => {
  const nested = (depth) =>
    stage([task(`SELECT ${'abs('.repeat(depth)}range::INT${')'.repeat(depth)} FROM range(1)`)]);
  expect(collected(await inJob(runtime, (job) => job.collect(nested(500))))).toEqual([[0]]);
  const executors = records('executor').length;
  await expect(inJob(runtime, (job) => job.collect(nested(3000)))).rejects.toThrow('nested too deeply');
  expect(await seven()).toEqual([[7]]);
  expect(records('executor')).toHaveLength(executors + 1);
});

test('a failed write leaves no files', async () => {
  const late = task("SELECT if(range < 900000, 1, error('late'))::INT FROM range(1000000)");
  const layout = { width: 1, keyColumns: [], maxRowsPerFile: 100_000 };
  const writing = inJob(runtime, async (job) => {
    await job.write(stage([task('SELECT 1')]), layout);
    expect(readdirSync(store.address)).toHaveLength(1);
    await job.write(stage([task('SELECT 2'), late]), layout);
  });
  await expect(writing).rejects.toThrow('late');
  await until(() => readdirSync(store.address).length === 0);
});

test('jobs fail while no executor can start, run once one can, and end when the engine closes', async () => {
  let online = false;
  const compileDuckdb = () => (online ? platform.compileDuckdb() : Promise.reject(new Error('offline')));
  const other = await startRuntime({ ...platform, compileDuckdb }, ONE_EXECUTOR);
  await expect(seven(other)).rejects.toThrow('No executor could start: offline');
  online = true;
  expect(await seven(other)).toEqual([[7]]);
  const spinning = inJob(other, (job) => job.collect(stage([task('FROM t', source('spin'))])));
  await Promise.all([expect(spinning).rejects.toThrow('closed'), other.close()]);
  await expect(seven(other)).rejects.toThrow('closed');
});

test('where DuckDB can wait, it is fetched for the first task that needs it', async () => {
  let fetches = 0;
  const compileDuckdb = () => (fetches++, platform.compileDuckdb());
  const other = await startRuntime({ ...platform, compileDuckdb, duckdbCanWait: true }, ONE_EXECUTOR);
  const columnar = { step: { kind: 'empty', types: stage([]).types } };
  await inJob(other, async (job) => {
    await job.collect(stage([{ ...task('SELECT 7 WHERE false'), columnar }]));
    expect(fetches).toBe(0);
    expect(await seven(other)).toEqual([[7]]);
  });
  expect(fetches).toBe(1);
  await other.close();
});

test('a task that never yields outlives the network timeout', async () => {
  await seven();
  const stop = new AbortController();
  const settings = new Settings({ 'spark.network.timeout': '400ms' });
  const options = { settings, signal: stop.signal, group: 'busy' };
  const spinning = inJob(runtime, (job) => job.collect(stage([task('FROM t', source('spin'))])), options);
  await new Promise((resolve) => setTimeout(resolve, 1200));
  expect(records('task', 'busy').map(({ status }) => status)).toEqual(['running']);
  stop.abort();
  await expect(spinning).rejects.toThrow('stopped');
});
