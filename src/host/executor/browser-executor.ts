// The entry point of an executor worker in a browser.
import { serveExecutor } from '../../engine/platform/browser';
import { ROW_SOURCES } from './row-sources';

serveExecutor(ROW_SOURCES);
