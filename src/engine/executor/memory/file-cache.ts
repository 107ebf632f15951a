// The table files that an executor has loaded, as a page cache would keep them: only the columns that tasks have read.
import { allocateFresh, Arena, type Allocate } from '../../batch/arena';
import { decodeBatches, encodeBatch } from '../../batch/arrow';
import type { Batch, Column } from '../../batch/batch';
import { allocatePooled, MAX_POOLED_BYTES, retainColumns } from '../../batch/column-pool';
import { concatBatches } from '../../batch/concat';
import { gatherColumn } from '../../batch/gather';
import { batchBytes } from '../../batch/layout';
import { isMostlyShared } from '../../batch/shared-batch';
import type { BlockStatus } from '../../contract/executor-protocol';
import { filesOf, type FileInput } from '../../contract/stage';
import { total } from '../../core/total';
import type { DataType } from '../../core/types';
import { ColumnReader } from '../../storage/column-reader';
import type { FileStore } from '../../storage/store';
import { Admission } from './admission';
import { HeldFiles, type Holding } from './held-files';
import type { Relations } from './relations';

/** The memory limit for written files that no task has read yet. */
const UNREAD_BYTES = 512 * 2 ** 20;
/** A file up to this size stays as columns when DuckDB gets its copy. */
const SMALL_BYTES = 8 * 2 ** 20;

export type Rows = { readonly stream: Uint8Array } | { readonly batch: Batch };

/** Counts the files that are read from disk. */
interface Loads {
  partitionLoads: number;
}

type Columns = Map<number, Column>;

export class FileCache {
  readonly #held = new HeldFiles();
  readonly #admission: Admission;
  /** Written files, the oldest first. */
  readonly #unread = new Map<string, { readonly bytes: number; readonly isShared: boolean }>();
  /** Whole files that steps have read, and so will want again. */
  readonly #readAsColumns = new Set<string>();

  constructor(
    private readonly store: FileStore,
    private readonly relations: Relations,
    limit: number,
  ) {
    this.#admission = new Admission(limit);
  }

