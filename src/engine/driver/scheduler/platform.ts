import type { Store } from '../../storage/store';

/** All that the driver needs and that differs between a browser and Node. */
export interface Platform {
  readonly cores: number;
  /** Whether workers can be handed a SharedArrayBuffer. */
  readonly sharedMemory: boolean;
  /** Whether the first jobs should start without DuckDB. The first task that needs it then waits for it. */
  readonly duckdbCanWait?: boolean;
  compileDuckdb(): Promise<WebAssembly.Module>;
  /** For executors that cannot fetch Python themselves. They hand this to their host's `OpenPython`. */
  pythonFiles?(): Promise<unknown>;
  spawnExecutor(listener: WorkerListener): WorkerHandle;
  openStore(): Promise<Store>;
}

export interface WorkerListener {
  /** The worker has loaded, and answers calls on this port. */
  connected(port: MessagePort): void;
  crashed(reason: string): void;
}

export interface WorkerHandle {
  terminate(): Promise<void>;
}
