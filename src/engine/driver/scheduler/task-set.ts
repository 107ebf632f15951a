import type { Settings } from '../../core/settings/settings';
import { ShufflebookError } from '../../core/errors';
import {
  type TaskFaults,
  NO_METRICS,
  type TaskOutput,
  type TaskReport,
  type TaskResult,
} from '../../contract/executor-protocol';
import { now } from '../../core/clock';
import type { EngineEvent, TaskRecord } from '../../contract/events';
import { total } from '../../core/total';
import { cutShort, endedRecord } from './attempt-record';
import type { BlockTracker, TrackedShuffle } from './block-tracker';
import type { ClusterMemory } from './cluster-memory';
import { DelayScheduling } from './delay-scheduling';
import type { Attempt, ExecutorHandle } from './executor-handle';
import type { JobFaults } from './faults';
import { resolveFragment } from './inputs';
import { placeOf, preferencesOf, type Preferences } from './locality';
import { speculationThreshold } from './speculation';
import type { StageSpec } from '../../contract/stage';
import type { StageHistory } from './stage-history';
import { timerDelay } from './timers';

/** The loser of a race is known to end, and terminating its worker would lose that executor's blocks. */
const LOSER_GRACE_MS = 30_000;

/** What a task set needs of its job. */
export interface TaskSetJob {
  readonly jobId: number;
  readonly silent: boolean;
  readonly pool: string;
  readonly settings: Settings;
  readonly faults?: JobFaults;
  readonly tracker: BlockTracker;
  readonly memory: ClusterMemory;
  readonly onAccumulatorUpdates?: (updates: unknown) => void;
  emit(event: EngineEvent): void;
  nextTaskId(): number;
  /** Computes a shuffle's lost map outputs again. */
  recover(shuffle: TrackedShuffle): Promise<void>;
  /** Asks for free executors to be offered again. */
  wake(): void;
}

/** Where a stage's rows go. */
export interface Sink {
  output(taskId: number): TaskOutput;
  /** Throwing fails the stage. */
  accept(result: TaskResult, partition: number, executorId: number): void;
  /** An attempt has ended and its output is not wanted. */
  discard?(taskId: number): void;
}

interface Task extends Preferences {
  readonly partition: number;
  /** Those that count towards `spark.task.maxFailures`. */
  failures: number;
  copied: boolean;
}

interface Launch {
  readonly task: Task;
  readonly executor: ExecutorHandle;
  readonly faults?: TaskFaults;
  record: TaskRecord;
}

/** Some partitions of one stage, from pending to done. */
export class TaskSet {
  /** Settles with the totals of the row counters. */
  readonly done: Promise<ReadonlyMap<number, number>>;
  readonly #pending: Task[];
  /** The attempts whose result is still wanted. */
  readonly #running = new Set<Launch>();
  readonly #rowCounts = new Map<number, number>();
  readonly #successTimes: number[] = [];
  readonly #delay: DelayScheduling;
  readonly #speculationTimer?: ReturnType<typeof setInterval>;
  #slow: Launch[] = [];
  #fetchFailures = 0;
  #state: 'active' | 'recovering' | 'over' = 'active';
  #resolve!: (rowCounts: ReadonlyMap<number, number>) => void;
  #reject!: (error: unknown) => void;

