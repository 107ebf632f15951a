import fc from 'fast-check';
import { afterAll, test } from 'vitest';
import { testSeed } from '../../engine/testing/seed';
import { startImportingEngine } from '../../ingest/testing';
import { checkStrategies, EVERY_RUN } from '../testing/check-strategies';
import { rowFilteredShop } from '../testing/row-filtered-shop';

const engine = await startImportingEngine();
afterAll(() => engine.close());
engine.session.settings.set('spark.sql.shuffle.partitions', '2');

const [first, ...others] = fc.sample(rowFilteredShop, { seed: testSeed(7), numRuns: 4 });

test('every strategy gives the reference tables of the rows that are kept', () =>
  checkStrategies(engine, first, EVERY_RUN));

// Only this strategy reads tables that were derived before the filters were known.
const TUNED = EVERY_RUN.filter(([, strategy]) => strategy === 'tuned');

test.each([...others.entries()])('and so does tuned on shop %i', (_, shop) =>
  checkStrategies(engine, shop, TUNED),
);
