// The driver's half of the `shufflebook.faults` settings: it chooses what goes wrong.
import type { Settings } from '../../core/settings/settings';
import type { TaskFaults } from '../../contract/executor-protocol';
import { now } from '../../core/clock';
import type { BlockTracker, TrackedShuffle } from './block-tracker';
import type { ExecutorHandle } from './executor-handle';
import { shuffleReads } from './shuffle-reads';
import type { TaskFragment } from '../../contract/stage';
import { timerDelay } from './timers';

const KILL_AT = 'shufflebook.faults.killExecutorAtTask';

/** The tasks launched since each assignment of the setting, by all the jobs that ran under it. */
const launches = new WeakMap<object, number>();

/** Map outputs that are lost. As in Spark, the scheduler learns of it only when a fetch fails. */
const lostMaps = new WeakMap<TrackedShuffle, Set<number>>();

interface Outage {
  readonly executorId: number;
  readonly until: number;
  end(): void;
}

/** The faults of one job. A choice depends on the seed and the task's position in its job, not on what ran before. */
export class JobFaults {
  #slowExecutor?: number;
  #outage?: Outage;

  constructor(
    private readonly settings: Settings,
    private readonly tracker: BlockTracker,
    private readonly reviveOffers: () => void,
  ) {}

  /** The executors that may take tasks. The first task that reads a shuffle begins the outage. */
  available(next: TaskFragment, all: readonly ExecutorHandle[]): readonly ExecutorHandle[] {
    const length = this.settings.get('shufflebook.faults.fetchOutage');
    if (length > 0) this.#outage ??= this.#beginOutage(next, all, length);
    const paused = this.#pausedExecutor();
    return paused === undefined || all.length === 1 ? all : all.filter(({ id }) => id !== paused);
  }

  /** `key` identifies the task within its job. */
  forAttempt(
    key: string,
    attempt: number,
    fragment: TaskFragment,
    executor: ExecutorHandle,
    all: readonly ExecutorHandle[],
  ): TaskFaults | undefined {
    const throws = attempt === 0 && this.#hits('shufflebook.faults.taskFailureRate', key);
    const stall = this.#stall(executor, all);
    const fetch = this.#fetchFault(fragment, executor);
    return throws || stall > 0 || fetch ? { throws, stall, fetch } : undefined;
  }

  /** Counts a launch, and tells whether its executor is to die. */
  killsExecutor(): boolean {
    const assignment = this.settings.assignment(KILL_AT);
    if (!assignment) return false;
    const count = (launches.get(assignment) ?? 0) + 1;
    launches.set(assignment, count);
    return count === this.settings.get(KILL_AT);
  }

  /** Called when a shuffle has been written for the first time. */
  loseOutputs(stageKey: string, shuffle: TrackedShuffle): void {
    const lost = [...shuffle.outputs.keys()].filter((map) =>
      this.#hits('shufflebook.faults.shuffleLossRate', `${stageKey} ${map}`),
    );
    if (lost.length > 0) lostMaps.set(shuffle, new Set(lost));
  }

  /** Forgets the outputs that a failed fetch has shown to be out of reach. */
  fetchFailed(fetch: TaskFaults['fetch']): void {
    if (fetch?.kind === 'outage') this.tracker.removeOutputsOnExecutor(fetch.executorId);
    for (const shuffle of this.tracker.shuffles) this.forgetLost(shuffle);
  }

  forgetLost(shuffle: TrackedShuffle): void {
    for (const map of lostMaps.get(shuffle) ?? []) shuffle.outputs[map] = undefined;
    lostMaps.delete(shuffle);
  }

  end(): void {
    this.#outage?.end();
  }

  #stall(executor: ExecutorHandle, all: readonly ExecutorHandle[]): number {
    const stall = this.settings.get('shufflebook.faults.slowExecutor');
    if (stall === 0) return 0;
    const alive = all.filter(({ record }) => record.status === 'alive');
    this.#slowExecutor ??= this.#pick('slow', alive).id;
    return executor.id === this.#slowExecutor ? stall : 0;
  }

  #fetchFault(fragment: TaskFragment, { heldBlocks }: ExecutorHandle): TaskFaults['fetch'] {
    const { settings, tracker } = this;
    const paused = this.#pausedExecutor();
    if (paused === undefined && !tracker.shuffles.some((shuffle) => lostMaps.has(shuffle))) return undefined;
    const reads = shuffleReads(fragment, tracker, heldBlocks);
    const lost = reads.find(({ shuffle, map }) => lostMaps.get(shuffle)?.has(map));
    if (lost) return { kind: 'lost', shuffleId: lost.shuffle.shuffleId, map: lost.map };
    if (!this.#outage || !reads.some(({ owner }) => owner === paused)) return undefined;
    return {
      kind: 'outage',
      executorId: this.#outage.executorId,
      until: this.#outage.until,
      maxRetries: settings.get('spark.shuffle.io.maxRetries'),
      retryWait: settings.get('spark.shuffle.io.retryWait'),
    };
  }

  #beginOutage(next: TaskFragment, all: readonly ExecutorHandle[], length: number): Outage | undefined {
    const reads = shuffleReads(next, this.tracker);
    const owners = all.filter(({ id }) => reads.some(({ owner }) => owner === id));
    if (owners.length === 0) return undefined;
    const { id, heartbeat } = this.#pick('outage', owners);
    const outage = {
      executorId: id,
      until: now() + length,
      end: (): void => {
        clearTimeout(timer);
        if (heartbeat.pausedUntil === outage.until) heartbeat.pausedUntil = 0;
        outage.until = 0;
        this.reviveOffers();
      },
    };
    const timer = setTimeout(outage.end, timerDelay(length));
    heartbeat.pausedUntil = outage.until;
    return outage;
  }

  #pausedExecutor(): number | undefined {
    return this.#outage && now() < this.#outage.until ? this.#outage.executorId : undefined;
  }

  #hits(setting: `shufflebook.faults.${'taskFailure' | 'shuffleLoss'}Rate`, key: string): boolean {
    const rate = this.settings.get(setting);
    return rate > 0 && this.#draw(`${setting} ${key}`) < rate;
  }

  #pick<T>(what: string, choices: readonly T[]): T {
    return choices[Math.floor(this.#draw(what) * choices.length)];
  }

  /** A pseudo-random number in [0, 1), decided by the seed and `what`. */
  #draw(what: string): number {
    let hash = 0;
    for (const character of `${this.settings.get('shufflebook.faults.seed')} ${what} `) {
      hash = Math.imul(hash ^ character.charCodeAt(0), 0x85ebca6b);
      hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
      hash ^= hash >>> 16;
    }
    return (hash >>> 0) / 2 ** 32;
  }
}
