import { beforeEach, describe, expect, test, vi } from 'vitest';
import { sorted, startTestEngine, total } from '../../testing/engine';
import { STATIC_PLANS } from '../../testing/shop';

const { engine, run, rows } = await startTestEngine({ ...STATIC_PLANS, 'spark.locality.wait': 0 });

const SUMS = 'SELECT id % 4, sum(id) FROM range(0, 80, 1, 8) GROUP BY 1';
const EXPECTED = [0, 1, 2, 3].map((key) => [key, 760 + 20 * key]);
const FAULT = 'shufflebook.faults.';

const records = (kind, group) =>
  engine.log.events(group).flatMap((event) => (event.kind === kind ? [event.record] : []));
const live = () => records('executor').filter(({ status }) => status !== 'dead');
const until = (condition) => vi.waitUntil(condition, { timeout: 100_000, interval: 10 });
const settled = (count) =>
  until(() => live().length === count && live().every(({ status }) => status === 'alive'));
const withStatus = (tasks, wanted) => tasks.filter(({ status }) => status === wanted);
const partitions = (tasks) => tasks.map(({ partitionId }) => partitionId).sort();
const reruns = ({ tasks }) => tasks.filter(({ stageAttempt }) => stageAttempt > 0);

async function sums(conf) {
  const result = await run(SUMS, conf);
  expect(sorted(result.rows)).toEqual(EXPECTED);
  return result;
}

/** Acts once, as soon as the scheduler has finished the step that logged a matching task. */
function onTask(matches, act) {
  const unsubscribe = engine.log.subscribe(({ kind, record }) => {
    if (kind !== 'task' || !matches(record)) return;
    unsubscribe();
    queueMicrotask(() => act(record));
  });
}

/** Kills an executor that has written map output, when it takes its first reduce task. */
async function sumsLosingAMapper(conf) {
  const group = records('stage').length;
  let victim;
  onTask(
    (task) => task.status === 'running' && records('stage').length === group + 2 && wroteMaps(task),
    ({ executorId }) => engine.killExecutor((victim = executorId)),
  );
  const wroteMaps = ({ executorId, stageId }) =>
    records('task').some((task) => task.stageId === stageId - 1 && task.executorId === executorId);
  return { ...(await sums({ 'spark.task.maxFailures': 1, ...conf })), victim };
}

beforeEach(async () => {
  await run('RESET');
  await settled(2);
});

describe('task retries', () => {
  test('first attempts fail as the seed says, and run again', async () => {
    const failed = async (seed) => {
      const { stages } = await sums({ [`${FAULT}taskFailureRate`]: 0.5, [`${FAULT}seed`]: seed });
      const { tasks } = stages[0];
      expect(partitions(tasks.filter(({ attempt }) => attempt === 1))).toEqual(
        partitions(withStatus(tasks, 'failed')),
      );
      return stages.map((stage) => partitions(withStatus(stage.tasks, 'failed')));
    };
    const first = await failed(1);
    expect(first.flat().length).toBeGreaterThan(0);
    expect(first.flat().length).toBeLessThan(12);
    expect(await failed(1)).toEqual(first);
    expect(await failed(2)).not.toEqual(first);
  });

  test('the last failure ends the job with its cause', () =>
    expect(sums({ [`${FAULT}taskFailureRate`]: 1, 'spark.task.maxFailures': 1 })).rejects.toThrow(
      /Task \d of stage \d+ .* failed once: A failure injected/,
    ));

  test('an error in a statement is not tried again', async () => {
    const sql = "SELECT raise_error('no') FROM range(0, 1, 1, 1)";
    await expect(engine.session.sql(sql, { group: 'error' })).rejects.toThrow('no');
    expect(records('task', 'error')).toHaveLength(1);
  });
});

