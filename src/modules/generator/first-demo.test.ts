import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { createEngine } from '../../engine';
import { testPlatform } from '../../engine/testing';
import { importFiles, tableSummaries } from '../../ingest';
import { dropAllTables, fileOf, query } from '../../ingest/testing';
import { generate } from './index';

let engine;
beforeAll(async () => {
  const entry = fileURLToPath(new URL('../../host/executor/node-executor.ts', import.meta.url));
  engine = await createEngine(await testPlatform(entry), { 'spark.executor.instances': '1' });
});
beforeEach(() => dropAllTables(engine));
afterAll(() => engine.close());

const firstDemo = () => generate(engine, { actions: 50 }, { ifAbsent: true });
const origins = () => Object.fromEntries(tableSummaries(engine).map(({ name, origin }) => [name, origin]));

test('the first demo data gives way to an import that is still running', async () => {
  await Promise.all([importFiles(engine, [fileOf('user_info', [{ user_id: 7 }])]), firstDemo()]);
  expect(origins()).toEqual({ user_info: 'imported' });
});

test('it gives way to a table that SQL creates while it is generated', async () => {
  const demo = firstDemo();
  await query(engine, 'CREATE TABLE city_info (city_id BIGINT)');
  await demo;
  expect(origins()).toEqual({ city_info: 'sql' });
});

test('it is stored beside a table that no analysis reads', async () => {
  await query(engine, 'CREATE TABLE notes (n INT)');
  await firstDemo();
  expect(origins()).toMatchObject({ notes: 'sql', user_visit_action: 'generated' });
});