  constructor(
    readonly job: TaskSetJob,
    private readonly history: StageHistory,
    private readonly stage: StageSpec,
    partitions: readonly number[],
    private readonly sink: Sink,
  ) {
    const { settings, tracker } = job;
    this.#pending = largeScansFirst(partitions, stage).map((partition) => ({
      ...preferencesOf(stage.tasks[partition], tracker, settings),
      partition,
      failures: 0,
      copied: false,
    }));
    this.done = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
    this.#delay = new DelayScheduling(settings, () => job.wake());
    if (settings.get('spark.speculation')) {
      const interval = timerDelay(settings.get('spark.speculation.interval'));
      this.#speculationTimer = setInterval(() => this.#findSlow(partitions.length), interval);
    }
    this.#finishIfDone();
  }

  /** The tasks that an executor could take now. */
  get pending(): number {
    return this.#state === 'active' ? this.#pending.length + this.#slow.length : 0;
  }

  get running(): number {
    return this.#running.size;
  }

  /** Launches a task on a free executor, if it has one for it. */
  offer(executor: ExecutorHandle, executors: readonly ExecutorHandle[]): boolean {
    if (this.pending === 0) return false;
    try {
      const next = this.#pending.at(0) ?? this.#slow[0].task;
      const all = this.job.faults?.available(this.stage.tasks[next.partition], executors) ?? executors;
      if (!all.includes(executor)) return false;
      const placement = this.#delay.choose(this.#pending, executor, all);
      if (placement) return this.#launch(this.#pending[placement.index], executor, all, placement.locality);
      const task = this.#slow.at(0)?.task;
      if (!task) return false;
      const place = placeOf(task, executor, all);
      const locality = place.endsWith('elsewhere')
        ? 'ANY'
        : place === 'node here'
          ? 'NODE_LOCAL'
          : 'PROCESS_LOCAL';
      return this.#launch(task, executor, all, locality);
    } catch (error) {
      this.abort(error);
      return false;
    }
  }

  abort(error: unknown): void {
    if (this.#state === 'over') return;
    this.#end();
    for (const launch of this.#running) this.#kill(launch);
    this.#reject(error);
  }

  /** False if map outputs must be computed first. */
  #launch(
    task: Task,
    executor: ExecutorHandle,
    all: readonly ExecutorHandle[],
    locality: TaskRecord['locality'],
  ): boolean {
    const { job, history, stage, sink } = this;
    const { partition } = task;
    const fragment = stage.tasks[partition];
    const resolution = resolveFragment(fragment, stage.types, job.tracker, executor.residents);
    if (resolution.kind === 'missing') {
      this.#recover(resolution.shuffles);
      return false;
    }
    const index = this.#pending.indexOf(task);
    task.copied = index === -1;
    if (task.copied) this.#slow.shift();
    else this.#pending.splice(index, 1);
    const taskId = job.nextTaskId();
    const output = sink.output(taskId);
    const record: TaskRecord = {
      taskId,
      jobId: job.jobId,
      stageId: history.record.stageId,
      stageAttempt: history.record.attempt,
      partitionId: partition,
      attempt: history.nextTaskAttempt(partition),
      speculative: task.copied,
      executorId: executor.id,
      status: 'running',
      locality,
      startTime: now(),
      metrics: NO_METRICS,
      shuffleWriter: output.kind === 'shuffle' ? output.writer : undefined,
    };
    const faults = job.faults?.forAttempt(
      `${history.place} ${partition}`,
      record.attempt,
      fragment,
      executor,
      all,
    );
    const launch = { task, executor, faults, record: { ...record, injectedDelay: faults?.stall } };
    this.#running.add(launch);
    const memory = job.memory.planFor(
      taskId,
      output,
      `stage ${record.stageId} (${stage.name})`,
      job.settings,
    );
    const request = { fragment: resolution.fragment, output, memory, faults };
    executor.run(request, (attempt) => this.#ended(launch, attempt));
    job.emit({ kind: 'task', record: launch.record });
    if (job.faults?.killsExecutor()) {
      queueMicrotask(() => executor.remove('killed', 'injected by shufflebook.faults.killExecutorAtTask'));
    }
    return true;
  }

  #ended(launch: Launch, attempt: Attempt): void {
    const wanted = this.#running.delete(launch);
    this.#slow = this.#slow.filter((slow) => slow !== launch);
    this.job.emit({ kind: 'task', record: endedRecord(launch.record, attempt) });
    let taken = false;
    try {
      taken = wanted && this.#take(launch, attempt);
    } catch (error) {
      this.abort(error);
    }
    if (!taken) this.sink.discard?.(launch.record.taskId);
    this.job.memory.attemptEnded(launch.record.taskId, launch.executor, attempt, taken);
    this.#finishIfDone();
    this.job.wake();
  }

  /** Whether the attempt's output became part of the stage's. Throws if the stage has failed. */
  #take(launch: Launch, attempt: Attempt): boolean {
    const { task } = launch;
    if (attempt.kind === 'lost') {
      if (attempt.departure === 'crashed') this.#countFailure(task, 'lost its executor', attempt.reason);
    } else {
      const { outcome } = attempt.report;
      if (outcome.kind !== 'failure') {
        this.#succeeded(launch, outcome, attempt.report);
        return true;
      }
      if (outcome.fetchFailed) this.#fetchFailed(launch, outcome.message);
      else if (outcome.retryable) this.#countFailure(task, 'failed', outcome.message);
      // Statements are repeatable, so one that failed by itself would only fail again.
      else throw new ShufflebookError(outcome.errorKind, outcome.message);
    }
    if (this.#attemptsAt(task).length === 0) this.#pending.unshift(task);
    return false;
  }

  #succeeded({ task, executor }: Launch, result: TaskResult, report: TaskReport): void {
    this.sink.accept(result, task.partition, executor.id);
    if (report.accumulatorUpdates !== undefined) this.job.onAccumulatorUpdates?.(report.accumulatorUpdates);
    for (const [id, rows] of report.rowCounts) this.#rowCounts.set(id, (this.#rowCounts.get(id) ?? 0) + rows);
    this.#successTimes.push(report.duration);
    for (const loser of this.#attemptsAt(task))
      this.#kill(loser, 'Another attempt succeeded.', LOSER_GRACE_MS);
  }

  #countFailure(task: Task, what: string, cause: string): void {
    if (++task.failures < this.job.settings.get('spark.task.maxFailures')) return;
    const place = `Task ${task.partition} of stage ${this.history.record.stageId} (${this.stage.name})`;
    throw new ShufflebookError('execution', `${place} ${what} ${times(task.failures)}: ${cause}`);
  }

  /** Ends the stage's attempt. The next offer finds the outputs missing, and has them computed. */
  #fetchFailed({ record, faults }: Launch, cause: string): void {
    const { history, job } = this;
    if (record.stageAttempt !== history.record.attempt) return;
    job.faults?.fetchFailed(faults?.fetch);
    if (++this.#fetchFailures >= job.settings.get('spark.stage.maxConsecutiveAttempts')) {
      const place = `Stage ${record.stageId} (${this.stage.name})`;
      const limit = 'the limit of `spark.stage.maxConsecutiveAttempts`';
      throw new ShufflebookError(
        'execution',
        `${place} failed ${times(this.#fetchFailures)}, ${limit}. ${cause}`,
      );
    }
    history.resubmit();
  }

  #findSlow(taskCount: number): void {
    const threshold = speculationThreshold(this.job.settings, taskCount, this.#successTimes);
    this.#slow = [...this.#running].filter(
      ({ task, record }) => !task.copied && now() - record.startTime > threshold,
    );
    if (this.#slow.length > 0) this.job.wake();
  }

  #attemptsAt(task: Task): Launch[] {
    return [...this.#running].filter((launch) => launch.task === task);
  }

  /** The stage does not wait for the attempt to stop. */
  #kill(launch: Launch, error?: string, grace?: number): void {
    this.#running.delete(launch);
    launch.record = { ...cutShort(launch.record), status: 'killed', error };
    this.job.emit({ kind: 'task', record: launch.record });
    launch.executor.cancel(grace);
  }

  #recover(shuffles: ReadonlySet<TrackedShuffle>): void {
    this.#state = 'recovering';
    Promise.all([...shuffles].map((shuffle) => this.job.recover(shuffle))).then(
      () => {
        if (this.#state === 'recovering') this.#state = 'active';
        this.job.wake();
      },
      (error: unknown) => this.abort(error),
    );
  }

  #finishIfDone(): void {
    if (this.#state === 'over' || this.#pending.length > 0 || this.#running.size > 0) return;
    this.#end();
    this.#resolve(this.#rowCounts);
  }

  #end(): void {
    this.#state = 'over';
    this.#delay.stop();
    clearInterval(this.#speculationTimer);
  }
}

/** A scan stays where it first ran, so a hot bucket that came last would unbalance every later query too. */
function largeScansFirst(partitions: readonly number[], { tasks }: StageSpec): number[] {
  const bytes = partitions.map((partition) =>
    total(tasks[partition].inputs.map((input) => (input.kind === 'file' ? input.bytes : 0))),
  );
  const large = (2 * total(bytes)) / bytes.length;
  return [
    ...partitions.filter((_, i) => bytes[i] > large),
    ...partitions.filter((_, i) => bytes[i] <= large),
  ];
}

function times(count: number): string {
  return count === 1 ? 'once' : `${count} times`;
}
