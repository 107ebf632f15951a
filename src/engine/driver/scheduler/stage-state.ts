import { now } from '../../core/clock';
import type { EngineEvent, RunnerCount, RunStatus, StageRecord, TaskRecord } from '../../contract/events';

/** One stage's record and attempt numbers, which go on counting when it is resubmitted. */
export class StageState {
  /** By partition. */
  readonly #attemptCounts = new Map<number, number>();
  /** The newest successful attempt of each partition. */
  readonly #successes = new Map<number, TaskRecord>();

  constructor(
    public record: StageRecord,
    /** Identifies the stage within its job, whatever ran before the job. Injected faults are seeded with it. */
    readonly keyInJob: string,
    private readonly emit: (event: EngineEvent) => void,
  ) {
    emit({ kind: 'stage', record });
  }

  nextTaskAttempt(partition: number): number {
    const attempt = this.#attemptCounts.get(partition) ?? 0;
    this.#attemptCounts.set(partition, attempt + 1);
    return attempt;
  }

  taskSucceeded(task: TaskRecord): void {
    this.#successes.set(task.partitionId, task);
  }

  resubmit(): void {
    this.#update({ attempt: this.record.attempt + 1, status: 'running', endTime: undefined });
  }

  end(status: RunStatus, outcome?: Pick<StageRecord, 'shuffle'>): void {
    this.#update({ ...outcome, status, endTime: now(), runners: countRunners(this.#successes.values()) });
  }

  #update(change: Partial<StageRecord>): void {
    this.record = { ...this.record, ...change };
    this.emit({ kind: 'stage', record: this.record });
  }
}

function countRunners(tasks: Iterable<TaskRecord>): RunnerCount[] {
  const counts = new Map<string, RunnerCount>();
  for (const { runner, whyNotColumnar } of tasks) {
    const key = `${runner} ${whyNotColumnar}`;
    if (runner) counts.set(key, { runner, whyNotColumnar, tasks: (counts.get(key)?.tasks ?? 0) + 1 });
  }
  return [...counts.values()].sort((a, b) => b.tasks - a.tasks);
}
