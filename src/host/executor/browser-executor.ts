// The entry point of an executor worker in a browser.
import { serveExecutor } from '../../engine/platform/browser';
import { browserDistribution } from '../python/browser-distribution';
import { startPythonWorker } from '../python/interpreter';
import { ROW_SOURCES } from './row-sources';

serveExecutor(ROW_SOURCES, (files) => startPythonWorker(browserDistribution(files as ArrayBuffer)));
