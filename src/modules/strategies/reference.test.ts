import fc from 'fast-check';
import { afterAll, test } from 'vitest';
import { startImportingEngine } from '../../ingest/testing';
import { checkStrategies, EVERY_RUN } from '../testing/check-strategies';
import { anyShop } from '../testing/random-shop';

const engine = await startImportingEngine();
afterAll(() => engine.close());
engine.session.settings.set('spark.sql.shuffle.partitions', '3');

// The long test runs every strategy.
const DEFAULTS = EVERY_RUN.filter(([, strategy]) => strategy === 'tuned');

test.each([...fc.sample(anyShop, { seed: 5, numRuns: 3 }).entries()])(
  'shop %i gives the reference tables',
  (_, shop) => checkStrategies(engine, shop, DEFAULTS),
);
