// A backup is an archive of every table and document.
import * as v from 'valibot';
import type { Store } from './store';
import { filesOf, type Snapshot, type StoredCatalog } from './stored-catalog';
import { ARCHIVED_TABLES, ArchiveReader, writeArchive, type ArchiveFormat } from './table-archive';

const BACKUP: ArchiveFormat = {
  kind: 'backup',
  version: 1,
  contents: v.object({ tables: ARCHIVED_TABLES, documents: v.array(v.tuple([v.string(), v.unknown()])) }),
};

export async function backUp(catalog: StoredCatalog, store: Store, signal?: AbortSignal): Promise<Blob> {
  return writeArchive(BACKUP, await catalog.snapshot(), catalog, store, signal);
}

/**
 * Writes the files beside the present ones, and then swaps all records in one transaction. Files keep their ids,
 * by which results and stream checkpoints know their tables. One that is already here is the same file.
 */
export async function restore(
  catalog: StoredCatalog,
  store: Store,
  backup: Blob,
  signal?: AbortSignal,
): Promise<void> {
  const reader = await ArchiveReader.open(BACKUP, backup);
  const contents = await reader.contents<Snapshot>();
  const letGo = catalog.hold(filesOf(contents.tables));
  try {
    // This pins what is held, so that another tab does not sweep the files up as orphans.
    await catalog.commit({});
    const present = new Set(await store.transact('readwrite', (records) => records.keys('files')));
    for await (const { table, index, bytes } of reader.files(contents.tables, signal)) {
      const { fileId } = table.files[index];
      if (!present.has(fileId)) await store.files.write(fileId, bytes);
    }
    await catalog.replace(contents);
  } finally {
    letGo();
  }
}
