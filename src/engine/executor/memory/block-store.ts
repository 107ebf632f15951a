import type { MemoryRegions } from '../../core/settings/memory-regions';
import type { Batch } from '../../batch/batch';
import { totalBytes } from '../../contract/shuffle-blocks';
import { levelTraits, type MemoryMode } from '../../contract/storage-level';
import {
  batchesOf,
  packContent,
  sizeOf,
  type BlockContent,
  type BlockForm,
  type BlockHost,
  type HeldBlock,
} from './block-forms';
import { broadcastTooLarge } from './memory-errors';
import {
  parseBlockKey,
  type Replica,
  type BlockStatus,
  type ResolvedCache,
} from '../../contract/executor-protocol';
import type { TaskContext } from './task-context';

interface Entry extends HeldBlock {
  /** Absent on disk. */
  readonly mode?: MemoryMode;
  /** Whether eviction moves it to disk, rather than dropping it. */
  readonly toDisk: boolean;
}

export type BlockData =
  | { readonly kind: 'objects'; readonly value: unknown }
  | { readonly kind: 'batches'; readonly batches: readonly Batch[] };

/** An executor's storage memory and disk: its cached partitions and broadcasts. */
export class BlockStore {
  readonly used: Record<MemoryMode, number> = { 'on-heap': 0, 'off-heap': 0 };
  /** Least recently used first. */
  readonly #entries = new Map<string, Entry>();
  readonly #replicas: Replica[] = [];
  /** Relations that last for one task, for blocks that are stored in another form or not at all. */
  readonly #temporaryRelations: string[] = [];
  #pinned: ReadonlySet<string> = new Set();
  #changes = new Map<string, BlockStatus | undefined>();
  #files = 0;

  constructor(private readonly host: BlockHost) {}

  has(key: string): boolean {
    return this.#entries.has(key);
  }

