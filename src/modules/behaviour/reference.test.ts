import { afterAll, test } from 'vitest';
import { startImportingEngine } from '../../ingest/testing';
import { behaviourCase, checkBehaviour } from '../testing/random-behaviour';

const engine = await startImportingEngine();
afterAll(() => engine.close());
engine.session.settings.set('spark.sql.shuffle.partitions', '2');

// The long test has the other zones.
test.each([0, 1, 3])('log %i gives the reference tables', (n) => checkBehaviour(engine, behaviourCase(1, n)));
