import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import { importFiles } from '../../ingest';
import { query, startImportingEngine } from '../../ingest/testing';
import * as tasks from '..';
import { readDocument, toDocument } from './documents';
import { fireSchedules } from './schedules';

let engine;
beforeAll(async () => {
  engine = await startImportingEngine();
  const content = new Blob(['session_id,time,page\ns,2019-07-17 08:00:00,1\ns,2019-07-17 08:00:01,2']);
  await importFiles(engine, [{ name: 'a.csv', content, corrections: { timeZone: 'Asia/tokyo' } }]);
});
afterEach(() => engine.session.settings.reset());
afterAll(() => engine.close());

test.each(['+08:00', 'GMT+8', 'asia/shanghai'])('a schedule that was stored with %s runs', async (zone) => {
  engine.session.settings.set('spark.sql.session.timeZone', zone);
  vi.spyOn(Date, 'now').mockReturnValue(Date.parse('2019-07-17T00:00Z'));
  const id = await tasks.addSchedule(engine, '0 6 * * *', 'page-flow');
  vi.restoreAllMocks();
  const { lastId, all } = await readDocument(engine.catalog, 'tasks/schedules');
  const stored = toDocument({ lastId, all: [{ ...all[0], timeZone: zone }] });
  await engine.catalog.commit({ documents: { 'tasks/schedules': stored } });

  const due = Date.parse('2019-07-17T22:00Z');
  expect(await tasks.listSchedules(engine)).toMatchObject([{ nextTime: due }]);
  await fireSchedules(engine, due);
  const fired = (await tasks.listRuns(engine)).filter(({ scheduleId }) => scheduleId === id);
  expect(fired).toMatchObject([{ status: 'finished', param: { startDate: '2019-07-17' } }]);
  expect(await query(engine, 'SELECT hour(timestamp_seconds(0))')).toEqual([[8]]);
  await tasks.removeSchedule(engine, id);
});