  /** Pins what the task reads, and evicts what its session's settings leave no room for. */
  async beginTask(keys: readonly string[], task: TaskContext): Promise<void> {
    this.#pinned = new Set(keys);
    for (const mode of ['on-heap', 'off-heap'] as const) {
      await this.evict(this.#shortfall(0, mode, task.plan.regions, 0), mode, task);
    }
  }

  /** Caches a partition that was just computed, if its storage level and the free memory allow. */
  async put({ key, level }: ResolvedCache, content: BlockContent, task: TaskContext): Promise<void> {
    const { memory: mode, disk, deserialized, copies } = levelTraits(level);
    const { regions, executorFiles } = task.plan;
    const size = sizeOf(content);
    const common = { key, types: content.types, rows: size.rows, toDisk: disk };
    let packed: ArrayBufferLike | undefined;
    const pack = (): ArrayBufferLike =>
      (packed ??= packContent(content, mode === 'off-heap' && this.host.sharedMemory));
    task.metrics.partitionsComputed++;
    const bytes = deserialized || !mode ? size.bytes : pack().byteLength;
    if (mode && (await this.#makeRoom(key, bytes, mode, task))) {
      const form = deserialized
        ? this.#storeDeserialized(key, content)
        : { kind: 'serialized' as const, buffer: pack() };
      this.#add({ ...common, bytes, mode, form });
    } else if (disk) this.#add({ ...common, ...(await this.#write(pack(), executorFiles)) });
    else return;
    if (copies > 1) this.#replicas.push({ ...common, level, buffer: pack(), regions, executorFiles });
  }

  /** The driver has the rows, so an evicted broadcast is simply sent again. */
  async putBroadcast(key: string, content: BlockContent, task: TaskContext): Promise<void> {
    const { rows, bytes } = sizeOf(content);
    if (!(await this.#makeRoom(key, bytes, 'on-heap', task))) throw broadcastTooLarge(task, bytes);
    const common = { key, rows, bytes, mode: 'on-heap', toDisk: false } as const;
    this.#add({ ...common, types: content.types, form: this.#storeDeserialized(key, content) });
  }

  /** A replica evicts nothing, since a task that is already scheduled here may expect any block. */
  async putReplica(replica: Replica, executionBytes: number): Promise<BlockStatus | undefined> {
    const { key, types, rows, buffer, level, regions } = replica;
    const { memory: mode, disk } = levelTraits(level);
    const common = { key, types, rows, toDisk: disk };
    if (this.has(key) || this.#pinned.has(key)) return undefined;
    if (mode && this.#shortfall(buffer.byteLength, mode, regions, executionBytes) <= 0) {
      return this.#add({ ...common, bytes: buffer.byteLength, mode, form: { kind: 'serialized', buffer } });
    }
    if (!disk) return undefined;
    const written = await this.#write(buffer, replica.executorFiles);
    if (!this.has(key) && !this.#pinned.has(key)) return this.#add({ ...common, ...written });
    this.#delete(written.form);
    return undefined;
  }

  async read(key: string, task: TaskContext): Promise<BlockData> {
    const entry = this.#use(key, task);
    return entry.form.kind === 'objects'
      ? { kind: 'objects', value: entry.form.objects.value }
      : { kind: 'batches', batches: await batchesOf(entry, this.host) };
  }

  /** Makes a block readable as a relation until the task ends. `computed` is its content, if that is at hand. */
  async exposeAsRelation(
    key: string,
    task: TaskContext,
    computed?: BlockContent & { batches: readonly Batch[] },
  ): Promise<void> {
    let content = computed;
    if (!content) {
      const entry = this.#use(key, task);
      if (this.host.relations.has(key)) return;
      content = { types: entry.types, batches: await batchesOf(entry, this.host) };
    }
    if (this.host.relations.has(key)) return;
    this.host.relations.keep(key, content);
    this.#temporaryRelations.push(key);
  }

  evictableBytes(mode: MemoryMode): number {
    return totalBytes(this.#victims(mode));
  }

  /** Evicts blocks in LRU order until this much is freed. It spares the blocks of the same cache as `incomingKey`. */
  async evict(bytes: number, mode: MemoryMode, task: TaskContext, incomingKey?: string): Promise<void> {
    if (bytes <= 0) return;
    let freed = 0;
    for (const victim of this.#victims(mode, incomingKey)) {
      if (freed >= bytes) return;
      const { key, types, rows, toDisk } = victim;
      const packed = toDisk && packContent({ types, batches: await batchesOf(victim, this.host) }, false);
      const written = packed && (await this.#write(packed, task.plan.executorFiles));
      this.drop(key);
      this.#changes.set(key, undefined);
      if (written) this.#add({ key, types, rows, toDisk, ...written });
      task.metrics.evictions++;
      freed += victim.bytes;
    }
  }

  drop(key: string): void {
    const entry = this.#entries.get(key);
    if (!entry) return;
    this.#entries.delete(key);
    this.#changes.delete(key);
    if (entry.mode) this.used[entry.mode] -= entry.bytes;
    this.host.relations.drop(key);
    this.#delete(entry.form);
  }

  /** Unpins the task's blocks, and gives those that were added, moved or evicted since the last call. */
  endTask(): Map<string, BlockStatus | undefined> {
    for (const key of this.#temporaryRelations.splice(0)) this.host.relations.drop(key);
    this.#pinned = new Set();
    const changes = this.#changes;
    this.#changes = new Map();
    return changes;
  }

  takeReplicas(): Replica[] {
    return this.#replicas.splice(0);
  }

  /**
   * As in Spark, storage evicts neither execution memory nor blocks of the same cache. It evicts only if that frees
   * enough.
   */
  async #makeRoom(key: string, bytes: number, mode: MemoryMode, task: TaskContext): Promise<boolean> {
    const shortfall = this.#shortfall(bytes, mode, task.plan.regions, task.memory.used);
    if (shortfall > 0 && shortfall > totalBytes(this.#victims(mode, key))) return false;
    await this.evict(shortfall, mode, task, key);
    return true;
  }

  #shortfall(bytes: number, mode: MemoryMode, regions: MemoryRegions, executionBytes: number): number {
    return (
      this.used[mode] + bytes - (mode === 'on-heap' ? regions.unified - executionBytes : regions.offHeap)
    );
  }

  #victims(mode: MemoryMode, incomingKey?: string): Entry[] {
    const ownerOf = (key: string): string => Object.values(parseBlockKey(key)).join();
    return [...this.#entries.values()].filter(
      ({ key, mode: own }) =>
        own === mode && !this.#pinned.has(key) && (!incomingKey || ownerOf(key) !== ownerOf(incomingKey)),
    );
  }

  #use(key: string, { metrics }: TaskContext): Entry {
    const entry = this.#entries.get(key);
    if (!entry) throw new Error(`The executor does not hold ${key}.`);
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    if (parseBlockKey(key).kind === 'cache') {
      metrics.inputRows += entry.rows;
      metrics.inputBytes += entry.bytes;
      if (entry.form.kind === 'disk') metrics.partitionLoads++;
    }
    return entry;
  }

  #storeDeserialized(key: string, content: BlockContent): BlockForm {
    if ('objects' in content) return { kind: 'objects', objects: content.objects };
    this.host.relations.keep(key, content);
    return { kind: 'table' };
  }

  #add(entry: Entry): BlockStatus {
    const { key, rows, bytes, mode } = entry;
    this.drop(key);
    this.#entries.set(key, entry);
    if (mode) this.used[mode] += bytes;
    const shared = mode === 'off-heap' && this.host.sharedMemory;
    const size: BlockStatus = {
      rows,
      bytes,
      location: shared ? 'shared memory' : mode ? undefined : 'disk',
    };
    this.#changes.set(key, size);
    return size;
  }

  async #write(buffer: ArrayBufferLike, prefix: string): Promise<{ form: BlockForm; bytes: number }> {
    const fileId = `${prefix}${this.host.executorId}_${this.#files++}`;
    const bytes = new Uint8Array(buffer);
    // IndexedDB refuses shared memory.
    await this.host.files.writeScratch(fileId, [buffer instanceof ArrayBuffer ? bytes : bytes.slice()]);
    return { form: { kind: 'disk', fileId }, bytes: bytes.length };
  }

  /** A file that cannot be deleted now is swept at the next start. */
  #delete(form: BlockForm): void {
    if (form.kind === 'disk') void this.host.files.delete(form.fileId).catch(() => undefined);
  }
}
