// The document that is committed together with a stream's state tables.
import type { Json } from '../../core/types';
import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import type { Catalog, TableInfo } from '../../contract/catalog';
import type { BatchOutcome, BatchProgress, Slice, StreamProgress } from './api';

const VERSION = 1;
const BATCHES_KEPT = 60;
const NOTES_KEPT = 20;

export interface Checkpoint<Spec> {
  readonly version: typeof VERSION;
  readonly spec: Spec;
  readonly state: 'running' | 'paused' | 'stopped' | 'finished' | 'failed';
  readonly problem?: string;
  readonly progress: StreamProgress;
  /** Each table and view of the stream, with the `fingerprint` that goes with this position. */
  readonly tables: Readonly<Record<string, string>>;
}

export function firstCheckpoint<Spec>(spec: Spec): Checkpoint<Spec> {
  const none = { count: 0, latest: [] };
  const progress = {
    position: { lines: 0, offset: null },
    batches: [],
    skipped: none,
    gaps: none,
    slides: 0,
  };
  return { version: VERSION, spec, state: 'stopped', progress, tables: {} };
}

export function advanced(
  { batches, skipped, gaps, slides }: StreamProgress,
  slice: Slice,
  outcome: BatchOutcome,
  batch: BatchProgress,
): StreamProgress {
  return {
    position: slice.end,
    batches: [...batches, batch].slice(-BATCHES_KEPT),
    skipped: {
      count: skipped.count + outcome.skipped.count,
      latest: [...skipped.latest, ...outcome.skipped.latest].slice(-NOTES_KEPT),
    },
    gaps: {
      count: gaps.count + slice.gaps.length,
      latest: [...gaps.latest, ...slice.gaps].slice(-NOTES_KEPT),
    },
    slides,
  };
}

export function slid<Spec>(checkpoint: Checkpoint<Spec>): Checkpoint<Spec> {
  return { ...checkpoint, progress: { ...checkpoint.progress, slides: checkpoint.progress.slides + 1 } };
}

/** Files never change, and a write adds its own at the end. */
function fingerprint({ files }: TableInfo): string {
  return `${files.length} ${files.at(-1)?.fileId ?? ''}`;
}

export class CheckpointStore<Spec> {
  readonly #key: string;

  constructor(
    private readonly catalog: Catalog,
    name: string,
  ) {
    this.#key = `streams/${name}`;
  }

  async read(): Promise<Checkpoint<Spec> | undefined> {
    const stored = (await this.catalog.document(this.#key)) as Checkpoint<Spec> | undefined;
    if (stored === undefined || stored.version === VERSION) return stored;
    throw new ShufflebookError(
      'storage',
      reason(
        'NEWER_FORMAT',
        'The stream was stored by a newer Shufflebook (format {version}). Reload to get the newer one.',
        { version: stored.version },
      ),
    );
  }

  /** The one commit that makes a batch count. */
  async commit(checkpoint: Checkpoint<Spec>, put: readonly TableInfo[] = []): Promise<Checkpoint<Spec>> {
    const changed = Object.fromEntries(put.map((table) => [table.name, fingerprint(table)]));
    const next = { ...checkpoint, tables: { ...checkpoint.tables, ...changed } };
    await this.catalog.commit({ put, documents: { [this.#key]: next as unknown as Json } });
    return next;
  }

  /** Counting on from a table that SQL has changed would give wrong answers. */
  table(checkpoint: Checkpoint<Spec>, name: string): TableInfo {
    const table = this.catalog.table(name);
    if (table && fingerprint(table) === checkpoint.tables[name]) return table;
    throw new ShufflebookError(
      'storage',
      reason(
        'STREAM_TABLE_CHANGED',
        "The stream's table {name} was dropped or changed from outside. Reset the stream to begin again.",
        { name },
      ),
    );
  }

  async drop(checkpoint: Checkpoint<Spec>, isOurs: (table: TableInfo) => boolean): Promise<void> {
    const tables = Object.keys(checkpoint.tables).flatMap((name) => this.catalog.table(name) ?? []);
    const drop = tables.filter(isOurs).map(({ name }) => name);
    await this.catalog.commit({ drop, documents: { [this.#key]: undefined } });
  }
}
