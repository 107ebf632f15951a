// `shufflebook history` against Spark's History Server, on logs that Spark has just written.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { recordLogs, startHistoryServer } from './spark/history-server.js';

const folder = mkdtempSync(join(tmpdir(), 'event-logs-'));
let logs;
let server;

const theirs = async (path) => (await server.get(path)).json();
const ours = (path) =>
  JSON.parse(execFileSync(process.execPath, ['dist/node/cli.js', 'history', path, '--format', 'json']));

beforeAll(async () => {
  logs = await recordLogs('faults', join(folder, 'logs'));
  server = await startHistoryServer(join(folder, 'logs'));
  await vi.waitFor(async () => expect(await theirs('')).toHaveLength(Object.keys(logs).length), {
    timeout: 120_000,
    interval: 500,
  });
});

afterAll(async () => {
  await server?.stop();
  rmSync(folder, { recursive: true, force: true });
});

/** Each of our rows is a part of theirs, but for the fields that are named. */
function expectSame(ourRows, theirRows, id, except) {
  const sorted = (rows) => rows.toSorted((a, b) => String(a[id]).localeCompare(String(b[id])));
  const compared = ourRows.map((row) =>
    Object.fromEntries(Object.entries(row).filter(([key]) => !except.includes(key))),
  );
  expect(sorted(theirRows)).toMatchObject(sorted(compared));
}

test.each([
  ['healthy', /\d$/, []],
  ['skewed', /\.lz4$/, ['skew']],
  ['spilling', /\.snappy$/, ['spill']],
  ['fragmented', /eventlog_v2/, ['small-tasks']],
  ['rolled', /eventlog_v2/, ['small-tasks']],
  ['failing', /\.lzf$/, ['failure']],
])('the %s job has the figures of the History Server, and its findings', async (name, form, kinds) => {
  expect(logs[name]).toMatch(form);
  const log = ours(logs[name]);
  const path = `/${log.application.id}`;
  expect(log.warnings).toEqual([]);
  expect(await theirs(path)).toMatchObject({ name, attempts: log.application.attempts });
  expectSame(log.jobs, await theirs(`${path}/jobs`), 'jobId', ['description', 'stageIds']);
  expectSame(log.stages, await theirs(`${path}/stages`), 'stageId', ['totalDuration', 'failureReason']);
  // For the driver, the server has the application's time and the JVM's GC time.
  expectSame(log.executors, await theirs(`${path}/allexecutors`), 'id', [
    'host',
    'addTime',
    'totalDuration',
    'totalGCTime',
  ]);
  const queries = await theirs(`${path}/sql?length=100`);
  expectSame(log.queries, queries, 'id', ['nodes', 'edges', 'errorMessage', 'successJobIds']);
  const rowCounts = ({ nodes }) =>
    nodes
      .flatMap(({ metrics }) => metrics.filter((metric) => metric.name === 'number of output rows'))
      .map(({ value }) => Number(String(value).replaceAll(',', '')))
      .sort();
  if (name !== 'failing') expect(log.queries.map(rowCounts)).toEqual(queries.map(rowCounts));
  // A busy machine can add true findings of its own, such as GC.
  const found = log.findings.map(({ kind }) => kind);
  expect(kinds.length > 0 ? found.filter((kind) => kind !== 'gc') : found).toEqual(kinds);
});

test("a log of several parts, and the server's download of it, read alike", async () => {
  expect(readdirSync(logs.rolled).filter((name) => name.startsWith('events_')).length).toBeGreaterThan(1);
  expect(readdirSync(logs.fragmented).join()).toContain('.zstd');
  for (const path of [logs.rolled, logs.skewed]) {
    const log = ours(path);
    const zip = join(folder, 'download.zip');
    writeFileSync(zip, Buffer.from(await (await server.get(`/${log.application.id}/logs`)).arrayBuffer()));
    expect(ours(zip)).toEqual(log);
  }
});
