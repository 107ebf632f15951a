// Each strategy does what its name says, on data in which half the rows are skewed.
import { afterAll, describe, expect, test } from 'vitest';
import { importFiles } from '../../ingest';
import { fileOf, startImportingEngine } from '../../ingest/testing';
import { runAnalysis } from '../index';

const ROWS = 12_000;
const HOT = ROWS / 2;

const engine = await startImportingEngine();
afterAll(() => engine.close());
const actions = Array.from({ length: ROWS }, (_, i) => ({
  session_id: i % 2 ? 'bot' : `s${i % 1000}`,
  city_id: i % 2 ? 0 : 1 + (i % 97),
  action_time: new Date(Date.UTC(2019, 6, 18) + (i % 2 ? i * 3000 : (i % 1000) * 60_000 + i))
    .toISOString()
    .slice(0, 19)
    .replace('T', ' '),
  page_id: i % 5,
  click_product_id: i % 7,
  click_category_id: i % 2 ? null : i % 24,
}));
const cities = Array.from({ length: 98 }, (_, id) => ({
  city_id: id,
  city_name: `city ${id}`,
  area: `area ${id % 4}`,
}));
await importFiles(engine, [fileOf('user_visit_action', actions), fileOf('city_info', cities)]);

async function measure(module, strategy) {
  const { events, warnings } = await runAnalysis(
    engine,
    module,
    { targetPageFlow: [1, 3], sampleSize: 0 },
    { strategy },
  );
  const tasks = events.flatMap(({ kind, record }) => (kind === 'task' ? [record] : []));
  const reads = tasks.map((task) => task.metrics.shuffleReadRows);
  const largest = Math.max(...reads);
  const { stageId } = tasks[reads.indexOf(largest)];
  return {
    largest,
    reducers: tasks.filter((task) => task.stageId === stageId).length,
    shuffled: tasks.reduce((sum, task) => sum + task.metrics.shuffleWriteRows, 0),
    plans: events.flatMap(({ kind, record }) => (kind === 'query' ? [record.plan] : [])).join(),
    warnings: warnings.join(),
  };
}

describe('hot-products, whose join is skewed by city', async () => {
  const baseline = await measure('hot-products', 'baseline');

  test('the baseline brings the hot city to one task', () => {
    expect(baseline.largest).toBeGreaterThan(HOT + 200);
    expect(baseline.plans).not.toContain('Broadcast');
  });

  test.each(['tuned', 'broadcast-join'])('%s does not shuffle the clicks', async (strategy) => {
    expect((await measure('hot-products', strategy)).shuffled).toBeLessThan(baseline.shuffled / 2);
  });

  test.each(['two-phase', 'split-hot-keys', 'salted-join', 'adaptive'])(
    '%s shuffles them, and spreads the hot city',
    async (strategy) => {
      const { largest, shuffled } = await measure('hot-products', strategy);
      expect(largest).toBeLessThan(HOT / 2);
      expect(shuffled).toBeGreaterThan(ROWS);
    },
  );

  test('pre-aggregate joins a few rows for the hot city in place of its clicks', async () => {
    expect((await measure('hot-products', 'pre-aggregate')).largest).toBeLessThan(HOT / 4);
  });

  test('more-partitions has more reducers, but cannot split a key', async () => {
    const { reducers, largest } = await measure('hot-products', 'more-partitions');
    expect(reducers).toBe(4 * baseline.reducers);
    expect(largest).toBeGreaterThan(HOT);
  });

  test('custom-partitioner leaves the hot city alone in its partition', async () => {
    expect((await measure('hot-products', 'custom-partitioner')).largest).toBe(HOT + 1);
  });
});

describe.each(['sessions', 'page-flow'])('%s, with a giant session', (module) => {
  test('the baseline brings it to one task', async () => {
    expect((await measure(module, 'baseline')).largest).toBeGreaterThan(HOT + 200);
  });

  test('two-phase spreads it', async () => {
    expect((await measure(module, 'two-phase')).largest).toBeLessThan(HOT / 2);
  });

  test('filter-hot-keys drops it, and says so', async () => {
    const { largest, warnings } = await measure(module, 'filter-hot-keys');
    expect(largest).toBeLessThan(HOT / 2);
    expect(warnings).toContain('hot values of session_id: bot (6,000 rows).');
  });

  test('pre-aggregate reports the cost of its table', async () => {
    expect((await measure(module, 'pre-aggregate')).warnings).toMatch(
      /Building \w+ took [\d,]+ ms, read [\d,]+ rows/,
    );
  });
});
