// Each strategy does what its name says, on a log in which a bot has half the clicks.
import { expect, test } from 'vitest';
import { importFiles } from '../../../ingest';
import { runAnalysis } from '../..';
import { click, fileSource, MIDNIGHT, startStreamingEngine } from './testing/harness';

const ROWS = 8000;
const HOT = ROWS / 2;

const engine = await startStreamingEngine();
engine.session.settings.set('spark.sql.shuffle.partitions', '4');
const events = Array.from({ length: ROWS }, (_, i) =>
  click({ time: MIDNIGHT + i, user: i % 2 ? 1 : i % 100 }),
);
await importFiles(engine, [{ name: 'ads.log', table: 'ad_log', content: fileSource(events).content }]);

async function measure(strategy) {
  const { events } = await runAnalysis(engine, 'ads', {}, { strategy });
  const tasks = events.flatMap(({ kind, record }) => (kind === 'task' ? [record] : []));
  const reads = tasks.map((task) => task.metrics.shuffleReadRows);
  const largest = Math.max(...reads);
  const { stageId } = tasks[reads.indexOf(largest)];
  return {
    largest,
    tasks: tasks.length,
    reducers: tasks.filter((task) => task.stageId === stageId).length,
    shuffled: tasks.reduce((sum, task) => sum + task.metrics.shuffleWriteRows, 0),
  };
}

const baseline = await measure('baseline');

test("the baseline sends all the bot's clicks to one task", () => {
  expect(baseline.largest).toBeGreaterThanOrEqual(HOT);
});

test('more-partitions has four times the reducers, and cannot split the bot', async () => {
  const { reducers, largest } = await measure('more-partitions');
  expect(reducers).toBe(4 * baseline.reducers);
  expect(largest).toBeGreaterThanOrEqual(HOT);
  expect(largest).toBeLessThan(baseline.largest);
});

test('two-phase shuffles the clicks, and spreads the bot', async () => {
  const { largest, shuffled } = await measure('two-phase');
  expect(shuffled).toBeGreaterThan(ROWS);
  expect(largest).toBeLessThan(HOT);
});

test.each(['broadcast-join', 'tuned'])('%s does not shuffle the log', async (strategy) => {
  expect((await measure(strategy)).shuffled).toBeLessThan(ROWS / 4);
});

test("tuned does not run Spark's 200 reducers on a small log", async () => {
  engine.session.settings.set('spark.sql.shuffle.partitions', '200');
  expect((await measure('tuned')).tasks).toBeLessThan(200);
});
