import { Settings } from '../engine';
import type { Shufflebook, ShufflebookOptions } from './api';
import { connectDriver } from './driver-worker/driver-client';

/** Starts a driver worker and its executors, on the tables that this browser has stored. */
export async function createShufflebook(
  { conf, onWarning = console.warn }: ShufflebookOptions = {},
  { duckdbCanWait = false } = {},
): Promise<Shufflebook> {
  for (const warning of new Settings(conf).warnings) onWarning(warning);
  const worker = new Worker(new URL('./driver-worker/browser-driver.ts', import.meta.url), {
    type: 'module',
    // The worker starts to fetch DuckDB before any message could reach it.
    name: duckdbCanWait ? 'driver, DuckDB later' : 'driver',
  });
  return connectDriver(worker, { conf });
}
