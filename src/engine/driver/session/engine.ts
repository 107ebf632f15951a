import { Settings } from '../../core/settings/settings';
import { decodeBatches } from '../../batch/arrow';
import type { Batch } from '../../batch/batch';
import type { Schema } from '../../core/types';
import type { EventLog } from '../events/event-log';
import type { EngineEvent } from '../../contract/events';
import type { Platform } from '../scheduler/platform';
import { startRuntime, systemTablesOver, type Runtime } from '../execution/runtime';
import type { Session } from './api';
import { SqlSession } from './sql-session';
import { ScratchCatalog } from '../../storage/scratch-catalog';
import { backUp, restore } from '../../storage/backup';
import type { Catalog, TableFile } from '../../contract/catalog';
import type { FileReader, FileWriter } from '../../contract/query';
import { Bundles } from '../../storage/bundle';

export interface Engine {
  readonly session: Session;
  /** The engine that `newSession` made this one from, or else itself. Tasks and imports take turns there. */
  readonly root: Engine;
  readonly catalog: Catalog;
  readonly log: EventLog;
  /** The executors wanted, each with one core. */
  readonly cores: number;
  /** False without cross-origin isolation, when shuffle blocks are copied instead. */
  readonly sharedMemory: boolean;
  /** Whether the tables outlive the engine. */
  readonly lasting: boolean;
  /** The rows of a table's file, without a job. */
  readFile(schema: Schema, file: TableFile): Promise<Batch[]>;
  /** Sets what `spark.read`, `textFile` and LOAD DATA read with, in every session. */
  readFilesWith(reader: FileReader): void;
  /** The same for `df.write` and `saveAsTextFile`. */
  writeFilesWith(writer: FileWriter): void;
  backUp(signal?: AbortSignal): Promise<Blob>;
  /** Replaces every table and document, or none. */
  restore(backup: Blob, signal?: AbortSignal): Promise<void>;
  readonly bundles: Bundles;
  /** Terminates an executor's worker, even in the middle of a job. Another takes its place. */
  killExecutor(executorId: number): void;
  /** Sets `spark.executor.instances`, even in the middle of a job. */
  resize(executors: number): void;
  /**
   * An engine on the same executors and event log, with copies of the settings, tables, temporary views and
   * functions, and with nothing cached. Nothing that it changes is stored, and closing it frees only its own.
   * Its system tables show only `events`, if that is given.
   */
  fork(events?: () => readonly EngineEvent[]): Engine;
  /** As `fork`, but on the very same tables, so that what it writes is stored. */
  newSession(): Engine;
  close(): Promise<void>;
}

export async function createEngine(
  platform: Platform,
  conf: Readonly<Record<string, string>> = {},
): Promise<Engine> {
  const settings = new Settings(conf);
  const engine = engineOver(await startRuntime(platform, settings), settings);
  await engine.session.migrateViews();
  return engine;
}

type Exclusively = <T>(change: () => Promise<T>) => Promise<T>;

function oneAtATime(): Exclusively {
  let lastChange: Promise<unknown> = Promise.resolve();
  return (change) => {
    const result = lastChange.then(change);
    lastChange = result.catch(() => undefined);
    return result;
  };
}

function engineOver(runtime: Runtime, settings: Settings, exclusively = oneAtATime(), root?: Engine): Engine {
  const { catalog: stored, store } = runtime.stored;
  const session = new SqlSession({ runtime, exclusively }, settings);
  function inheriting(child: Engine): Engine {
    child.session.follow(child.session.definitions(), session.definitions());
    return child;
  }
  const engine: Engine = {
    session,
    get root(): Engine {
      return root ?? engine;
    },
    catalog: runtime.catalog,
    log: runtime.log,
    get cores(): number {
      return runtime.cluster.cores;
    },
    sharedMemory: runtime.sharedMemory,
    lasting: store.lasting,
    readFile: async (schema, { fileId }) =>
      decodeBatches(
        schema.map(({ type }) => type),
        [await store.files.read(fileId)],
      ),
    readFilesWith: (reader) => void (runtime.userFiles.read = reader),
    writeFilesWith: (writer) => void (runtime.userFiles.write = writer),
    backUp: (signal) => backUp(stored, store, signal),
    restore: (backup, signal) =>
      exclusively(() => restore(stored, store, backup, signal).then(() => session.migrateViews())),
    bundles: new Bundles(stored, store),
    killExecutor: (executorId) => runtime.cluster.killExecutor(executorId),
    resize(executors): void {
      settings.set('spark.executor.instances', String(executors));
      runtime.cluster.resize(settings.get('spark.executor.instances'));
    },
    fork(events = () => runtime.log.events()): Engine {
      const catalog = new ScratchCatalog(runtime.catalog);
      async function close(): Promise<void> {
        fork.session.close();
        catalog.close();
      }
      const systemTables = systemTablesOver(runtime.cluster, catalog, events);
      const globalViews = new Map(runtime.globalViews);
      const fork = engineOver({ ...runtime, catalog, systemTables, globalViews, close }, settings.copy());
      return inheriting(fork);
    },
    newSession(): Engine {
      const close = async (): Promise<void> => child.session.close();
      const child = engineOver({ ...runtime, close }, settings.copy(), exclusively, engine.root);
      return inheriting(child);
    },
    close: () => runtime.close(),
  };
  return engine;
}
