// A bundle is an archive of a notebook and some tables. It comes from someone else, and adds to a workspace.
import * as v from 'valibot';
import { decodeBatches } from '../batch/arrow';
import type { TableInfo } from '../contract/catalog';
import { phrase } from '../core/phrase';
import { isTimeZone } from '../core/time';
import { total } from '../core/total';
import { newOwner, type Store } from './store';
import { filesOf, type StoredCatalog } from './stored-catalog';
import { ARCHIVED_TABLES, ArchiveReader, writeArchive, type ArchiveFormat } from './table-archive';

export interface BundleContents {
  /** The notebook's file. */
  readonly notebook: string;
  /** The session time zone of its maker, in which its tables' days were counted. */
  readonly timeZone: string;
  readonly tables: readonly TableInfo[];
}

const BUNDLE: ArchiveFormat = {
  kind: 'bundle',
  version: 1,
  contents: v.object({
    notebook: v.string(),
    timeZone: v.pipe(v.string(), v.check(isTimeZone)),
    tables: v.pipe(
      ARCHIVED_TABLES,
      v.check((tables) => new Set(tables.map(({ name }) => name)).size === tables.length),
      v.everyItem(({ name }) => name === name.toLowerCase()),
    ),
  }),
};

export class Bundles {
  constructor(
    private readonly catalog: StoredCatalog,
    private readonly store: Store,
  ) {}

  write(contents: BundleContents, signal?: AbortSignal): Promise<Blob> {
    return writeArchive(BUNDLE, contents, this.catalog, this.store, signal);
  }

  async read(bundle: Blob): Promise<BundleContents> {
    return (await ArchiveReader.open(BUNDLE, bundle)).contents();
  }

  /**
   * Checks the whole bundle, stores the files of the named tables, and hands those to `commit`. Files get new ids, since
   * the bundle's could be those of stored ones. Any that `commit` puts in no table are deleted.
   */
  async unpack<T>(
    bundle: Blob,
    names: readonly string[],
    commit: (tables: readonly TableInfo[]) => Promise<T>,
    signal?: AbortSignal,
  ): Promise<T> {
    const reader = await ArchiveReader.open(BUNDLE, bundle);
    const { tables } = await reader.contents<BundleContents>();
    const prefix = `${this.store.owner}_bundle_${newOwner()}`;
    const renewed = tables.map((table, t) => ({
      ...table,
      files: table.files.map((file, f) => ({ ...file, fileId: `${prefix}_${t}_${f}` })),
    }));
    const wanted = renewed.filter(({ name }) => names.includes(name));
    const letGo = this.catalog.hold(filesOf(wanted));
    try {
      for await (const { table, index, bytes } of reader.files(renewed, signal)) {
        if (!names.includes(table.name)) continue;
        if (rowsIn(table, bytes) !== table.files[index].rows)
          throw reader.damaged(phrase('the table {name}', { name: table.name }));
        await this.store.files.write(table.files[index].fileId, bytes);
      }
      return await commit(wanted);
    } finally {
      letGo();
    }
  }
}

/** Undefined if the file does not have the table's columns. */
function rowsIn({ schema }: TableInfo, bytes: Uint8Array): number | undefined {
  try {
    const batches = decodeBatches(
      schema.map(({ type }) => type),
      [bytes],
    );
    return total(batches.map(({ length }) => length));
  } catch {
    return undefined;
  }
}
