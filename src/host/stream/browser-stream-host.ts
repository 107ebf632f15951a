import { wrap } from 'comlink';
import { ShufflebookError, webLock, type Feed, type StreamPosition } from '../../engine';
import type { StreamHost } from '../../modules/ad-stream/ad-stream';
import type { StreamWorker } from './browser-stream';
import { bridgeUrl } from './kafka-bridge';

function openFeed(url: string, from: StreamPosition): Feed {
  const worker = new Worker(new URL('./browser-stream.ts', import.meta.url), {
    type: 'module',
    name: 'stream',
  });
  const remote = wrap<StreamWorker>(worker);
  // Comlink leaves the calls to a dead worker pending for ever.
  const pending = new Set<(error: Error) => void>();
  let ended: Error | undefined;

  function end(reason: string): void {
    ended ??= new ShufflebookError('execution', reason);
    worker.terminate();
    for (const reject of pending) reject(ended);
  }

  function request<T>(send: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (ended) throw ended;
      pending.add(reject);
      send()
        .then(resolve, reject)
        .finally(() => pending.delete(reject));
    });
  }

  worker.addEventListener('error', () =>
    end("The stream's worker crashed or did not load. Start the stream again."),
  );
  remote.open(url, from).catch((error: Error) => end(`The browser refused to open ${url}: ${error.message}`));
  return {
    take: (limit) => request(() => remote.take(limit)),
    problem: () => request(() => remote.problem()).catch(() => undefined),
    close: () => end('The stream was stopped.'),
  };
}

export function browserStreamHost(): StreamHost {
  return { lock: webLock('shufflebook:stream:ads'), openFeed, bridgeUrl };
}