  keepWritten(fileId: string, types: readonly DataType[], rows: Rows): void {
    const batch = 'batch' in rows ? rows.batch : batchIn(types, rows.stream);
    const bytes = this.#keepWhole(fileId, batch, true);
    this.#unread.set(fileId, { bytes, isShared: isMostlyShared(batch) });
    let excess = total([...this.#unread.values()].map((file) => file.bytes)) - UNREAD_BYTES;
    // A shuffle can use unread rows in shared memory without a copy, so those are evicted last.
    for (const [name, file] of [...this.#unread].sort(([, a], [, b]) => +a.isShared - +b.isShared)) {
      if (excess <= 0) break;
      excess -= file.bytes;
      this.#admission.evict(name);
    }
  }

  /** For a statement that reads them once: nothing is kept, and a file that was only written is evicted. */
  async readOnce(input: FileInput, loads: Loads): Promise<Batch> {
    const columns = await this.#peek(input, wantedOf(input), allocatePooled, loads);
    if (this.#unread.has(input.fileId)) this.#admission.evict(input.fileId);
    return spread(columns);
  }

  /**
   * The batch has only the input's `columns`, each at its place in the table. A column that stays in memory is the same
   * object in every task. Any other lasts for the running one.
   */
  async columns(input: FileInput, loads: Loads): Promise<Batch> {
    const wanted = wantedOf(input);
    this.#markRead(input);
    const found = input.run
      ? await this.#joined(input, wanted, loads)
      : await this.#own(input, wanted, loads);
    if (this.#held.of(input.fileId).holdings.has(input.fileId)) this.#readAsColumns.add(input.fileId);
    const batch = spread(found);
    if (!input.run) this.#held.of(input.fileId).rows = batch.length;
    return batch;
  }

  /** A batch of the wanted columns for each file, which unpacks them anew whenever they are asked for. Nothing is kept. */
  async unpackedInTurn(input: FileInput, wanted: readonly number[], loads: Loads): Promise<Batch[]> {
    const [batches, columns] = [[] as Batch[], ascending(wanted)];
    for (const file of filesOf(input)) {
      loads.partitionLoads++;
      const source = await this.#open(file);
      const unpack =
        source instanceof ColumnReader
          ? await source.fetch(columns, () => allocateFresh)
          : (): Column[] => columns.map((index) => source.columns[index]);
      batches.push({
        length: file.rows,
        get columns() {
          const unpacked = unpack();
          return wanted.map((index) => unpacked[columns.indexOf(index)]);
        },
      });
    }
    return batches;
  }

  /** Sees to it that DuckDB has the input's columns, in the relation with the key that `tableKey` gives. */
  async copyToDuckdb(input: FileInput, loads: Loads): Promise<void> {
    const [name, file] = [tableKey(input), this.#held.of(input.fileId)];
    this.#markRead(input);
    const before = file.holdings.get(name)?.copied ?? [];
    if (wantedOf(input).every((column) => before.includes(column))) return this.#admission.use(name);
    this.#admission.evict(name);
    const copied = ascending([...before, ...wantedOf(input)]);
    const names = copied.map((column) => `c${column}`);
    const [types, size] = [copied.map((column) => input.types[column]), { rows: 0, bytes: 0 }];
    await this.relations.keepTable(name, types, async (insert) => {
      for (const part of filesOf(input)) {
        const arena = new Arena();
        const found = await this.#peek(part, copied, arena.allocateAny, loads);
        const columns = copied.flatMap((column) => found.get(column) ?? []);
        const batch = { length: columns[0].length, columns };
        insert(encodeBatch(batch, names));
        size.rows += batch.length;
        size.bytes += batchBytes(batch);
        arena.release();
      }
      return size;
    });
    if (!input.run) file.rows = size.rows;
    const drop = (): void => this.relations.drop(name);
    this.#hold(input.fileId, name, { bytes: size.bytes, copied }, size.bytes > MAX_POOLED_BYTES, drop);
    const isLarge = copied.length === input.types.length && size.bytes > SMALL_BYTES;
    if (isLarge && !this.#readAsColumns.has(input.fileId)) this.#admission.evict(input.fileId);
  }

  /** Lets go of what there is no room to keep. No statement may be running. */
  endPass(): void {
    this.#admission.endRound();
  }

  /** As `endPass`, and gives the files that were loaded or evicted since the last call. */
  endTask(): Map<string, BlockStatus | undefined> {
    this.endPass();
    return this.#held.takeChanges();
  }

  drop(key: string): void {
    for (const name of this.#held.namesUnder(key)) this.#admission.evict(name);
  }

  #markRead(input: FileInput): void {
    for (const { fileId } of filesOf(input)) this.#unread.delete(fileId);
    this.#held.of(input.fileId).bucket ??= input.bucket;
  }

  async #own(input: FileInput, wanted: readonly number[], loads: Loads): Promise<Columns> {
    const found = this.#inMemory(input, wanted);
    const missing = wanted.filter((column) => !found.has(column));
    if (missing.length === 0) return found;
    loads.partitionLoads++;
    const source = await this.#open(input);
    if (!(source instanceof ColumnReader)) {
      this.#keepWhole(input.fileId, source, false);
      return new Map(source.columns.entries());
    }
    const holdings = this.#reserve(input, missing, (column) => source.bytesOf(column));
    const read = await source.read(missing, (i) => (holdings.get(i)?.stays ? allocateFresh : allocatePooled));
    for (const [i, column] of missing.entries()) {
      holdings.get(column)?.fill(read[i]);
      found.set(column, read[i]);
    }
    return found;
  }

  /** A sorted run's columns, each in one piece. They are made one by one, so only one is ever held twice. */
  async #joined(input: FileInput, wanted: readonly number[], loads: Loads): Promise<Columns> {
    const found = this.#inMemory(input, wanted);
    const missing = wanted.filter((column) => !found.has(column));
    if (missing.length === 0) return found;
    const parts = filesOf(input);
    const holdings = this.#reserve(input, missing, (column) =>
      total((input.run ?? []).map(({ columnBytes }) => columnBytes[column])),
    );
    const partLoads = parts.map(() => ({ partitionLoads: 0 }));
    for (const index of missing) {
      const [arena, ranges] = [new Arena(), []] as [Arena, { column: Column; start: 0; end: number }[]];
      for (const [i, part] of parts.entries()) {
        const column = spread(await this.#peek(part, [index], arena.allocateAny, partLoads[i])).columns[
          index
        ];
        ranges.push({ column, start: 0, end: column.length });
      }
      const holding = holdings.get(index);
      const column = gatherColumn(
        input.types[index],
        ranges,
        holding?.stays ? allocateFresh : allocatePooled,
      );
      arena.release();
      holding?.fill(column);
      found.set(index, column);
    }
    loads.partitionLoads += partLoads.filter((part) => part.partitionLoads > 0).length;
    return found;
  }

  /** One file's columns, from memory or else from disk. None is added to the cache. */
  async #peek(
    input: FileInput,
    wanted: readonly number[],
    allocate: Allocate,
    loads: Loads,
  ): Promise<Columns> {
    const found = this.#inMemory(input, wanted);
    const missing = wanted.filter((column) => !found.has(column));
    if (missing.length === 0) return found;
    loads.partitionLoads++;
    const source = await this.#open(input);
    if (!(source instanceof ColumnReader)) return new Map(source.columns.entries());
    const read = await source.read(missing, () => allocate);
    missing.forEach((column, i) => found.set(column, read[i]));
    return found;
  }

  #inMemory(input: FileInput, wanted: readonly number[]): Columns {
    const [{ holdings }, id] = [this.#held.of(input.fileId), idOf(input)];
    const found: Columns = new Map();
    for (const index of wanted) {
      const name = holdings.has(id) ? id : `${id}/${index}`;
      const column = holdings.get(name)?.columns?.get(index);
      if (!column) continue;
      this.#admission.use(name);
      found.set(index, column);
    }
    return found;
  }

  /** A small file is read whole. */
  async #open({ fileId, types }: FileInput): Promise<ColumnReader | Batch> {
    const file = this.#held.of(fileId);
    if (file.reader) return file.reader;
    const stored = await this.store.open(fileId);
    if (stored instanceof Uint8Array) return batchIn(types, stored);
    file.reader = await ColumnReader.open(stored, types);
    return file.reader ?? batchIn(types, await this.store.read(fileId));
  }

  /** Makes room before the columns are read. Those that may not stay are read into the pool, if it can take them. */
  #reserve(
    input: FileInput,
    columns: readonly number[],
    bytesOf: (column: number) => number,
  ): Map<number, { readonly stays: boolean; fill(column: Column): void }> {
    const insists = total(columns.map(bytesOf)) > MAX_POOLED_BYTES;
    return new Map(
      columns.map((index) => {
        const holding: Holding = { bytes: bytesOf(index) };
        const stays = this.#hold(input.fileId, `${idOf(input)}/${index}`, holding, insists);
        return [index, { stays, fill: (column) => void (holding.columns = new Map([[index, column]])) }];
      }),
    );
  }

  /** Gives its size. */
  #keepWhole(fileId: string, batch: Batch, insists: boolean): number {
    const [bytes, release] = [batchBytes(batch), retainColumns([batch])];
    this.#hold(fileId, fileId, { bytes, columns: new Map(batch.columns.entries()) }, insists, () => {
      release();
      this.#unread.delete(fileId);
      this.#readAsColumns.delete(fileId);
    });
    this.#held.of(fileId).rows = batch.length;
    return bytes;
  }

  #hold(fileId: string, name: string, holding: Holding, insists: boolean, release?: () => void): boolean {
    // A read that failed may have left an empty one.
    this.#admission.evict(name);
    this.#held.of(fileId).holdings.set(name, holding);
    const evict = (): void => {
      this.#held.of(fileId).holdings.delete(name);
      release?.();
    };
    return this.#admission.add(name, holding.bytes, evict, insists);
  }
}

/** The key in `Relations` of DuckDB's copy. */
export function tableKey(input: FileInput): string {
  return `table of ${idOf(input)}`;
}

/** What is held of a sorted run counts as its first file's. */
function idOf({ fileId, run }: FileInput): string {
  return run ? run.map((file) => file.fileId).join('+') : fileId;
}

function wantedOf({ columns, types }: FileInput): number[] {
  return ascending(columns ?? [...types.keys()]);
}

function ascending(columns: readonly number[]): number[] {
  return [...new Set(columns)].sort((a, b) => a - b);
}

function spread(found: Columns): Batch {
  const columns: Column[] = [];
  for (const [index, column] of found) columns[index] = column;
  return { length: columns[columns.length - 1].length, columns };
}

function batchIn(types: readonly DataType[], stream: Uint8Array): Batch {
  const batches = decodeBatches(types, [stream]);
  return batches.length === 1 ? batches[0] : concatBatches(types, batches);
}
