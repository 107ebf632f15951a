// The entry point of an executor worker in Node.
import { serveExecutor } from '../../engine/platform/node';
import { startPythonWorker } from '../python/interpreter';
import { ROW_SOURCES } from './row-sources';

serveExecutor(ROW_SOURCES, async () =>
  startPythonWorker((await import('../python/node-distribution')).NODE_DISTRIBUTION),
);
