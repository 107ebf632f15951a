import { addMemoryPressure } from '../../batch/garbage';
import type { MapOutput } from '../../contract/shuffle-blocks';
import { total } from '../../core/total';
import type { StorageLevel } from '../../contract/storage-level';
import { inputsOf } from './inputs';
import type { CachedInput, ShuffleLayout, StageSpec, TaskFragment } from '../../contract/stage';

const RERUN_IN_DUCKDB = 'Its first attempt ran in DuckDB, and a rerun must give the rows in the same order.';

export interface TrackedShuffle {
  readonly shuffleId: number;
  /** The stage that first wrote it. */
  readonly stageId: number;
  readonly stage: StageSpec & { readonly tasks: TaskFragment[] };
  readonly layout: ShuffleLayout;
  /** By map. Undefined where the output is still to come, or was lost. */
  readonly outputs: ((MapOutput & { readonly owner: number }) | undefined)[];
  /** Of the map outputs on disk. A lost output's files stay until the shuffle is freed: a reducer may be reading them. */
  readonly filePrefixes: string[];
}

export interface TrackedCache {
  readonly name: string;
  readonly level: StorageLevel;
  partitions?: number;
}

interface RefCounted<T> {
  readonly value: T;
  refCount: number;
  forget(): void;
}

/**
 * The driver's record of shuffles, broadcasts and caches. For shuffles it is Spark's MapOutputTracker: it knows which
 * executor holds each map output. Shuffles and broadcasts are reference-counted by the stages that may run again, so
 * that lost blocks can be recomputed from their lineage even after their inputs were released.
 */
export class BlockTracker {
  readonly #shuffles = new Map<number, RefCounted<TrackedShuffle>>();
  readonly #broadcasts = new Map<number, RefCounted<ArrayBufferLike>>();
  /** The caches that have not been released. A cache's partition count comes with the first stage that reads it. */
  readonly caches = new Map<number, TrackedCache>();
  #nextShuffleId = 0;
  #nextBroadcastId = 0;

  /** `freed` is called whenever a shuffle's blocks are freed. */
  constructor(private readonly freed: (shuffleId: number, filePrefixes: readonly string[]) => void) {}

  /** The memory that all map outputs take up. */
  get memoryBytes(): number {
    return total(this.shuffles.flatMap(({ outputs }) => outputs.map((output) => output?.memoryBytes ?? 0)));
  }

  get shuffles(): TrackedShuffle[] {
    return [...this.#shuffles.values()].map(({ value }) => value);
  }

  shuffle(shuffleId: number): TrackedShuffle {
    return found(this.#shuffles, shuffleId, 'Shuffle').value;
  }

  broadcast(broadcastId: number): ArrayBufferLike {
    return found(this.#broadcasts, broadcastId, 'Broadcast').value;
  }

  addShuffle(
    stageId: number,
    stage: StageSpec,
    layout: ShuffleLayout,
  ): { shuffle: TrackedShuffle; release(): void } {
    const releaseInputs = this.retainInputs(stage);
    const shuffleId = this.#nextShuffleId++;
    const shuffle: TrackedShuffle = {
      shuffleId,
      stageId,
      stage: { ...stage, tasks: [...stage.tasks] },
      filePrefixes: [],
      layout,
      outputs: stage.tasks.map(() => undefined),
    };
    const free = (): void => {
      const bytes = total(shuffle.outputs.map((output) => output?.memoryBytes ?? 0));
      shuffle.outputs.fill(undefined);
      addMemoryPressure(bytes);
      this.freed(shuffleId, shuffle.filePrefixes.splice(0));
    };
    const forget = (): void => {
      free();
      this.#shuffles.delete(shuffleId);
      releaseInputs();
    };
    const counted = { value: shuffle, refCount: 0, forget };
    this.#shuffles.set(shuffleId, counted);
    const releaseRef = retain([counted]);
    const release = (): void => {
      free();
      releaseRef();
    };
    return { shuffle, release };
  }

  registerMapOutput(
    { outputs, filePrefixes, stage }: TrackedShuffle,
    map: number,
    output: MapOutput,
    owner: number,
  ): void {
    outputs[map] = { ...output, owner };
    if (output.diskBytes > 0) filePrefixes.push(output.filePrefix);
    const task = stage.tasks[map];
    if (!('sql' in task)) return;
    // A rerun must give its rows in the same order.
    stage.tasks[map] = {
      ...task,
      division: task.division && { ...task.division, limit: output.inputLimit },
      columnar: output.ranSteps ? task.columnar : undefined,
      repeatsSteps: output.ranSteps,
      whyNotColumnar: task.columnar && !output.ranSteps ? RERUN_IN_DUCKDB : task.whyNotColumnar,
    };
  }

  /** `forgotten` is called when nothing can need the rows any more. */
  addBroadcast(
    packed: ArrayBufferLike,
    forgotten: (broadcastId: number) => void,
  ): { broadcastId: number; release(): void } {
    const broadcastId = this.#nextBroadcastId++;
    const forget = (): void => {
      this.#broadcasts.delete(broadcastId);
      forgotten(broadcastId);
    };
    const counted = { value: packed, refCount: 0, forget };
    this.#broadcasts.set(broadcastId, counted);
    return { broadcastId, release: retain([counted]) };
  }

  /** Keeps what a stage reads, until the function that it returns is called. */
  retainInputs(stage: StageSpec): () => void {
    const inputs = stage.tasks.flatMap(inputsOf).map((input) => {
      if (input.kind === 'cached') this.#noteSize(input);
      if (input.kind === 'shuffle') return this.#shuffles.get(input.shuffleId);
      return input.kind === 'broadcast' ? this.#broadcasts.get(input.broadcastId) : undefined;
    });
    return retain([...new Set(inputs)].filter((input) => input !== undefined));
  }

  /** The stages that wrote the shuffles that a stage reads. */
  parentIds(stage: StageSpec): number[] {
    const ids = stage.tasks
      .flatMap(inputsOf)
      .map((input) =>
        input.kind === 'shuffle' ? this.#shuffles.get(input.shuffleId)?.value.stageId : undefined,
      );
    return [...new Set(ids)].filter((id) => id !== undefined).sort((a, b) => a - b);
  }

  /** As in Spark without a shuffle service, map outputs go with the executor that wrote them. */
  removeOutputsOnExecutor(executorId: number): void {
    for (const { outputs } of this.shuffles) {
      outputs.forEach((output, map) => {
        if (output?.owner === executorId) outputs[map] = undefined;
      });
    }
  }

  #noteSize({ cacheId, partitions }: CachedInput): void {
    const cache = this.caches.get(cacheId);
    if (cache) cache.partitions = partitions;
  }
}

function retain(items: RefCounted<unknown>[]): () => void {
  for (const item of items) item.refCount++;
  return () => {
    for (const item of items.splice(0)) if (--item.refCount === 0) item.forget();
  };
}

function found<T>(items: ReadonlyMap<number, T>, id: number, what: string): T {
  const item = items.get(id);
  if (!item) throw new Error(`${what} ${id} was read after it was released.`);
  return item;
}
