import { now } from '../../core/clock';
import type { EngineEvent, RunStatus, StageRecord } from '../../contract/events';

/** One stage's record and attempt numbers, which go on counting when it is resubmitted. */
export class StageHistory {
  readonly #launches = new Map<number, number>();

  constructor(
    public record: StageRecord,
    /** Names the stage within its job, whatever ran before the job. */
    readonly place: string,
    private readonly emit: (event: EngineEvent) => void,
  ) {
    emit({ kind: 'stage', record });
  }

  nextTaskAttempt(partition: number): number {
    const attempt = this.#launches.get(partition) ?? 0;
    this.#launches.set(partition, attempt + 1);
    return attempt;
  }

  resubmit(): void {
    this.#update({ attempt: this.record.attempt + 1, status: 'running', endTime: undefined });
  }

  end(status: RunStatus, outcome?: Pick<StageRecord, 'shuffle'>): void {
    this.#update({ ...outcome, status, endTime: now() });
  }

  #update(change: Partial<StageRecord>): void {
    this.record = { ...this.record, ...change };
    this.emit({ kind: 'stage', record: this.record });
  }
}
