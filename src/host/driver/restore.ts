import { ShufflebookError, type Engine, reason } from '../../engine';
import { exclusively } from '../../ingest';
import type { AdStream } from '../../modules/ad-stream/ad-stream';

/** Waits for imports and tasks, which would otherwise commit over what was restored. */
export function restoreWorkspace(
  engine: Engine,
  stream: AdStream,
  backup: Blob,
  signal?: AbortSignal,
): Promise<void> {
  return exclusively(engine, signal, async () => {
    // A stream that cannot be read is one of the things that a backup mends.
    const status = await stream.status().catch(() => undefined);
    if (status && ['running', 'paused', 'elsewhere'].includes(status.state)) {
      throw new ShufflebookError(
        'parameter',
        reason('STREAM_RUNNING', 'Stop the ad stream first, then restore. Nothing was changed.'),
      );
    }
    await engine.restore(backup, signal);
  });
}
