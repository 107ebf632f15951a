// The entry point of the thread that runs a Python program in Node.
import { parentPort } from 'node:worker_threads';
import { NODE_DISTRIBUTION } from './node-distribution';
import { servePython } from './python-server';

parentPort?.on(
  'message',
  servePython(
    () => NODE_DISTRIBUTION,
    (message) => parentPort?.postMessage(message),
  ),
);
