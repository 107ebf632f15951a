// The bulk of the driver worker.
import type { Endpoint } from 'comlink';
import { createEngine } from '../../engine';
import { browserStreamHost } from '../stream/browser-stream-host';
import { downloadPython } from '../python/python-download';
import { serveDriver } from './driver-server';
import { shufflebookOver } from '../driver/shufflebook';

export function serveEngine(platform: Parameters<typeof createEngine>[0]): void {
  serveDriver(self as Endpoint, async ({ conf = {} }) =>
    shufflebookOver(
      await createEngine({ ...platform, pythonFiles: () => downloadPython('../') }, conf),
      browserStreamHost(),
    ),
  );
}
