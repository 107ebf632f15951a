import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync, strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { asRest, logsIn, openLog } from '..';
import { ShufflebookError } from '../../engine';
import { matchedTask } from './event-line';
import { tablesOf } from '../tables';
import { blockStreams, fileOf, LogBuilder, opened, tasks } from '../testing/logs';

const build = () =>
  new LogBuilder()
    .stage(tasks(10, { ms: 100, gc: 7 }))
    .stage([...tasks(4, { ms: 50 }), { ms: 20, error: 'Boom' }]);
const { text } = build();
const REAL = Buffer.from(gunzipSync(readFileSync('static-data/event-logs/fraud-check-before.gz'))).toString();
const lines = text.split(/(?<=\n)/);

/** A frame of one block that is not compressed. */
function zstdFrame(part: string): Buffer {
  const header = Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0, 0x38, 0, 0, 0]);
  header.writeUIntLE((Buffer.byteLength(part) << 3) | 1, 6, 3);
  return Buffer.concat([header, Buffer.from(part)]);
}

const FORMS = {
  plain: strToU8(text),
  ...(await blockStreams(text)),
  zstd: Buffer.concat(lines.map(zstdFrame)),
  gzip: gzipSync(strToU8(text)),
  zip: zipSync({ 'app-1.gz': gzipSync(strToU8(text)), 'notes.txt': strToU8('hello') }),
};

test.each(Object.entries(FORMS))('a log reads the same as %s', async (_, bytes) => {
  const { log, tasks: all } = await opened(fileOf(bytes));
  expect(log.warnings).toEqual([]);
  expect(asRest(log)).toMatchObject({
    application: { id: 'app-1', completed: true, duration: 1250, startTime: '2026-01-05T00:00:00.000GMT' },
    jobs: [
      { status: 'SUCCEEDED', numCompletedTasks: 10 },
      { numCompletedTasks: 4, numFailedTasks: 1 },
    ],
    stages: [{ status: 'COMPLETE', executorRunTime: 970, jvmGcTime: 70 }, { shuffleReadRecords: 500_000 }],
  });
  expect(all.at(-1)).toMatchObject({
    error: 'Boom: no',
    jvm: { host: 'host-2', locality: 'RACK_LOCAL', schedulerDelay: 3 },
  });
});

test.each(['plain', 'lz4', 'snappy', 'lzf', 'zstd', 'gzip'] as const)(
  'a %s log that is cut short opens, and says so',
  async (form) => {
    const bytes = (FORMS as Record<string, Uint8Array>)[form];
    const { log, tasks: all } = await opened(fileOf(bytes.subarray(0, Math.floor(0.8 * bytes.length))));
    expect(log.application.completed).toBe(false);
    expect(log.warnings).toEqual([expect.stringMatching(/cut short/), expect.stringMatching(/has no end/)]);
    expect(all.length).toBeGreaterThan(0);
  },
);

test('a log in progress has running jobs, stages and tasks', async () => {
  const { log } = await opened(fileOf(lines.slice(0, 12).join('')));
  expect(asRest(log)).toMatchObject({
    jobs: [{ status: 'RUNNING', numCompletedTasks: 1, numActiveTasks: 1 }],
    stages: [{ status: 'ACTIVE' }],
  });
});

test('rolled parts are read in the order of their numbers, and a missing one is named', async () => {
  const parts = Array.from({ length: 12 }, (_, i) =>
    fileOf(lines.slice(4 * i, 4 * i + 4).join(''), `eventlog_v2_app-1/events_${i + 1}_app-1`),
  );
  const whole = await opened(fileOf('', 'eventlog_v2_app-1/appstatus_app-1'), ...parts.toReversed());
  expect(whole.log).toEqual((await opened(fileOf(text))).log);
  expect((await opened(...parts.toSpliced(4, 1))).log.warnings).toEqual([
    expect.stringContaining('Part 5 of'),
  ]);
  const compacted = fileOf(lines.slice(0, 8).join(''), 'eventlog_v2_app-1/events_2_app-1.compact');
  expect((await opened(compacted, ...parts)).tasks).toEqual(whole.tasks);
});

