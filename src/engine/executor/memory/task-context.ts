import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import { needPython } from '../../core/python';
import type { AccumulatorUpdates } from '../../contract/rdd/program';
import type { TaskMetrics, TaskRunner } from '../../contract/events';
import type { RowSource, SourceInput } from '../../contract/stage';
import type { FileStore } from '../../storage/store';
import { KeySample } from '../../contract/key-sample';
import type { ShuffleGroups } from './shuffle-groups';
import type { BlockStore } from './block-store';
import type { PendingDatabase } from '../duckdb/pending-database';
import { NO_METRICS, type MemoryPlan } from '../../contract/executor-protocol';
import type { FileCache } from './file-cache';
import type { Relations } from './relations';
import { TaskMemory } from './task-memory';

const YIELD_EVERY_MS = 40;

/** What an executor has for as long as it lives. */
export interface ExecutorEnvironment {
  readonly executorId: number;
  readonly sharedMemory: boolean;
  readonly duckdb: PendingDatabase;
  readonly relations: Relations;
  readonly fileCache: FileCache;
  readonly blocks: BlockStore;
  readonly shuffleGroups: ShuffleGroups;
  readonly files: FileStore;
  readonly sources: Readonly<Record<string, RowSource>>;
}

export class TaskContext {
  readonly metrics: { -readonly [K in keyof TaskMetrics]: number } = { ...NO_METRICS };
  /** By counter. */
  readonly rowCounts = new Map<number, number>();
  accumulatorUpdates?: AccumulatorUpdates;
  /** Set if it ran Python: the milliseconds that it waited for Python to start. */
  pythonStartTime?: number;
  /** Whether it has given a JavaScript record that is not primitive. */
  gaveObjects = false;
  readonly keys = new KeySample();
  readonly memory: TaskMemory;
  /** The limit on the input bytes of one pass of the task's statement, whether or not it needed several. */
  inputLimit?: number;
  /** Whether columnar steps ran that statement, or a part of it. */
  ranSteps = false;
  fallback?: string;
  #cancelled = false;
  #tellCancelled?: (cancelled: true) => void;
  readonly whenCancelled = new Promise<true>((resolve) => (this.#tellCancelled = resolve));
  #yieldedAt = performance.now();

  constructor(
    readonly environment: ExecutorEnvironment,
    readonly plan: MemoryPlan,
    /** The planned runner, until the task falls back to another. */
    public runner: TaskRunner = 'duckdb',
  ) {
    this.memory = new TaskMemory(this);
  }

  sourceRows({ source, args }: SourceInput): ReturnType<RowSource> {
    const { sources, executorId } = this.environment;
    if (!Object.hasOwn(sources, source)) throw new Error(`No row source is named ${source}.`);
    return sources[source](args as never, executorId);
  }

  countRows(counter: number, rows: number): void {
    this.rowCounts.set(counter, (this.rowCounts.get(counter) ?? 0) + rows);
  }

  async needPython(): Promise<void> {
    this.pythonStartTime = (this.pythonStartTime ?? 0) + (await needPython());
  }

  cancel(): void {
    this.#cancelled = true;
    this.#tellCancelled?.(true);
  }

  /** Yields to the event loop now and then, so that a cancellation can arrive, and throws if one has. */
  async pause(): Promise<void> {
    if (performance.now() - this.#yieldedAt >= YIELD_EVERY_MS) {
      await nextTurn();
      this.#yieldedAt = performance.now();
    }
    if (this.#cancelled)
      throw new ShufflebookError('cancelled', reason('CANCELLED', 'The task was stopped.'));
  }
}

/** A macrotask. Timers have a minimum delay, and a reused port would starve the other ports in Node. */
function nextTurn(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = (): void => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}
