// One file, so that all of these share one JVM.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe } from 'vitest';
import { createShufflebook } from '../dist/node/index.js';
import { commandTests, submitTests } from './spark/commands.js';
import { courseTests } from './spark/course.js';
import { dataFrameTests } from './spark/dataframes.js';
import { fileTests } from './spark/files.js';
import { filterTests } from './spark/filters.js';
import { moduleTests } from './spark/modules.js';
import { partitionTests } from './spark/partitions.js';
import { planTests } from './spark/plans.js';
import { startSpark } from './spark/session.js';
import { loadShop } from './spark/shop.js';

const bench = {};

beforeAll(async () => {
  bench.folder = mkdtempSync(join(tmpdir(), 'spark-test-'));
  bench.spark = await startSpark(bench.folder);
  const conf = { 'spark.executor.instances': '2', 'spark.sql.shuffle.partitions': '4' };
  bench.shufflebook = await createShufflebook({ conf });
  bench.shop = await loadShop(bench);
});

afterAll(async () => {
  await Promise.all([bench.spark?.stop(), bench.shufflebook?.close()]);
  rmSync(bench.folder, { recursive: true, force: true });
});

describe('modules', () => moduleTests(bench));
describe('filters', () => filterTests(bench));
describe('partitions', () => partitionTests(bench));
describe('plans', () => planTests(bench));
describe('DataFrames', () => dataFrameTests(bench));
describe('files', () => fileTests(bench));
describe('commands', () => commandTests(bench));
// Last, since these start applications of their own in the JVM, which ends the session of the others.
describe('course', { concurrent: true }, () => courseTests(bench));
// The course keeps about one core busy, and this takes the other.
describe('spark-submit', { concurrent: true }, () => submitTests(bench));