test("Databricks' parts are read by their times, with `eventlog` last", async () => {
  const { log } = await opened(
    fileOf(lines.slice(20).join(''), 'a/eventlog'),
    fileOf(gzipSync(strToU8(lines.slice(0, 20).join(''))), 'a/eventlog-2026-01-05--10-00.gz'),
  );
  expect(log).toEqual((await opened(fileOf(text))).log);
});

test('unknown events and unreadable lines are counted', async () => {
  const { log } = await opened(
    fileOf(`${text}{"Event":"a.Novel"}\n{"Event":"a.Novel"}\n{"Event":"constructor"}\noops\n`),
  );
  expect(log.warnings).toEqual([
    'Skipped 1 line that held no readable event.',
    'Skipped 3 events of unknown kinds: Novel, constructor.',
  ]);
});

test('lost executors, lost outputs and later attempts count as in the History Server', async () => {
  const builder = new LogBuilder().stage(tasks(2, { ms: 100 }));
  const ending = builder.events.splice(-2);
  const again = { 'Stage ID': 0, 'Stage Attempt ID': 1 };
  const info = { 'Task ID': 9, 'Executor ID': 'driver' };
  builder.events.push(
    { Event: 'SparkListenerExecutorRemoved', 'Executor ID': '0', 'Removed Reason': 'Preempted' },
    {
      Event: 'SparkListenerTaskEnd',
      'Stage ID': 0,
      'Task End Reason': { Reason: 'Resubmitted' },
      'Task Info': { 'Executor ID': '0' },
    },
    ending[0],
    { Event: 'SparkListenerStageSubmitted', 'Stage Info': again },
    {
      Event: 'SparkListenerTaskEnd',
      ...again,
      'Task End Reason': { Reason: 'TaskKilled' },
      'Task Info': info,
    },
    ending[1],
  );
  const { log, tasks: all } = await opened(fileOf(builder.text));
  expect(all.map(({ executorId }) => executorId)).toEqual([0, 0, -1]);
  expect(asRest(log)).toMatchObject({
    jobs: [{ numCompletedTasks: 2, numFailedTasks: 1, numKilledTasks: 1 }],
    stages: [
      { attemptId: 0, numFailedTasks: 1 },
      { attemptId: 1, numKilledTasks: 1 },
    ],
    executors: [{ id: 'driver' }, { id: '0', isActive: false, removeReason: 'Preempted' }, {}, {}, {}],
  });
});

test('secrets are not kept, wherever they stand', async () => {
  const settings = {
    'spark.hadoop.fs.s3a.secret.key': 'hunter2',
    'spark.hadoop.fs.azure.account.key.x.blob.core.windows.net': 'hunter2',
    'spark.executorEnv.API_KEY': 'hunter2',
    'spark.driver.extraJavaOptions': '-Xss4m -Ddb.password=hunter2 -ea',
    'spark.my.url': 'postgresql://me:hunter2@db/x?sig=hunter2&ssl=true',
    'spark.executor.memory': '4g',
  };
  const plan = {
    name: 'Scan',
    detail: "jdbc:x;Password=hunter2;a=b OPTIONS (password 'hunter2'), Map(token -> hunter2)",
  };
  const { log } = await opened(
    fileOf(new LogBuilder({ settings }).stage([{ ms: 5, error: 'pwd=hunter2' }], { plan }).text),
  );
  expect(JSON.stringify(log)).not.toContain('hunter2');
  expect(log.settings).toMatchObject({
    'spark.executor.memory': '4g',
    'spark.driver.extraJavaOptions': '-Xss4m -Ddb.password=(hidden) -ea',
  });
});

