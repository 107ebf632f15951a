import { rmSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { onExit } from 'signal-exit';
import { createEngine, type Platform } from '../engine';
import { nodePlatform } from '../engine/platform/node';
import type { ShufflebookOptions } from './api';
import type { Shufflebook } from './api/published';
import { NODE_PYTHON } from './python/node-python-host';
import { pythonTrials } from './python/python-trials';
import { NODE_STREAM_HOST } from './stream/node-stream-host';
import { shufflebookOver } from './driver/shufflebook';

/** The build makes this file from node-executor.ts. */
const EXECUTOR = new URL(/* @vite-ignore */ './executor.js', import.meta.url);

function spawnExecutor(): Worker {
  // Some of the flags that the calling program may run under, such as --input-type, would stop a worker.
  return new Worker(EXECUTOR, { execArgv: [] });
}

/** The store removes its folder when the process exits, but a signal such as Ctrl-C's ends it without that. */
function tidyOnSignal(platform: Platform): Platform {
  return {
    ...platform,
    async openStore() {
      const store = await platform.openStore();
      const forget = onExit(() => rmSync(store.address, { recursive: true, force: true, maxRetries: 3 }));
      return { ...store, close: () => store.close().finally(forget) };
    },
  };
}

/** Starts an engine whose executors are worker threads. Its tables last until it is closed. */
export async function createShufflebook({
  conf = {},
  onWarning = console.warn,
}: ShufflebookOptions = {}): Promise<Shufflebook> {
  const engine = await createEngine(tidyOnSignal(nodePlatform(spawnExecutor)), conf);
  for (const warning of engine.session.settings.warnings) onWarning(warning);
  return shufflebookOver(engine, NODE_STREAM_HOST, pythonTrials(NODE_PYTHON)) as Shufflebook;
}
