import { Worker } from 'node:worker_threads';
import type { PythonHost } from './python-program';

/** The build makes this file from node-python.ts. */
const SCRIPT = new URL(/* @vite-ignore */ './python.js', import.meta.url);

export const NODE_PYTHON: PythonHost = {
  files: async () => undefined,
  spawn(hear) {
    const worker = new Worker(SCRIPT, { execArgv: [] });
    worker.on('message', hear);
    worker.on('error', (error) =>
      hear({ kind: 'failed', message: error instanceof Error ? error.message : String(error) }),
    );
    worker.on('exit', (code) => hear({ kind: 'failed', message: `its thread exited with code ${code}` }));
    return worker;
  },
};
