import { memoryRegions } from '../../core/settings/memory-regions';
import type { Settings } from '../../core/settings/settings';
import type { MemoryPlan, Replica, TaskOutput } from '../../contract/executor-protocol';
import { totalBytes } from '../../contract/shuffle-blocks';
import { chooseWriter } from './writer-choice';
import { levelTraits } from '../../contract/storage-level';
import type { BlockTracker, TrackedShuffle } from './block-tracker';
import type { AttemptEnd, ExecutorHandle } from './executor-handle';

export interface MemoryServices {
  readonly tracker: BlockTracker;
  readonly sharedMemory: boolean;
  readonly fileOwner: string;
  executors(): readonly ExecutorHandle[];
  discardFiles(prefix: string): void;
}

/** The driver's part in memory: the budget for shuffle output, scratch files, replicas and bloated workers. */
export class ClusterMemory {
  /** By task id: the bytes of the shuffle budget that running map tasks have reserved. */
  readonly #reservations = new Map<number, { readonly bytes: number }>();
  readonly #heaps = new WeakMap<ExecutorHandle, number>();
  readonly #replications = new Set<Promise<void>>();

  constructor(private readonly services: MemoryServices) {}

  shuffleOutput({ shuffleId, layout }: TrackedShuffle, settings: Settings): TaskOutput {
    const writer = chooseWriter(layout, settings, this.services.sharedMemory);
    const writerForObjects =
      layout.relocatable === 'if-primitive'
        ? chooseWriter({ ...layout, relocatable: false }, settings, this.services.sharedMemory)
        : undefined;
    return { kind: 'shuffle', layout, shuffleId, writer, writerForObjects };
  }

  planFor(taskId: number, output: TaskOutput, stage: string, settings: Settings): MemoryPlan {
    return {
      regions: memoryRegions(settings),
      fileBuffer: settings.get('spark.shuffle.file.buffer'),
      maxSizeInFlight: settings.get('spark.reducer.maxSizeInFlight'),
      outputRoom: output.kind === 'shuffle' ? this.#reserveOutputMemory(taskId, settings) : 0,
      taskFiles: this.#taskFiles(taskId),
      executorFiles: this.#executorFiles(),
      stage,
    };
  }

  attemptEnded(taskId: number, executor: ExecutorHandle, end: AttemptEnd, committed: boolean): void {
    this.#reservations.delete(taskId);
    const report = end.kind === 'reported' ? end.report : undefined;
    if (!committed && report?.metrics.spillBytes !== 0) this.services.discardFiles(this.#taskFiles(taskId));
    if (report) this.#heaps.set(executor, report.metrics.heapBytes);
    for (const replica of report?.replicas ?? []) this.#replicate(replica);
  }

  executorLost(executorId: number): void {
    this.services.discardFiles(`${this.#executorFiles()}${executorId}_`);
  }

  /** Settles once the replicas that are on their way have arrived. */
  async replicated(): Promise<void> {
    await Promise.all(this.#replications);
  }

  /** A WebAssembly heap never shrinks, so only a new worker gives its memory back. */
  replaceBloated(settings: Settings): void {
    for (const executor of this.services.executors()) {
      const heap = this.#heaps.get(executor) ?? 0;
      const stored = totalBytes([...executor.heldBlocks.values()].filter(({ location }) => !location));
      if (executor.free && heap - stored > settings.get('shufflebook.executor.maxIdleHeap')) {
        executor.remove('killed', `its heap had grown to ${Math.round(heap / 2 ** 20)} MiB`);
      }
    }
  }

  /** Each executor may fill an equal share of what is left, so that together they stay within the budget. */
  #reserveOutputMemory(taskId: number, settings: Settings): number {
    const { tracker, executors } = this.services;
    const left = settings.get('shufflebook.shuffle.memoryBudget') - tracker.memoryBytes;
    const unreserved = left - totalBytes([...this.#reservations.values()]);
    const bytes = Math.max(0, Math.min(unreserved, Math.floor(left / executors().length)));
    this.#reservations.set(taskId, { bytes });
    return bytes;
  }

  #replicate(replica: Replica): void {
    const alive = this.services.executors().filter(({ record }) => record.status === 'alive');
    const others = alive
      .filter(({ heldBlocks }) => !heldBlocks.has(replica.key))
      .sort((a, b) => a.heldBlocks.size - b.heldBlocks.size);
    const wanted = levelTraits(replica.level).copies - (alive.length - others.length);
    for (const executor of others.slice(0, Math.max(0, wanted))) {
      const copy = executor.replicate(replica).finally(() => this.#replications.delete(copy));
      this.#replications.add(copy);
    }
  }

  #taskFiles(taskId: number): string {
    return `${this.services.fileOwner}_t${taskId}_`;
  }

  #executorFiles(): string {
    return `${this.services.fileOwner}_e`;
  }
}
