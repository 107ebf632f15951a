// A real engine that can stream, and ways to drive it.
import { fileURLToPath } from 'node:url';
import { afterAll, expect, vi } from 'vitest';
import { createEngine, SOLE_OWNER } from '../../../../engine';
import { testPlatform } from '../../../../engine/testing';
import { sorted } from '../../../../engine/testing/engine';
import { query } from '../../../../ingest/testing';
import { AdStream } from '../../../ad-stream/ad-stream';
import { referenceTables } from './reference';

export const MIDNIGHT = Date.UTC(2024, 2, 10);
export const TABLES = Object.keys(referenceTables([], 1));

export async function startStreamingEngine() {
  const platform = await testPlatform(fileURLToPath(new URL('executor-entry.ts', import.meta.url)));
  const engine = await createEngine(platform, {
    'spark.executor.instances': '2',
    'spark.sql.shuffle.partitions': '2',
    'spark.locality.wait': '0',
    'shufflebook.streaming.batchInterval': '10ms',
  });
  afterAll(() => engine.close());
  return engine;
}

export function streamOn(engine, host = {}) {
  return new AdStream(engine, { lock: SOLE_OWNER, ...host });
}

export function click(fields) {
  return { time: MIDNIGHT, province: 'p', city: 'c', user: 1, ad: 1, click: true, ...fields };
}

/** `null` stands for a malformed line. */
export function lineOf(event) {
  if (!event) return 'not an event';
  const { time, province, city, user, ad } = event;
  return [time, province, city, user, ad, event.click ? 'click' : 'impression'].map(String).join(' ');
}

export function fileSource(events) {
  return {
    kind: 'file',
    name: 'ads.log',
    content: new Blob([events.map(lineOf).join('\n')]),
    rate: 10_000_000,
  };
}

export function until(stream, isReached) {
  return vi.waitUntil(
    async () => {
      const status = await stream.status();
      return isReached(status) && status;
    },
    { timeout: 240_000, interval: 20 },
  );
}

export async function finished(stream) {
  const status = await until(stream, ({ state }) => state !== 'running');
  expect([status.state, status.problem]).toEqual(['finished', undefined]);
  return status;
}

export function expectTables(actual, expected) {
  for (const table of TABLES) expect(sorted(actual[table]), table).toEqual(sorted(expected[table]));
}

export async function streamTables(engine) {
  const tables = {};
  for (const table of TABLES) tables[table] = await query(engine, `SELECT * FROM stream_${table}`);
  return tables;
}
