import { beforeAll, expect, test } from 'vitest';
import { startTestEngine, total } from '../testing/engine';

const { engine, run } = await startTestEngine({ 'spark.sql.session.timeZone': 'UTC' });
const at = (seconds) => `timestamp_seconds(${seconds})`;

beforeAll(async () => {
  // Four files of 100 rows, on both sides of the epoch. The last has no dates.
  await run(
    `CREATE TABLE log AS SELECT id, timestamp_seconds(nullif(id, 50)) AS time,
       if(id < 100, date_from_unix_date(CAST(id AS INT)), NULL) AS day
     FROM range(-200, 200, 1, 1)`,
    { 'spark.sql.files.maxRecordsPerFile': 100 },
  );
});

test.each([
  [`time < ${at(-100)}`, 1],
  [`time <= ${at(-100)}`, 2],
  [`${at(99)} < time`, 1],
  [`${at(99)} <= time`, 2],
  [`time BETWEEN '1969-12-31 23:59:59' AND '1970-01-01 00:00:00'`, 2],
  [`time IN (${at(1)}, ${at(60)})`, 1],
  [`time = ${at(500)}`, 0],
  [`day = DATE '1970-01-02'`, 2],
  [`time < ${at(-100)} OR id = 150`, 4],
  [`time <> ${at(0)}`, 4],
  [`time IS NULL`, 4],
  [`day < ${at(1)} AND time >= ${at(0)}`, 2],
])('%s reads %i files', async (filter, files) => {
  const query = `SELECT count(*), sum(id) FROM log WHERE ${filter}`;
  const [skipping, reading] = [
    await run(query),
    await run(query, { 'spark.sql.parquet.filterPushdown': false }),
  ];
  expect([skipping.rows, skipping.tasks.length]).toEqual([reading.rows, reading.tasks.length]);
  expect([skipping, reading].map(({ tasks }) => total(tasks, 'inputRows'))).toEqual([100 * files, 400]);
});

test('files without bounds are all read', async () => {
  const table = engine.catalog.table('log');
  await engine.catalog.commit({
    put: [{ ...table, name: 'older', files: table.files.map((file) => ({ ...file, bounds: undefined })) }],
  });
  const { rows, tasks } = await run(`SELECT count(*) FROM older WHERE time < ${at(-100)}`);
  expect([rows, total(tasks, 'inputRows')]).toEqual([[[100]], 400]);
});