describe('fetch failures', () => {
  test('only lost maps run again, and FetchFailed does not count against the task', async () => {
    const { stages } = await sums({ [`${FAULT}shuffleLossRate`]: 0.4, 'spark.task.maxFailures': 1 });
    expect(stages.map(({ attempt }) => attempt)).toEqual([1, 1]);
    expect(reruns(stages[0]).length).toBeGreaterThan(0);
    expect(reruns(stages[0]).length).toBeLessThan(8);
    expect(withStatus(stages[1].tasks, 'failed')[0].error).toMatch(/^FetchFailed/);
  });

  test('retries outlast a short outage', async () => {
    const { tasks } = await sums({
      [`${FAULT}fetchOutage`]: '1s',
      'spark.shuffle.io.retryWait': '20ms',
      'spark.shuffle.io.maxRetries': 1000,
    });
    expect(withStatus(tasks, 'success')).toHaveLength(tasks.length);
    expect(tasks.some((task) => task.fetchRetries > 0 && task.injectedDelay > 0)).toBe(true);
  });

  const LONG_OUTAGE = { [`${FAULT}fetchOutage`]: '1h', 'spark.shuffle.io.retryWait': '1ms' };

  test("a long outage has the silent executor's maps run elsewhere", async () => {
    const { stages } = await sums(LONG_OUTAGE);
    const [failed] = withStatus(stages[1].tasks, 'failed');
    expect(failed.fetchRetries).toBe(3);
    const silent = Number(/executor (\d+) did not answer in 4 tries/.exec(failed.error)[1]);
    expect(partitions(reruns(stages[0]))).toEqual(
      partitions(stages[0].tasks.filter((task) => task.executorId === silent)),
    );
  });

  test('a stage has a limited number of attempts', () =>
    expect(sums({ ...LONG_OUTAGE, 'spark.stage.maxConsecutiveAttempts': 1 })).rejects.toThrow(
      /maxConsecutiveAttempts.*FetchFailed/,
    ));
});

describe('lost executors', () => {
  test('a killed executor is replaced, and exactly its maps run again', async () => {
    const { stages, victim } = await sumsLosingAMapper();
    expect(partitions(reruns(stages[0]))).toEqual(
      partitions(stages[0].tasks.filter((task) => task.executorId === victim)),
    );
    expect(withStatus(stages[1].tasks, 'failed')[0].error).toContain('killed by the user');
    expect(live()).toHaveLength(2);
    expect(() => engine.killExecutor(victim)).toThrow(`no live executor ${victim}`);
  });

  test('with the shuffle service no map runs again', async () => {
    const { stages } = await sumsLosingAMapper({ 'spark.shuffle.service.enabled': true });
    expect(withStatus(stages[1].tasks, 'failed')).toHaveLength(1);
    expect(stages[0].tasks).toHaveLength(8);
  });

  test('killExecutorAtTask counts across jobs and fires once', async () => {
    await run(`SET ${FAULT}killExecutorAtTask = 15`);
    const failures = async () => withStatus((await sums()).tasks, 'failed').length;
    expect([await failures(), await failures(), await failures()]).toEqual([0, 1, 0]);
  });

  test('silence loses an executor', async () => {
    const { stages } = await sums({
      [`${FAULT}fetchOutage`]: '1h',
      'spark.shuffle.io.retryWait': '300ms',
      'spark.shuffle.io.maxRetries': 5,
      'spark.network.timeout': '1s',
    });
    const silent = Number(/executor (\d+)/.exec(withStatus(stages[1].tasks, 'failed')[0].error)[1]);
    expect(records('executor')[silent].removeReason).toContain('no heartbeat');
  });
});

describe('speculation', () => {
  test('a copy wins against a slow executor, which lives on', async () => {
    const before = live();
    const { tasks } = await sums({ 'spark.speculation': true, [`${FAULT}slowExecutor`]: '1h' });
    const losers = withStatus(tasks, 'killed');
    expect(losers.length).toBeGreaterThan(0);
    expect(partitions(withStatus(tasks, 'success').filter((task) => task.speculative))).toEqual(
      partitions(losers),
    );
    expect(total(withStatus(tasks, 'success'), 'outputRows')).toBe(8 * 4 + 4);
    const marked = `SELECT status FROM system.tasks WHERE task_id = ${losers[0].taskId} AND injected_delay_ms > 0`;
    await until(async () => (await rows(marked)).length === 1);
    expect(live()).toEqual(before);
  });

  test('without it the slow executor stalls in each of its tasks', async () => {
    const { tasks } = await sums({ [`${FAULT}slowExecutor`]: '150ms' });
    const slow = tasks.find((task) => task.injectedDelay > 0).executorId;
    expect(tasks.map((task) => task.injectedDelay > 0)).toEqual(
      tasks.map((task) => task.executorId === slow),
    );
    expect(tasks).toHaveLength(12);
  });
});

