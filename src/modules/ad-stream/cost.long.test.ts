// What a batch reads and writes as the stream ages, on task metrics.
import { expect, test } from 'vitest';
import {
  click,
  expectTables,
  fileSource,
  finished,
  MIDNIGHT,
  startStreamingEngine,
  streamOn,
  streamTables,
} from '../analyses/ads/testing/harness';
import { referenceTables } from '../analyses/ads/testing/reference';

const DAY = 86_400_000;
const BATCH = 400;

const engine = await startStreamingEngine();
engine.session.settings.set('shufflebook.streaming.maxLinesPerBatch', String(BATCH));

/** One batch on each of these days. Every click is a new user's, so the state only grows. */
async function run(days) {
  const events = days.flatMap((day, batch) =>
    Array.from({ length: BATCH }, (_, i) =>
      click({ time: MIDNIGHT + day * DAY + i, user: batch * BATCH + i }),
    ),
  );
  const stream = streamOn(engine);
  await stream.control({ action: 'reset' });
  await stream.control({ action: 'create', source: fileSource(events) });
  const since = Math.max(
    ...engine.log.events().flatMap(({ kind, record }) => (kind === 'job' ? [record.jobId] : [])),
  );
  await finished(stream);
  expectTables(await streamTables(engine), referenceTables(events, 100));
  const total = (group, metric) =>
    engine.log
      .events(group)
      .reduce(
        (sum, { kind, record }) =>
          sum + (kind === 'task' && record.jobId > since ? record.metrics[metric] : 0),
        0,
      );
  return (metric) => days.map((_, i) => total(`stream-batch-${i + 1}`, metric));
}

test('past days cost nothing until a late event touches one', async () => {
  const read = (await run([0, 1, 2, 3, 4, 5, 0]))('inputRows');
  expect(read[0]).toBeGreaterThan(BATCH);
  expect(new Set(read.slice(0, -1)).size).toBe(1);
  // The day is read for its large counts, and again for the users that have them.
  expect(read.at(-1) - read[0]).toBe(2 * BATCH);
});

test('within a day a batch writes and shuffles only its own rows, and the files stay few', async () => {
  const measure = await run(Array(14).fill(0));
  for (const metric of ['outputRows', 'shuffleWriteRows']) {
    const rows = measure(metric);
    expect(rows[1]).toBeGreaterThanOrEqual(BATCH);
    expect(Math.max(...rows)).toBeLessThan(1.1 * rows[1]);
  }
  for (const { files } of engine.catalog.tables()) expect(files.length).toBeLessThan(10);
});
