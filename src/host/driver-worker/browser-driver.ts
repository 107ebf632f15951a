// The entry point of the driver worker. It is small, so that DuckDB is on its way while the rest loads.
import { browserPlatform } from '../../engine/platform/browser';

function spawnExecutor(): Worker {
  return new Worker(new URL('../executor/browser-executor.ts', import.meta.url), {
    type: 'module',
    name: 'executor',
  });
}

const platform = browserPlatform(spawnExecutor, self.name === 'driver, DuckDB later');
import('./browser-engine').then(({ serveEngine }) => serveEngine(platform)).catch(reportError);
