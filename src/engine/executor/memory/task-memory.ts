import type { Batch } from '../../batch/batch';
import { concatBatches } from '../../batch/concat';
import type { DataType } from '../../core/types';
import { total } from '../../core/total';
import { packBatch, unpackBatch } from '../../batch/block';
import { readScratch } from './scratch';
import type { TaskContext } from './task-context';

export interface Spill {
  read(): Promise<Batch>;
}

/** One task's execution memory, and the files that it spills to. An executor runs one task, so it has all there is. */
export class TaskMemory {
  used = 0;
  /** Makes the shuffle writer spill, which frees its memory. */
  spillOutput?: () => Promise<void>;
  readonly #spills: string[] = [];
  #files = 0;

  constructor(private readonly task: TaskContext) {}

  /** What is free, and what can be evicted before storage is down to its protected region. */
  available(): number {
    return Math.max(0, this.#free() + this.#reclaimable());
  }

  /** All or nothing. A caller that is refused should spill. */
  async acquire(bytes: number): Promise<boolean> {
    if (bytes > this.#free() && bytes > this.available()) return false;
    await this.take(bytes);
    return true;
  }

  /** Acquires memory for what cannot spill. It spills the shuffle output and evicts blocks, and may still exceed the limit. */
  async take(bytes: number): Promise<void> {
    const { environment, metrics } = this.task;
    if (bytes > this.#free() && bytes > this.available()) await this.spillOutput?.();
    const short = bytes - this.#free();
    if (short > 0) await environment.blocks.evict(Math.min(short, this.#reclaimable()), 'on-heap', this.task);
    this.used += bytes;
    metrics.peakExecutionMemory = Math.max(metrics.peakExecutionMemory, this.used);
  }

  release(bytes: number): void {
    this.used -= bytes;
  }

  async spill(types: readonly DataType[], batches: readonly Batch[]): Promise<Spill> {
    const fileId = this.newFileId();
    const bytes = new Uint8Array(packBatch(concatBatches(types, batches), false));
    const size = await this.writeSpill(fileId, [bytes], 'temporary');
    const { files } = this.task.environment;
    return { read: async () => unpackBatch(types, await readScratch(files, fileId, 0, size)) };
  }

  newFileId(): string {
    return `${this.task.plan.taskFiles}${this.#files++}`;
  }

  /** Gives the file's size. A temporary file is deleted when the task ends, and an output file by the driver. */
  async writeSpill(
    fileId: string,
    parts: readonly Uint8Array[],
    use: 'temporary' | 'output',
  ): Promise<number> {
    if (use === 'temporary') this.#spills.push(fileId);
    await this.task.environment.files.writeScratch(fileId, parts);
    const size = total(parts.map((part) => part.length));
    this.task.metrics.spillBytes += size;
    return size;
  }

  /** A file that cannot be deleted now is swept at the next start. */
  async close(): Promise<void> {
    const { files } = this.task.environment;
    await Promise.allSettled(this.#spills.splice(0).map((fileId) => files.delete(fileId)));
  }

  #free(): number {
    return this.task.plan.regions.unified - this.used - this.task.environment.blocks.used['on-heap'];
  }

  #reclaimable(): number {
    const { blocks } = this.task.environment;
    const borrowed = blocks.used['on-heap'] - this.task.plan.regions.storage;
    return borrowed > 0 ? Math.min(borrowed, blocks.evictableBytes('on-heap')) : 0;
  }
}
