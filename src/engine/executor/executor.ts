import { expose, transfer } from 'comlink';
import { addMemoryPressure } from '../batch/garbage';
import { bytesOf } from '../batch/layout';
import type { RowSource } from '../contract/stage';
import { plainBuffersOf } from '../contract/shuffle-blocks';
import { ShuffleGroups } from './memory/shuffle-groups';
import type { FileStore } from '../storage/store';
import { BlockStore } from './memory/block-store';
import { runWithFaults } from './injected-faults';
import { holdLifeLock } from '../contract/life-lock';
import { PendingDatabase } from './duckdb/pending-database';
import type { ExecutorApi, TaskReport } from '../contract/executor-protocol';
import { FileCache } from './memory/file-cache';
import { Relations } from './memory/relations';
import { TaskContext, type ExecutorEnvironment } from './memory/task-context';
import { plannedRunner } from './fragment-runner';
import { pythonSupply, type OpenPython } from './python-supply';
import { runTask } from './task-runner';

/** How much of the stored tables one executor keeps loaded. Its whole heap ends at 4 GB. */
const STORED_FILE_BYTES = 1536 * 2 ** 20;
const LEAST_HANDED_BYTES = 2 ** 16;

/**
 * Starts answering calls, on the port that it returns. Handing that port to the driver tells it that the
 * executor listens, so no call can come too early and be lost.
 */
export function exposeExecutor(
  sources: Readonly<Record<string, RowSource>>,
  openFiles: (address: string) => FileStore,
  openPython?: OpenPython,
): MessagePort {
  const duckdb = new PendingDatabase();
  let environment: ExecutorEnvironment;
  let running: TaskContext | undefined;
  /** The bytes of shared memory that the last task read. */
  let lastRead = 0;

  function drop(keys: readonly string[]): void {
    for (const key of keys) {
      environment.blocks.drop(key);
      environment.relations.drop(key);
      environment.fileCache.drop(key);
      environment.shuffleGroups.drop(key);
    }
  }

  const api: ExecutorApi = {
    start({ executorId, sharedMemory, storeAddress }) {
      const relations = new Relations(duckdb);
      const files = openFiles(storeAddress);
      environment = {
        executorId,
        sharedMemory,
        duckdb,
        relations,
        sources,
        files,
        fileCache: new FileCache(files, relations, STORED_FILE_BYTES),
        blocks: new BlockStore({ executorId, sharedMemory, relations, files }),
        shuffleGroups: new ShuffleGroups(),
      };
    },
    wantsDuckdb: () => duckdb.wanted,
    openDuckdb: (module) => duckdb.open(module),
    ...pythonSupply(openPython),
    async run(request, dropped = []) {
      drop(dropped);
      addMemoryPressure(lastRead);
      running = new TaskContext(environment, request.memory, plannedRunner(request.fragment));
      const report = await runWithFaults(request.faults, running, (task) => runTask(request, task));
      running = undefined;
      lastRead = report.metrics.shuffleSharedRows > 0 ? report.metrics.shuffleReadBytes : 0;
      return transfer(report, ownBuffersOf(report));
    },
    heartbeat: () => undefined,
    holdLifeLock,
    cancel() {
      running?.cancel();
    },
    drop,
    replicate: (replica) => environment.blocks.putReplica(replica, running?.memory.used ?? 0),
  };

  const { port1, port2 } = new MessageChannel();
  expose(api, port1);
  return port2;
}

/** Those that the report can hand over without a copy. Collected columns are fresh, and only large ones repay it. */
function ownBuffersOf({ outcome }: TaskReport): ArrayBuffer[] {
  if (outcome.kind === 'shuffle') return plainBuffersOf(outcome.output);
  const buffers =
    outcome.kind === 'collect' ? outcome.batch.columns.map((column) => bytesOf(column).buffer) : [];
  return buffers.filter((buffer): buffer is ArrayBuffer => buffer.byteLength >= LEAST_HANDED_BYTES);
}
