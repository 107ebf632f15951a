import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { importFiles } from '../index';
import { dropAllTables, fileOf, query, startImportingEngine } from '../testing';

let engine;
beforeAll(async () => (engine = await startImportingEngine()));
afterEach(async () => {
  await engine.session.sql('RESET');
  await dropAllTables(engine);
});
afterAll(() => engine.close());

/** The first half has each session's actions together, and the rest has them mixed, out of order and over midnight. */
const ROWS = Array.from({ length: 70_000 }, (_, i) => {
  const second = i < 35_000 ? 40_000 + (i % 50) - (i % 2) : 86_000 + ((i * 7919) % 800);
  return {
    user_id: i % 1000,
    session_id: `会话-${i < 35_000 ? Math.floor(i / 10) : i % 4001}`,
    action_time: new Date(1_563_321_600_000 + 1000 * second).toISOString().slice(0, 19).replace('T', ' '),
    page_id: i % 13 ? i % 9 : null,
    search_keyword: i % 5 ? null : 'k'.repeat(1 + (i % 7)),
  };
});
const FILE = fileOf('user_visit_action', ROWS);

async function laidOut(settings, files = [FILE]) {
  for (const [key, value] of Object.entries(settings)) engine.session.settings.set(key, value);
  const group = crypto.randomUUID();
  await importFiles(engine, files, { group });
  const events = engine.log.events(group);
  const { jobId } = events.find(
    ({ record }) => record.description === 'Lay out the actions by session',
  ).record;
  await engine.session.sql('RESET');
  const maps = events.flatMap(({ kind, record }) =>
    kind === 'task' && record.jobId === jobId && record.metrics.shuffleWriteRows > 0 ? record.metrics : [],
  );
  return { maps, rows: await query(engine, 'SELECT * FROM user_visit_action_by_session') };
}

test('parsed rows are shuffled where they lie, to the same layout and sizes as copies of them', async () => {
  const listed = await laidOut({});
  const copied = await laidOut({ 'shufflebook.shuffle.writer': 'tungsten-sort' });
  expect(listed.maps.some(({ bufferFlushes }) => bufferFlushes === 0)).toBe(true);
  expect(copied.maps.every(({ bufferFlushes }) => bufferFlushes > 0)).toBe(true);
  expect(listed.rows).toHaveLength(ROWS.length);
  expect(JSON.stringify(listed.rows) === JSON.stringify(copied.rows)).toBe(true);
  const sizes = ({ maps }) => maps.map(({ shuffleWriteBytes }) => shuffleWriteBytes).sort();
  expect(sizes(listed)).toEqual(sizes(copied));
});

test('a bucket is sorted from listed and copied rows together', async () => {
  const parts = [ROWS.slice(0, 205), ROWS.slice(205, -300), ROWS.slice(-300)];
  const files = parts.map((rows, i) => ({ ...fileOf('user_visit_action', rows), name: `part-${i}.csv` }));
  const mixed = await laidOut({}, files);
  expect(new Set(mixed.maps.map(({ bufferFlushes }) => bufferFlushes === 0)).size).toBe(2);
  expect(JSON.stringify(mixed.rows) === JSON.stringify((await laidOut({})).rows)).toBe(true);
});

test.each([
  [{}],
  [{ 'shufflebook.faults.shuffleLossRate': '0.5' }],
  [{ 'shufflebook.shuffle.memoryBudget': '1m' }],
  [{ 'spark.executor.memory': '4m', 'spark.reducer.maxSizeInFlight': '64k' }],
  [{ 'spark.reducer.maxSizeInFlight': '64k', 'spark.driver.maxResultSize': '100k' }],
])("each session's days are right with %o", async (settings) => {
  const { rows } = await laidOut(settings);
  expect(rows).toHaveLength(ROWS.length);
  const days = new Map();
  for (const [i, { session_id, action_time, user_id }] of ROWS.entries()) {
    const key = `${session_id} ${action_time.slice(0, 10)}`;
    const day = days.get(key) ?? { start: '9', end: '', steps: 0 };
    if (action_time < day.start) Object.assign(day, { start: action_time, seq: i + 1, user_id });
    days.set(key, { ...day, end: action_time > day.end ? action_time : day.end, steps: day.steps + 1 });
  }
  const stored = await query(
    engine,
    `SELECT concat_ws(' ', session_id, date, start_time, end_time, step_length, first_seq, first_user_id)
     FROM user_visit_session_day`,
  );
  expect(stored.flat().sort()).toEqual(
    Array.from(days, ([key, day]) =>
      [key, day.start, day.end, day.steps, day.seq, day.user_id].join(' '),
    ).sort(),
  );
});
