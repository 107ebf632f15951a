import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { startImportingEngine } from '../../ingest/testing';
import { checkStrategies, EVERY_RUN } from '../testing/check-strategies';
import { anyShop } from '../testing/random-shop';
import { testSeed } from '../../engine/testing/seed';

const seed = testSeed(11);

const engine = await startImportingEngine();
afterAll(() => engine.close());
const { settings } = engine.session;
settings.set('spark.sql.shuffle.partitions', '4');

const [calm, stormy] = fc.sample(anyShop, { seed, numRuns: 2 });

test('every strategy gives the reference tables', () => checkStrategies(engine, calm, EVERY_RUN));

test('and so it does while tasks fail, blocks are lost and an executor dies', async () => {
  const faults = { seed: 3, taskFailureRate: 0.05, shuffleLossRate: 0.02, killExecutorAtTask: 150 };
  for (const [key, value] of Object.entries(faults)) settings.set(`shufflebook.faults.${key}`, String(value));
  settings.set('spark.shuffle.io.retryWait', '1ms');
  const seen = new Set();
  const unsubscribe = engine.log.subscribe(({ kind, record }) => seen.add(`${kind} ${record.status}`));
  await checkStrategies(engine, stormy, EVERY_RUN).finally(unsubscribe);
  expect([...seen]).toEqual(expect.arrayContaining(['task failed', 'executor dead']));
});
