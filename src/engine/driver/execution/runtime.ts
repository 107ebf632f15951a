import type { Settings } from '../../core/settings/settings';
import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import type { FileReader, FileWriter } from '../../contract/query';
import { EventLog } from '../events/event-log';
import type { EngineEvent } from '../../contract/events';
import { systemTables, type SystemTable } from '../events/system-tables';
import type { Platform } from '../scheduler/platform';
import type { Cluster } from '../scheduler/cluster';
import { WorkerCluster } from '../scheduler/worker-cluster';
import type { Catalog } from '../../contract/catalog';
import type { View } from '../../sql/analyser/context';
import type { Store } from '../../storage/store';
import { StoredCatalog } from '../../storage/stored-catalog';

/** Everything below SQL. */
export interface Runtime {
  readonly cluster: Cluster & Pick<WorkerCluster, 'storageUse'>;
  readonly catalog: Catalog;
  /** The persistent catalog and store. A fork's `catalog` is an overlay on them. */
  readonly stored: { readonly catalog: StoredCatalog; readonly store: Store };
  readonly log: EventLog;
  /** False without cross-origin isolation, when shuffle blocks are copied instead. */
  readonly sharedMemory: boolean;
  /** By the names that follow `system.`. */
  readonly systemTables: ReadonlyMap<string, () => SystemTable>;
  /** The global temporary views, which all sessions share. */
  readonly globalViews: Map<string, View>;
  /** Set by the host. */
  readonly userFiles: { read: FileReader; write: FileWriter };
  close(): Promise<void>;
}

export function systemTablesOver(
  cluster: Runtime['cluster'],
  catalog: Catalog,
  events: () => readonly EngineEvent[],
): Runtime['systemTables'] {
  return systemTables(events, () => cluster.storageUse(catalog.tables()));
}

const noFiles = (): Promise<never> =>
  Promise.reject(
    new ShufflebookError('unsupported', reason('NO_FILE_READER', 'This engine reads and writes no files.')),
  );

/** Settles once the catalog is open. The executors are still booting then, and jobs wait for them. */
export async function startRuntime(platform: Platform, settings: Settings): Promise<Runtime> {
  const store = await platform.openStore();
  const catalog = await StoredCatalog.open(store);
  const log = new EventLog();
  const cluster = new WorkerCluster(settings, platform, store, catalog, log);
  return {
    cluster,
    catalog,
    stored: { catalog, store },
    log,
    sharedMemory: platform.sharedMemory,
    systemTables: systemTablesOver(cluster, catalog, () => log.events()),
    globalViews: new Map(),
    userFiles: { read: noFiles, write: noFiles },
    async close() {
      await cluster.close();
      await catalog.close();
    },
  };
}
