import { test } from 'vitest';
import { compareWithDuckdb } from './testing/differential';
import { startTestEngine } from './testing/engine';
import { testSeed } from './testing/seed';

const seed = testSeed(7000);

const engine = await startTestEngine();

test('six hundred random queries give the rows of one plain DuckDB', () =>
  compareWithDuckdb(engine, { seed, rounds: 15, queries: 40 }));
