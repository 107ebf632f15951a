import { expect, test } from 'vitest';
import { NO_METRICS } from '../../contract/executor-protocol';
import { EventLog } from './event-log';
import { systemTables } from './system-tables';

const job = (jobId, status, group) => ({
  kind: 'job',
  record: { jobId, status, group, description: '', startTime: 0 },
});
const task = (taskId, jobId, status = 'success') => ({
  kind: 'task',
  record: { taskId, jobId, status, startTime: 1, endTime: 3, metrics: { ...NO_METRICS, inputRows: 5 } },
});
const jobIds = (log) =>
  log
    .events()
    .filter(({ kind }) => kind === 'job')
    .map(({ record }) => record.jobId);

test("listeners hear every event, and a group's events are its latest states with the executors", () => {
  const log = new EventLog();
  const heard = [];
  const unsubscribe = log.subscribe((event) => heard.push(event));
  const executor = { kind: 'executor', record: { executorId: 0, status: 'alive', addTime: 0 } };
  const events = [
    job(0, 'running', 'a'),
    job(1, 'running', 'b'),
    task(0, 0, 'running'),
    task(1, 1),
    task(0, 0),
    executor,
  ];
  for (const event of events) log.emit(event);
  unsubscribe();
  log.emit(job(0, 'success', 'a'));
  expect(heard).toEqual(events);
  expect(log.events('a')).toEqual([executor, job(0, 'success', 'a'), task(0, 0)]);
});

test('the oldest finished jobs are forgotten first, by either limit', () => {
  const log = new EventLog({ jobs: 3, tasks: 4 });
  log.emit(job(0, 'running'));
  for (const id of [1, 2, 3]) log.emit(job(id, 'success'));
  expect(jobIds(log)).toEqual([0, 2, 3]);
  for (let id = 0; id < 5; id++) log.emit(task(id, 2));
  log.emit(job(0, 'success'));
  expect(jobIds(log)).toEqual([0, 3]);
});

test("a job's totals count only the attempts that succeeded", () => {
  const log = new EventLog();
  for (const event of [job(0, 'success'), task(0, 0), task(1, 0, 'failed'), task(2, 0)]) log.emit(event);
  const { schema, rows } = systemTables(
    () => log.events(),
    () => [],
  ).get('jobs')();
  const row = Object.fromEntries(schema.map(({ name }, i) => [name, rows[0][i]]));
  expect(row).toMatchObject({ succeeded_tasks: 2, failed_tasks: 1, task_time_ms: 4, input_rows: 10n });
});
