import { afterAll, test } from 'vitest';
import { startImportingEngine } from '../../ingest/testing';
import { behaviourCase, checkBehaviour } from '../testing/random-behaviour';

const engine = await startImportingEngine();
afterAll(() => engine.close());
engine.session.settings.set('spark.sql.shuffle.partitions', '2');

// The long test has more cases, and another seed each time.
test.each([0, 1, 2, 3])('log %i gives the reference tables', (n) =>
  checkBehaviour(engine, behaviourCase(1, n)),
);
