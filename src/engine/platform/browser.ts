import duckdbAddress from '@duckdb/duckdb-wasm/dist/duckdb-eh.wasm?url';
import { expose } from 'comlink';
import type { RowSource } from '../contract/stage';
import { indexedFiles, openIndexedStore } from '../storage/indexed-store';
import { MEMORY_ADDRESS, openMemoryStore, remoteFiles } from '../storage/memory-store';
import type { Store } from '../storage/store';
import type { OpenPython } from '../executor/python-supply';
import type { Platform } from '../driver/scheduler/platform';
import { forbidUserCode, policyInForce } from '../core/user-code';

/** The driver's first message to an executor. */
interface Greeting {
  readonly confined: boolean;
  /** Reaches the driver's files, if they are in its memory. */
  readonly files: MessagePort;
}

async function compileDuckdb(): Promise<WebAssembly.Module> {
  const response = await fetch(duckdbAddress);
  if (!response.ok || !response.body)
    throw new Error(`fetching ${response.url} gave status ${response.status}`);
  // The build gzips the module. The development server gives it as it is.
  const wasm =
    import.meta.env.MODE === 'development'
      ? response.body
      : response.body.pipeThrough(new DecompressionStream('gzip'));
  return WebAssembly.compile(await new Response(wasm).arrayBuffer());
}

/** So many are started while the driver still loads. A pool has at least as many, unless it is told otherwise. */
const EARLY_EXECUTORS = 2;

interface Spawned {
  readonly worker: Worker;
  readonly connected: Promise<MessagePort>;
  readonly crashed: Promise<string>;
}

function watched(worker: Worker): Spawned {
  return {
    worker,
    connected: new Promise((resolve) =>
      worker.addEventListener('message', ({ ports }) => resolve(ports[0]), { once: true }),
    ),
    crashed: new Promise((resolve) =>
      worker.addEventListener('error', (event) => {
        // Left alone, the error would go on to the driver's own worker.
        event.preventDefault();
        resolve(event.message || 'its script could not be loaded');
      }),
    ),
  };
}

/** `spawnExecutor` starts a worker whose entry file calls `serveExecutor`. */
export function browserPlatform(spawnExecutor: () => Worker, duckdbCanWait: boolean): Platform {
  const policy = policyInForce('../executor/policy.txt');
  const early = Array.from({ length: EARLY_EXECUTORS }, () => watched(spawnExecutor()));
  let store: Store | undefined;
  let begun = duckdbCanWait ? undefined : compileDuckdb();
  // The pool hears of a failure when it asks.
  begun?.catch(() => undefined);
  return {
    cores: navigator.hardwareConcurrency,
    sharedMemory: globalThis.crossOriginIsolated === true,
    duckdbCanWait,
    compileDuckdb() {
      const compiling = begun ?? compileDuckdb();
      begun = undefined;
      return compiling;
    },
    spawnExecutor(listener) {
      const { worker, connected, crashed } = early.shift() ?? watched(spawnExecutor());
      const { port1, port2: files } = new MessageChannel();
      if (store?.address === MEMORY_ADDRESS) expose(store.files, port1);
      void policy.then((confined) => worker.postMessage({ confined, files } satisfies Greeting, [files]));
      void connected.then(listener.connected);
      void crashed.then(listener.crashed);
      return {
        async terminate() {
          worker.terminate();
          port1.close();
        },
      };
    },
    openStore: async () => (store = (await openIndexedStore()) ?? openMemoryStore()),
  };
}

/** Makes this worker an executor. Its code is loaded only here, which spares the driver it. */
export function serveExecutor(sources: Readonly<Record<string, RowSource>>, openPython?: OpenPython): void {
  const greeted = new Promise<Greeting>((resolve) =>
    addEventListener('message', ({ data }: MessageEvent<Greeting>) => resolve(data), { once: true }),
  );
  Promise.all([import('../executor/executor'), greeted])
    .then(([{ exposeExecutor }, { confined, files }]) => {
      if (!confined) forbidUserCode();
      const port = exposeExecutor(
        sources,
        (address) => (address === MEMORY_ADDRESS ? remoteFiles(files) : indexedFiles(address)),
        openPython,
      );
      postMessage(port, { transfer: [port] });
    })
    .catch(reportError);
}