describe('locality', () => {
  const ONE_MAP = 'SELECT /*+ REPARTITION(4) */ * FROM range(0, 80, 1, 1)';

  test("reducers wait for their input's executor only if told to", async () => {
    const levels = async (conf) =>
      new Set((await run(ONE_MAP, conf)).stages[1].tasks.map(({ locality }) => locality));
    expect(await levels({ 'spark.locality.wait.node': '1h' })).toEqual(new Set(['NODE_LOCAL']));
    expect(await levels({})).toEqual(new Set(['NODE_LOCAL', 'ANY']));
    expect(await levels({ 'spark.shuffle.reduceLocality.enabled': false })).toEqual(
      new Set(['PROCESS_LOCAL']),
    );
  });
});

describe('pools', () => {
  test.each([
    ['FIFO', false],
    ['FAIR', true],
  ])('%s: does a short job overtake a long one? %s', async (mode, overtakes) => {
    const [long, short] = ['long', 'short'].map((pool) => {
      const session = engine.session.newSession();
      session.settings.set('spark.scheduler.mode', mode);
      session.settings.set('spark.scheduler.pool', pool);
      return (tasks) => session.sql(`SELECT * FROM range(0, ${tasks}, 1, ${tasks})`, { group: mode + pool });
    });
    const second = new Promise((resolve) =>
      onTask(
        () => true,
        () => resolve(short(1)),
      ),
    );
    await Promise.all([long(40), second]);
    const last = Math.max(...records('task', `${mode}long`).map(({ taskId }) => taskId));
    expect(records('task', `${mode}short`)[0].taskId < last).toBe(overtakes);
  });
});

describe('the size of the pool', () => {
  test('shrinking in the middle of a job costs no work, and SET grows it again', async () => {
    onTask(
      ({ status }) => status === 'success',
      () => engine.resize(1),
    );
    const { tasks, stages } = await sums();
    expect(tasks).toHaveLength(12);
    await settled(1);
    expect(new Set(stages[1].tasks.map((task) => task.executorId)).size).toBe(1);
    expect(() => engine.resize(0)).toThrow('from 1 to 32');
    await run('SET spark.executor.instances = 2');
    expect([engine.cores, live().length]).toEqual([2, 2]);
  });

  test('dynamic allocation releases idle executors, adds them for a backlog, and keeps map outputs', async () => {
    const prefix = 'SET spark.dynamicAllocation.';
    for (const setting of [
      'executorIdleTimeout = 0',
      'schedulerBacklogTimeout = 0',
      'maxExecutors = 2',
      'enabled = true',
    ]) {
      await run(prefix + setting);
    }
    await settled(0);
    const before = records('executor').length;
    const { stages } = await sums({ [`${FAULT}slowExecutor`]: '100ms' });
    expect(records('executor').length).toBeGreaterThanOrEqual(before + 2);
    expect(stages[0].tasks).toHaveLength(8);
    await settled(0);
    expect(records('executor').at(-1).removeReason).toContain('idle');
  });

  test('dynamic allocation sees a backlog that ends before its timer ticks', async () => {
    await run('SET spark.executor.instances = 1');
    await settled(1);
    vi.useFakeTimers({ toFake: ['setInterval'] });
    try {
      for (const setting of ['schedulerBacklogTimeout = 0', 'maxExecutors = 2', 'enabled = true'])
        await run(`SET spark.dynamicAllocation.${setting}`);
      expect(live()).toHaveLength(1);
      await sums();
    } finally {
      vi.useRealTimers();
    }
    await settled(2);
  });
});
