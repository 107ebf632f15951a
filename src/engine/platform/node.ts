import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { parentPort, type TransferListItem, type Worker } from 'node:worker_threads';
import type { RowSource } from '../contract/stage';
import { folderFiles, openFolderStore } from '../storage/folder-store';
import type { OpenPython } from '../executor/python-supply';
import type { Platform } from '../driver/scheduler/platform';
import { withoutCppExports } from './trim-wasm';

/** Shared by all the engines of a process, along with the machine code that V8 has made of it so far. */
let duckdb: Promise<WebAssembly.Module> | undefined;

async function compileDuckdb(): Promise<WebAssembly.Module> {
  const path = createRequire(import.meta.url).resolve('@duckdb/duckdb-wasm/dist/duckdb-eh.wasm');
  return WebAssembly.compile(withoutCppExports(await readFile(path)));
}

/** `spawnExecutor` starts a worker whose entry file calls `serveExecutor`. */
export function nodePlatform(spawnExecutor: () => Worker): Platform {
  return {
    cores: availableParallelism(),
    sharedMemory: true,
    compileDuckdb: () => (duckdb ??= compileDuckdb()),
    spawnExecutor(listener) {
      const worker = spawnExecutor();
      worker.once('message', (port: MessagePort) => listener.connected(port));
      worker.on('error', (error) => listener.crashed(error instanceof Error ? error.message : String(error)));
      worker.on('exit', (code) => listener.crashed(`its thread exited with code ${code}`));
      return {
        async terminate() {
          await worker.terminate();
        },
      };
    },
    openStore: openFolderStore,
  };
}

/** Tasks may use a browser's IndexedDB. Node has none, so the first that asks gets one in this thread's memory. */
function provideIndexedDb(): void {
  for (const name of ['indexedDB', 'IDBKeyRange']) {
    if (name in globalThis) continue;
    const get = (): unknown =>
      (createRequire(import.meta.url)('fake-indexeddb') as Record<string, unknown>)[name];
    Object.defineProperty(globalThis, name, { get, configurable: true });
  }
}

/** Makes this worker an executor. Its code is loaded only here, which spares the driver it. */
export function serveExecutor(sources: Readonly<Record<string, RowSource>>, openPython?: OpenPython): void {
  provideIndexedDb();
  void import('../executor/executor').then(({ exposeExecutor }) => {
    const port = exposeExecutor(sources, folderFiles, openPython);
    parentPort?.postMessage(port, [port as unknown as TransferListItem]);
  });
}
