import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import type { TaskMetrics, TaskRunner } from '../../contract/events';
import type { RowSource, SourceInput } from '../../contract/stage';
import type { FileStore } from '../../storage/store';
import { KeySample } from '../../contract/key-sample';
import type { ShuffleGroups } from './shuffle-groups';
import type { BlockStore } from './block-store';
import type { PendingDatabase } from '../duckdb/pending-database';
import { NO_METRICS, type MemoryPlan } from '../../contract/executor-protocol';
import type { Relations } from './relations';
import { TaskMemory } from './task-memory';

const LISTEN_EVERY_MS = 40;

/** What an executor has for as long as it lives. */
export interface ExecutorEnvironment {
  readonly executorId: number;
  readonly sharedMemory: boolean;
  readonly duckdb: PendingDatabase;
  readonly relations: Relations;
  readonly blocks: BlockStore;
  readonly shuffleGroups: ShuffleGroups;
  readonly files: FileStore;
  readonly sources: Readonly<Record<string, RowSource>>;
}

export class TaskContext {
  readonly metrics: { -readonly [K in keyof TaskMetrics]: number } = { ...NO_METRICS };
  /** By counter. */
  readonly rowCounts = new Map<number, number>();
  accumulatorUpdates?: unknown;
  readonly keys = new KeySample();
  readonly memory: TaskMemory;
  /** The size of the pieces that the task's own statement was, or would have been, run on. */
  inputLimit?: number;
  /** Whether columnar steps ran that statement, or a part of it. */
  ranSteps = false;
  fallback?: string;
  #cancelled = false;
  #listenedAt = performance.now();

  constructor(
    readonly environment: ExecutorEnvironment,
    readonly plan: MemoryPlan,
    /** As planned, until the task knows better. */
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

  cancel(): void {
    this.#cancelled = true;
  }

  /** Lets the driver's messages in now and then, and throws if one of them cancelled the task. */
  async pause(): Promise<void> {
    if (performance.now() - this.#listenedAt >= LISTEN_EVERY_MS) {
      await nextTurn();
      this.#listenedAt = performance.now();
    }
    if (this.#cancelled)
      throw new ShufflebookError('cancelled', reason('CANCELLED', 'The task was stopped.'));
  }
}

/** Timers are clamped, and Node drains one reused port before it looks at any other. */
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
