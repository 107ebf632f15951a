// The entry point of an executor worker in Node.
import { serveExecutor } from '../../engine/platform/node';
import { ROW_SOURCES } from './row-sources';

serveExecutor(ROW_SOURCES);
