import { wrap } from 'comlink';
import { ShufflebookError, webLock, reason, type Feed, type StreamPosition } from '../../engine';
import type { StreamHost } from '../../modules/ad-stream/ad-stream';
import { WorkerConnection } from '../facade/worker-connection';
import type { StreamWorker } from './browser-stream';
import { bridgeUrl } from './kafka-bridge';

function openFeed(url: string, from: StreamPosition): Feed {
  const worker = new Worker(new URL('./browser-stream.ts', import.meta.url), {
    type: 'module',
    name: 'stream',
  });
  const remote = wrap<StreamWorker>(worker);
  const connection = new WorkerConnection(worker);
  const end = (why: string): void =>
    connection.end(new ShufflebookError('execution', reason('SOCKET_FAILED', '{cause}', { cause: why })));

  worker.addEventListener('error', () =>
    end("The stream's worker crashed or did not load. Start the stream again."),
  );
  remote.open(url, from).catch((error: Error) => end(`The browser refused to open ${url}: ${error.message}`));
  return {
    take: (limit) => connection.request(() => remote.take(limit)),
    problem: () => connection.request(() => remote.problem()).catch(() => undefined),
    close: () => end('The stream was stopped.'),
  };
}

export function browserStreamHost(): StreamHost {
  return { lock: webLock('shufflebook:stream:ads'), openFeed, bridgeUrl };
}
