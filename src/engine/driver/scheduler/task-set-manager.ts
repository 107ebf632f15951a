import type { Settings } from '../../core/settings/settings';
import { inContext, reason, type Reason } from '../../core/reason';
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
import { endedWithoutReport, endedRecord } from './attempt-record';
import type { BlockTracker, TrackedShuffle } from './block-tracker';
import type { ClusterMemory } from './cluster-memory';
import { DelayScheduling } from './delay-scheduling';
import type { AttemptEnd, ExecutorHandle } from './executor-handle';
import type { JobFaults } from './faults';
import { resolveFragment } from './inputs';
import { localityOf, preferredLocations, type PreferredLocations } from './locality';
import { speculationThreshold } from './speculation';
import type { StageSpec } from '../../contract/stage';
import type { StageState } from './stage-state';
import { timerDelay } from './timers';

/**
 * How long a task attempt may take to stop once another attempt has succeeded. It is long because the task is known
 * to finish, and terminating its worker would lose that executor's blocks.
 */
const REDUNDANT_ATTEMPT_GRACE_MS = 30_000;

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
  /** Resubmits a map stage for the outputs that were lost. */
  resubmitMapStage(shuffle: TrackedShuffle): Promise<void>;
  /** Asks for free executors to be offered again. */
  reviveOffers(): void;
}

/** Where a stage's rows go. */
export interface ResultSink {
  output(taskId: number): TaskOutput;
  /** Throwing fails the stage. */
  accept(result: TaskResult, partition: number, executorId: number): void;
  /** An attempt has ended and its output is not wanted. */
  discard?(taskId: number): void;
}

interface Task extends PreferredLocations {
  readonly partition: number;
  /** The failures that count towards `spark.task.maxFailures`. */
  failures: number;
  /** Its newest attempt is a speculative copy. */
  speculated: boolean;
}

interface TaskAttempt {
  readonly task: Task;
  readonly executor: ExecutorHandle;
  readonly faults?: TaskFaults;
  record: TaskRecord;
}

/**
 * Schedules the tasks of one stage, as Spark's class of this name does. It answers each resource offer with a task,
 * by locality. It retries a failed task up to `spark.task.maxFailures` times, launches speculative copies of slow
 * tasks, and has the parent stage resubmitted when map outputs are missing.
 */
export class TaskSetManager {
  /** Settles with the totals of the row counters. */
  readonly done: Promise<ReadonlyMap<number, number>>;
  readonly #pending: Task[];
  /** The attempts whose result is still wanted. */
  readonly #running = new Set<TaskAttempt>();
  readonly #rowCounts = new Map<number, number>();
  readonly #successfulDurations: number[] = [];
  readonly #delayScheduling: DelayScheduling;
  readonly #speculationTimer?: ReturnType<typeof setInterval>;
  #speculatable: TaskAttempt[] = [];
  #fetchFailures = 0;
  #state: 'active' | 'recovering' | 'finished' = 'active';
  #resolve!: (rowCounts: ReadonlyMap<number, number>) => void;
  #reject!: (error: unknown) => void;

