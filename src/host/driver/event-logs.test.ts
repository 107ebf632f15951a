import { afterAll, expect, test } from 'vitest';
import { createEngine } from '../../engine';
import { testPlatform } from '../../engine/testing';
import { fileOf, LogBuilder, opened, tasks } from '../../history/testing/logs';
import { NODE_STREAM_HOST } from '../stream/node-stream-host';
import { shufflebookOver } from './shufflebook';

const shufflebook = shufflebookOver(await createEngine(await testPlatform()), NODE_STREAM_HOST);
afterAll(() => shufflebook.close());

const file = fileOf(new LogBuilder().stage([...tasks(5500, { ms: 40 }), { ms: 9, error: 'Boom' }]).text);
const rows = async (sql: string) => (await shufflebook.sql(sql)).rows;

test('a log is kept once, with tables, comes back from a backup, and is deleted whole', async () => {
  await shufflebook.importEventLogs([file]);
  expect(await shufflebook.importEventLogs([file])).toMatchObject([{ id: 'log_app_1', tasks: 5501 }]);
  expect(await shufflebook.eventLogs()).toHaveLength(1);
  const backup = await shufflebook.backUp();
  await shufflebook.deleteEventLog('log_app_1');
  expect([await shufflebook.eventLogs(), await shufflebook.tables(), await rows('SHOW DATABASES')]).toEqual([
    [],
    [],
    [['default'], ['system']],
  ]);

  await shufflebook.restore(backup);
  const read = await opened(file);
  expect(await shufflebook.eventLog('log_app_1')).toEqual(read.log);
  const pages = await Promise.all([0, 1, 2].map((page) => shufflebook.eventLogTasks('log_app_1', page)));
  expect(pages.map((page) => page.length)).toEqual([5000, 501, 0]);
  expect(pages[1]).toEqual(read.tasks.slice(5000));
  expect(
    await rows('SELECT status, count(*), sum(duration_ms) FROM log_app_1.tasks GROUP BY 1 ORDER BY 1'),
  ).toEqual([
    ['failed', 1, 9],
    ['success', 5500, 220_000],
  ]);
});

test("a stopped import keeps nothing, and a user's tables are never replaced", async () => {
  const other = fileOf(new LogBuilder({ id: 'mine' }).stage([{ ms: 5 }]).text);
  await expect(shufflebook.importEventLogs([other], { signal: AbortSignal.abort() })).rejects.toMatchObject({
    kind: 'cancelled',
  });
  await shufflebook.sql('CREATE DATABASE log_mine; CREATE TABLE log_mine.tasks AS SELECT 7 AS n');
  await expect(shufflebook.importEventLogs([other])).rejects.toThrow('would replace yours');
  await shufflebook.deleteEventLog('log_mine');
  expect(await rows('SELECT n FROM log_mine.tasks')).toEqual([[7]]);
});
