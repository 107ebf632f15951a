import { existsSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { fileOf, LogBuilder, MIB, opened, tasks, type NodeSpec, type TaskSpec } from '../testing/logs';

async function findingsOf(builder: LogBuilder) {
  const { findings } = (await opened(fileOf(builder.text))).log;
  for (const { lesson } of findings)
    expect(existsSync(`static-data/lessons/${lesson}.md`), lesson).toBe(true);
  return findings;
}

const kindsOf = async (builder: LogBuilder) => (await findingsOf(builder)).map(({ kind }) => kind);
const codeOf = async (builder: LogBuilder) =>
  (await findingsOf(builder))[0].fixes.map(({ code }) => code ?? '').join('\n');

const EVEN = tasks(40, { ms: 5000 });
const SKEWED = [{ ms: 90_000, rows: 9e6, bytes: 900 * MIB }, ...EVEN];
const exchange = (bytes: number): NodeSpec => ({
  name: 'Exchange',
  metrics: { 'data size': bytes, 'shuffle write time': (bytes / MIB) * 20 },
});
const join = (type: string, left: number, right: number): NodeSpec => ({
  name: 'SortMergeJoin',
  detail: `[a#1], [b#2], ${type}`,
  metrics: { 'number of output rows': 1 },
  children: [exchange(left * MIB), exchange(right * MIB)],
});
const rows = (count: number): NodeSpec => ({ name: 'Range', metrics: { 'number of output rows': count } });
const loop = (left: number, right: number): NodeSpec => ({
  name: 'BroadcastNestedLoopJoin',
  children: [rows(left), rows(right)],
});
const scan = (files: number, mib: number): NodeSpec => ({
  name: 'Scan parquet t',
  metrics: { 'number of files read': files, 'size of files read': mib * MIB },
});
const broadcast = (mib: number): NodeSpec => ({
  name: 'BroadcastExchange',
  metrics: { 'data size': mib * MIB, 'time to build': 9000 },
});
const onHosts = (slow: number) =>
  [0, 1, 2, 3].flatMap((executor) => tasks(10, { ms: executor === 2 ? slow : 5000, executor }));

type Case = [specs: TaskSpec[], plan?: NodeSpec];

test.each<[string, Case, Case]>([
  ['skew', [SKEWED], [[{ ms: 90_000 }, ...EVEN]]],
  ['spill', [tasks(40, { ms: 5000, spill: 50 * MIB })], [tasks(40, { ms: 5000, spill: 1000 })]],
  ['gc', [tasks(40, { ms: 5000, gc: 2000 })], [tasks(40, { ms: 5000, gc: 400 })]],
  ['small-tasks', [tasks(2000, { ms: 30 })], [tasks(2000, { ms: 3000 })]],
  ['few-tasks', [tasks(2, { ms: 60_000 })], [tasks(2, { ms: 3000 })]],
  ['small-files', [EVEN, scan(9000, 90)], [EVEN, scan(9000, 900_000)]],
  ['missed-broadcast', [EVEN, join('LeftOuter', 5000, 30)], [EVEN, join('LeftOuter', 30, 5000)]],
  ['oversized-broadcast', [EVEN, broadcast(3000)], [EVEN, broadcast(80)]],
  ['cartesian', [EVEN, loop(1e6, 1e4)], [EVEN, loop(1e9, 1)]],
  [
    'failure',
    [[...tasks(3, { ms: 5000, error: 'Boom' }), ...EVEN]],
    [[{ ms: 300, error: 'Boom' }, ...tasks(400, { ms: 5000 })]],
  ],
  ['slow-host', [onHosts(25_000)], [onHosts(6000)]],
])(
  '%s is found, and not in a job that only resembles it',
  async (kind, [specs, plan], [nearSpecs, nearPlan]) => {
    expect(await kindsOf(new LogBuilder().stage(specs, { plan }))).toEqual([kind]);
    expect(await kindsOf(new LogBuilder().stage(nearSpecs, { plan: nearPlan }))).toEqual([]);
  },
);

test('memory that ran out, or was never used', async () => {
  const failed = new LogBuilder().stage(tasks(8, { ms: 5000, error: 'java.lang.OutOfMemoryError' }), {
    failure: 'Aborted',
  });
  expect(await kindsOf(failed)).toEqual(['failure', 'out-of-memory']);
  const using = (gib: number) =>
    new LogBuilder({ settings: { 'spark.executor.memory': '16g' } }).stage(
      tasks(40, { ms: 50_000, heap: gib * 1024 * MIB }),
    );
  expect(await codeOf(using(2))).toBe('spark.executor.memory=4g');
  expect(await kindsOf(using(12))).toEqual([]);
});

test('findings are ranked by their cost, and one that costs next to nothing is left out', async () => {
  const builder = new LogBuilder().stage(tasks(2000, { ms: 30 })).stage(SKEWED);
  expect(await findingsOf(builder)).toMatchObject([
    { kind: 'skew', stageId: 1, cost: 74_375, shape: { partitions: 41, share: 9 / 13 } },
    { kind: 'small-tasks', stageId: 0, cost: 7500 },
  ]);
  expect(await kindsOf(builder.stage(tasks(8, { ms: 7_200_000 })))).toEqual([]);
});

test("a fix minds the log's version and settings", async () => {
  const fixesFor = (version: string, settings = {}) =>
    codeOf(new LogBuilder({ version, settings }).stage(SKEWED, { plan: join('Inner', 5000, 4000) }));
  expect(await fixesFor('2.4.8')).not.toContain('adaptive');
  expect(await fixesFor('3.1.2')).toContain('spark.sql.adaptive.enabled=true');
  expect(await fixesFor('3.5.1')).toMatch(/^spark.sql.adaptive.forceOptimizeSkewedJoin=true/);
  expect(await fixesFor('3.5.1', { 'spark.sql.adaptive.enabled': 'false' })).toContain(
    'adaptive.enabled=true',
  );
  expect(
    await fixesFor('4.0.0', { 'spark.sql.adaptive.skewJoin.skewedPartitionThresholdInBytes': '2g' }),
  ).toContain('InBytes=115200k');
});

test('the time is split among start-up, the driver and the critical path', async () => {
  const { time } = (
    await opened(
      fileOf(
        new LogBuilder()
          .stage(tasks(8, { ms: 2000 }))
          .wait(500)
          .stage(tasks(4, { ms: 3000 })).text,
      ),
    )
  ).log;
  expect(time).toEqual({
    total: 6500,
    startUp: 1000,
    driver: 500,
    criticalPath: [
      { stageId: 0, attempt: 0, time: 2000 },
      { stageId: 1, attempt: 0, time: 3000 },
    ],
    coreTime: 52_000,
    busyCoreTime: 28_000,
  });
});

test('the shipped logs show what their lesson says, and name no machine', async () => {
  const [before, after] = ['before', 'after'].map((name) =>
    gunzipSync(readFileSync(`static-data/event-logs/fraud-check-${name}.gz`)).toString(),
  );
  const { findings } = (await opened(fileOf(before))).log;
  expect(findings.slice(0, 2)).toMatchObject([
    { kind: 'skew', shape: { operator: 'join', joinType: 'LeftOuter', smallSide: true } },
    { kind: 'spill' },
  ]);
  expect(findings[0].fixes[0].code).toBe('spark.sql.autoBroadcastJoinThreshold=10m');
  expect((await opened(fileOf(after))).log.findings).toEqual([]);
  expect(before + after).not.toMatch(/file:|\/(tmp|home|usr|work|Users)\b|"root"/);
  expect(new Set((before + after).match(/(?<="Host":")[^"]*/g))).toEqual(new Set(['localhost', '127.0.0.1']));
});