  constructor(
    readonly job: TaskSetJob,
    private readonly stageState: StageState,
    private readonly stage: StageSpec,
    partitions: readonly number[],
    private readonly sink: ResultSink,
  ) {
    const { settings, tracker } = job;
    this.#pending = largeScansFirst(partitions, stage).map((partition) => ({
      ...preferredLocations(stage.tasks[partition], tracker, settings),
      partition,
      failures: 0,
      speculated: false,
    }));
    this.done = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
    this.#delayScheduling = new DelayScheduling(settings, () => job.reviveOffers());
    if (settings.get('spark.speculation')) {
      const interval = timerDelay(settings.get('spark.speculation.interval'));
      this.#speculationTimer = setInterval(() => this.#checkSpeculatableTasks(partitions.length), interval);
    }
    this.#finishIfDone();
  }

  /** The tasks that an executor could take now. */
  get pending(): number {
    return this.#state === 'active' ? this.#pending.length + this.#speculatable.length : 0;
  }

  get running(): number {
    return this.#running.size;
  }

  /** Offers a free executor. Returns whether a task was launched on it: a pending one, or else a speculative copy. */
  resourceOffer(executor: ExecutorHandle, executors: readonly ExecutorHandle[]): boolean {
    if (this.pending === 0) return false;
    try {
      const next = this.#pending.at(0) ?? this.#speculatable[0].task;
      const all = this.job.faults?.available(this.stage.tasks[next.partition], executors) ?? executors;
      if (!all.includes(executor)) return false;
      const placement = this.#delayScheduling.choose(this.#pending, executor, all);
      if (placement)
        return this.#launchTask(this.#pending[placement.index], executor, all, placement.locality);
      const task = this.#speculatable.at(0)?.task;
      if (!task) return false;
      const where = localityOf(task, executor, all);
      const locality = where.endsWith('elsewhere')
        ? 'ANY'
        : where === 'node here'
          ? 'NODE_LOCAL'
          : 'PROCESS_LOCAL';
      return this.#launchTask(task, executor, all, locality);
    } catch (error) {
      this.abort(error);
      return false;
    }
  }

  abort(error: unknown): void {
    if (this.#state === 'finished') return;
    this.#end();
    for (const attempt of this.#running) this.#killAttempt(attempt);
    this.#reject(error);
  }

  /** Returns false, and launches nothing, if lost map outputs must be computed first. */
  #launchTask(
    task: Task,
    executor: ExecutorHandle,
    all: readonly ExecutorHandle[],
    locality: TaskRecord['locality'],
  ): boolean {
    const { job, stageState, stage, sink } = this;
    const { partition } = task;
    const fragment = stage.tasks[partition];
    const resolution = resolveFragment(fragment, stage.types, job.tracker, executor.heldBlocks);
    if (resolution.kind === 'missing') {
      this.#awaitMapStages(resolution.shuffles);
      return false;
    }
    const index = this.#pending.indexOf(task);
    task.speculated = index === -1;
    if (task.speculated) this.#speculatable.shift();
    else this.#pending.splice(index, 1);
    const taskId = job.nextTaskId();
    const output = sink.output(taskId);
    const record: TaskRecord = {
      taskId,
      jobId: job.jobId,
      stageId: stageState.record.stageId,
      stageAttempt: stageState.record.attempt,
      partitionId: partition,
      attempt: stageState.nextTaskAttempt(partition),
      speculative: task.speculated,
      executorId: executor.id,
      status: 'running',
      locality,
      startTime: now(),
      metrics: NO_METRICS,
      shuffleWriter: output.kind === 'shuffle' ? output.writer : undefined,
    };
    const faults = job.faults?.forAttempt(
      `${stageState.keyInJob} ${partition}`,
      record.attempt,
      fragment,
      executor,
      all,
    );
    const attempt = { task, executor, faults, record: { ...record, injectedDelay: faults?.stall } };
    this.#running.add(attempt);
    const memory = job.memory.planFor(
      taskId,
      output,
      `stage ${record.stageId} (${stage.name})`,
      job.settings,
    );
    const request = { fragment: resolution.fragment, output, memory, faults };
    executor.run(request, (end) => this.#statusUpdate(attempt, end));
    job.emit({ kind: 'task', record: attempt.record });
    if (job.faults?.killsExecutor()) {
      queueMicrotask(() => executor.remove('killed', 'injected by shufflebook.faults.killExecutorAtTask'));
    }
    return true;
  }

  #statusUpdate(attempt: TaskAttempt, end: AttemptEnd): void {
    const wanted = this.#running.delete(attempt);
    this.#speculatable = this.#speculatable.filter((other) => other !== attempt);
    const record = endedRecord(attempt.record, end, this.stage.tasks[attempt.task.partition]);
    this.job.emit({ kind: 'task', record });
    let committed = false;
    try {
      committed = wanted && this.#handleAttemptEnd(attempt, end);
    } catch (error) {
      this.abort(error);
    }
    if (committed) this.stageState.taskSucceeded(record);
    else this.sink.discard?.(attempt.record.taskId);
    this.job.memory.attemptEnded(attempt.record.taskId, attempt.executor, end, committed);
    this.#finishIfDone();
    this.job.reviveOffers();
  }

  /** Returns whether the output was committed. Otherwise the task is pending again. Throws if the stage has failed. */
  #handleAttemptEnd(attempt: TaskAttempt, end: AttemptEnd): boolean {
    const { task } = attempt;
    if (end.kind === 'lost') {
      if (end.lossReason === 'crashed')
        this.#handleFailedTask(
          task,
          'lost its executor',
          reason('EXECUTOR_LOST', '{loss}', { loss: end.reason }),
        );
    } else {
      const { outcome } = end.report;
      if (outcome.kind !== 'failure') {
        this.#handleSuccessfulTask(attempt, outcome, end.report);
        return true;
      }
      if (outcome.fetchFailed) this.#handleFetchFailure(attempt, outcome.reason);
      else if (outcome.retryable) this.#handleFailedTask(task, 'failed', outcome.reason);
      // SQL is deterministic, so a retry would fail in the same way.
      else throw new ShufflebookError(outcome.errorKind, outcome.reason);
    }
    if (this.#runningAttempts(task).length === 0) this.#pending.unshift(task);
    return false;
  }

  #handleSuccessfulTask({ task, executor }: TaskAttempt, result: TaskResult, report: TaskReport): void {
    this.sink.accept(result, task.partition, executor.id);
    if (report.accumulatorUpdates !== undefined) this.job.onAccumulatorUpdates?.(report.accumulatorUpdates);
    for (const [id, rows] of report.rowCounts) this.#rowCounts.set(id, (this.#rowCounts.get(id) ?? 0) + rows);
    this.#successfulDurations.push(report.duration);
    for (const other of this.#runningAttempts(task))
      this.#killAttempt(other, 'Another attempt succeeded.', REDUNDANT_ATTEMPT_GRACE_MS);
  }

  #handleFailedTask(task: Task, what: string, cause: Reason): void {
    if (++task.failures < this.job.settings.get('spark.task.maxFailures')) return;
    const subject = `Task ${task.partition} of stage ${this.stageState.record.stageId} (${this.stage.name})`;
    throw new ShufflebookError(
      'execution',
      inContext(cause, '{subject} {what} {times}: {cause}', { subject, what, times: times(task.failures) }),
    );
  }

  /**
   * A fetch failure counts against the stage and not the task. It starts a new stage attempt, whose first offer finds
   * the map outputs missing and resubmits the map stage.
   */
  #handleFetchFailure({ record, faults }: TaskAttempt, cause: Reason): void {
    const { stageState, job } = this;
    if (record.stageAttempt !== stageState.record.attempt) return;
    job.faults?.fetchFailed(faults?.fetch);
    if (++this.#fetchFailures >= job.settings.get('spark.stage.maxConsecutiveAttempts')) {
      const subject = `Stage ${record.stageId} (${this.stage.name})`;
      throw new ShufflebookError(
        'execution',
        inContext(
          cause,
          '{subject} failed {times}, the limit of `spark.stage.maxConsecutiveAttempts`. {cause}',
          { subject, times: times(this.#fetchFailures) },
        ),
      );
    }
    stageState.resubmit();
  }

  #checkSpeculatableTasks(taskCount: number): void {
    const threshold = speculationThreshold(this.job.settings, taskCount, this.#successfulDurations);
    this.#speculatable = [...this.#running].filter(
      ({ task, record }) => !task.speculated && now() - record.startTime > threshold,
    );
    if (this.#speculatable.length > 0) this.job.reviveOffers();
  }

  #runningAttempts(task: Task): TaskAttempt[] {
    return [...this.#running].filter((attempt) => attempt.task === task);
  }

  /** The stage does not wait for the attempt to stop. */
  #killAttempt(attempt: TaskAttempt, error?: string, grace?: number): void {
    this.#running.delete(attempt);
    attempt.record = { ...endedWithoutReport(attempt.record), status: 'killed', error };
    this.job.emit({ kind: 'task', record: attempt.record });
    attempt.executor.cancel(grace);
  }

  #awaitMapStages(shuffles: ReadonlySet<TrackedShuffle>): void {
    this.#state = 'recovering';
    Promise.all([...shuffles].map((shuffle) => this.job.resubmitMapStage(shuffle))).then(
      () => {
        if (this.#state === 'recovering') this.#state = 'active';
        this.job.reviveOffers();
      },
      (error: unknown) => this.abort(error),
    );
  }

  #finishIfDone(): void {
    if (this.#state === 'finished' || this.#pending.length > 0 || this.#running.size > 0) return;
    this.#end();
    this.#resolve(this.#rowCounts);
  }

  #end(): void {
    this.#state = 'finished';
    this.#delayScheduling.stop();
    clearInterval(this.#speculationTimer);
  }
}

/**
 * Starts the tasks that scan over twice the mean first, which spreads them over the executors. Files stay on the
 * executor that first read them, so a bad placement would unbalance later queries too.
 */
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
