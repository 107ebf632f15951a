import { expect, test } from 'vitest';
import { RunLog, spanOf } from './run-log';

test('keeps the newest state of its own group’s records', () => {
  const log = new RunLog('mine').add([
    { kind: 'task', record: { taskId: 1, jobId: 1, status: 'running' } },
    { kind: 'job', record: { jobId: 1, group: 'mine' } },
    { kind: 'job', record: { jobId: 2, group: 'other' } },
    { kind: 'task', record: { taskId: 2, jobId: 2, status: 'running' } },
  ]);
  expect(log.records().tasks).toEqual([{ taskId: 1, jobId: 1, status: 'running' }]);
  log.add([{ kind: 'task', record: { taskId: 1, jobId: 1, status: 'success' } }]);
  expect(log.records().tasks).toEqual([{ taskId: 1, jobId: 1, status: 'success' }]);
});

test('what still runs lasts until now', () => {
  expect(spanOf([{ startTime: 5, endTime: 7 }, { startTime: 6 }], 9)).toEqual({ start: 5, end: 9 });
});
