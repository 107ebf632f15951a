import { afterAll, test } from 'vitest';
import { testSeed } from '../../engine/testing/seed';
import { startImportingEngine } from '../../ingest/testing';
import { behaviourCase, checkBehaviour } from '../testing/random-behaviour';

const seed = testSeed(100);

const engine = await startImportingEngine();
afterAll(() => engine.close());
engine.session.settings.set('spark.sql.shuffle.partitions', '2');

// Even cases go by the hour, and odd ones by days, weeks and months in turn.
const CASES = [2, 4, 5, 6, 7, 8, 10, 12];

test.each(CASES)('log %i gives the reference tables', (n) => checkBehaviour(engine, behaviourCase(seed, n)));