test('other files are refused, and reading can be stopped', async () => {
  for (const other of ['', '{"Event":"click"}\n', 'a,b\n1,2\n'])
    await expect(logsIn([fileOf(other)])).rejects.toThrow(
      'Cannot read log: there is no Spark event log in it',
    );
  const stop = new AbortController();
  const shares: number[] = [];
  const onProgress = (share: number) => shares.push(share) === 3 && stop.abort();
  const [log] = await logsIn([fileOf(FORMS.zstd)]);
  await expect(openLog(log, { signal: stop.signal, onProgress })).rejects.toMatchObject({
    kind: 'cancelled',
  });
  expect(shares).toHaveLength(3);
  expect(shares[2]).toBeGreaterThan(shares[0]);
});

test("Spark's own lines of tasks are matched, and give what parsing them gives", async () => {
  const ofTasks = REAL.split('\n').filter((line) => line.startsWith('{"Event":"SparkListenerTask'));
  expect(ofTasks.filter(matchedTask)).toHaveLength(38);
  const spaced = REAL.replaceAll('"Stage ID":', '"Stage ID": ');
  expect(spaced.split('\n').filter(matchedTask)).toEqual([]);
  expect(await opened(fileOf(REAL))).toEqual(await opened(fileOf(spaced)));
});

test('a character is read whole where blocks split it', async () => {
  const name = '夜间作业'.repeat(70);
  const padded = text.replace('Nightly', name).replace('\n', `${' '.repeat(1501)}\n`);
  expect((await opened(fileOf((await blockStreams(padded)).lzf))).log.application.name).toBe(name);
});

function seeded(seed: number): (below: number) => number {
  return (below) => Math.floor(((seed = (seed * 48271) % 2147483647) / 2147483647) * below);
}

/** It opens, with figures that can be printed and stored, or is refused as input. */
async function expectNoCrash(content: string | Uint8Array): Promise<boolean> {
  try {
    const { log, tasks: all } = await opened(fileOf(content));
    expect(JSON.stringify([asRest(log), log.time, log.findings.map(({ cost }) => String(cost))])).not.toMatch(
      /NaN|Infinity/,
    );
    for (const table of tablesOf({ ...log, tasks: all }))
      expect(table.rows(0, Infinity)).toHaveLength(table.size);
    return true;
  } catch (error) {
    if (!(error instanceof ShufflebookError) || error.kind !== 'input') throw error;
    return false;
  }
}

test.each(Object.entries(FORMS))('fuzzed %s bytes crash nothing', async (_, original) => {
  const random = seeded(original.length);
  const results = new Set<boolean>();
  for (let round = 0; round < 120; round++) {
    const bytes = Uint8Array.from(original.subarray(0, round % 4 ? undefined : random(original.length)));
    for (let n = round % 5; n > 0; n--)
      bytes[random(round % 3 ? bytes.length : 40)] = [0, 0x7f, 0xff, random(256)][random(4)];
    results.add(await expectNoCrash(bytes));
  }
  expect(results).toEqual(new Set([true, false]));
});

test("fuzzed fields of Spark's own events crash nothing", async () => {
  const [first, ...rest] = REAL.trimEnd().split('\n');
  const odd = [null, -1, 0, 1e300, 2 ** 52, 0.5, '', '__proto__', [], [[]], {}, true];
  const random = seeded(7);
  for (let round = 0; round < 25; round++) {
    const spoil = (key: string, value: unknown) =>
      key && random(20 + 10 * round) === 0 ? odd[random(odd.length)] : value;
    const kept = rest.filter(() => random(30) > 0).map((line) => JSON.stringify(JSON.parse(line), spoil));
    expect(await expectNoCrash([first, ...kept].join('\n'))).toBe(true);
  }
  const deep = `${'{"children":['.repeat(50_000)}${']}'.repeat(50_000)}`;
  expect(
    await expectNoCrash(`${text}{"Event":"SparkListenerSQLExecutionStart","sparkPlanInfo":${deep}}`),
  ).toBe(true);
});
