import type { Settings } from '../../core/settings/settings';
import type { Batch } from '../../batch/batch';
import { batchBytes } from '../../batch/layout';
import type { EventLog } from '../events/event-log';
import { now } from '../../core/clock';
import type { EngineEvent, JobRecord, StageRecord } from '../../contract/events';
import { summarizeShuffle, type MapSizes } from '../events/shuffle-summary';
import type { BlockTracker, TrackedShuffle } from './block-tracker';
import type { Job, JobOptions, Shuffle, StageResult } from './cluster';
import type { WrittenFile, FileLayout, ShuffleLayout, StageSpec } from '../../contract/stage';
import type { ClusterMemory } from './cluster-memory';
import { messageOf, resultTooLarge, statusAfter, stopped } from '../../contract/failures';
import { JobFaults } from './faults';
import { shuffleFlow } from './shuffle-flow';
import { StageState } from './stage-state';
import type { TaskScheduler } from './task-scheduler';
import { TaskSetManager, type ResultSink, type TaskSetJob } from './task-set-manager';

export interface JobServices {
  readonly scheduler: TaskScheduler;
  readonly tracker: BlockTracker;
  readonly memory: ClusterMemory;
  readonly log: EventLog;
  readonly cores: number;
  /** Starts the id of every file that this engine writes. */
  readonly fileOwner: string;
  discardFiles(prefix: string): void;
  nextId(kind: 'job' | 'stage' | 'task'): number;
  ended(job: ActiveJob): void;
}

/**
 * A running job: the part of Spark's DAGScheduler that submits a stage as a task set, registers its map outputs, and
 * resubmits a map stage whose outputs were lost. The caller cuts the plan into stages and submits parents first.
 */
export class ActiveJob implements Job, TaskSetJob {
  readonly jobId: number;
  readonly silent: boolean;
  readonly pool: string;
  readonly settings: Settings;
  readonly faults?: JobFaults;
  readonly tracker: BlockTracker;
  readonly memory: ClusterMemory;
  readonly onAccumulatorUpdates?: (updates: unknown) => void;
  readonly #services: JobServices;
  readonly #signal?: AbortSignal;
  readonly #maxResultBytes: number;
  readonly #taskSets = new Set<TaskSetManager>();
  readonly #stages = new Map<number, StageState>();
  readonly #resubmissions = new Map<TrackedShuffle, Promise<void>>();
  readonly #filePrefixes: string[] = [];
  readonly #onAbort = (): void => this.abort(stopped());
  #record: JobRecord;
  /** Set once the job is aborted, after which it submits no stage. */
  #aborted?: { readonly error: unknown };

  constructor(
    { description, group, queryId, settings, signal, silent = false, onAccumulatorUpdates }: JobOptions,
    services: JobServices,
  ) {
    this.jobId = services.nextId('job');
    this.silent = silent;
    this.onAccumulatorUpdates = onAccumulatorUpdates;
    this.settings = settings;
    this.pool =
      settings.get('spark.scheduler.mode') === 'FAIR' ? settings.get('spark.scheduler.pool') : 'default';
    if (!silent) this.faults = new JobFaults(settings, services.tracker, () => this.reviveOffers());
    this.tracker = services.tracker;
    this.memory = services.memory;
    this.#maxResultBytes = settings.get('spark.driver.maxResultSize') || Infinity;
    this.#services = services;
    this.#signal = signal;
    this.#record = {
      jobId: this.jobId,
      pool: this.pool,
      cores: services.cores,
      settings: settings.changed(),
      group,
      queryId,
      description,
      status: 'running',
      startTime: now(),
    };
    this.emit({ kind: 'job', record: this.#record });
    if (signal?.aborted) this.#onAbort();
    signal?.addEventListener('abort', this.#onAbort);
  }

  async shuffle(stage: StageSpec, layout: ShuffleLayout): Promise<StageResult<Shuffle>> {
    const stageId = this.#services.nextId('stage');
    const { shuffle, release } = this.tracker.addShuffle(stageId, stage, layout);
    // Kept apart from the outputs, which may be lost again before the stage ends.
    const sizes: MapSizes[] = [];
    try {
      const rowCounts = await this.#runStage(stageId, stage, [...stage.tasks.keys()], {
        output: () => this.memory.shuffleOutput(shuffle, this.settings),
        accept: (result, map, owner) => {
          if (result.kind !== 'shuffle') return;
          this.tracker.registerMapOutput(shuffle, map, result.output, owner);
          const { rows, bytes, hotKeys } = result.output;
          sizes[map] = { rows, bytes, hotKeys };
        },
        outcome: () => ({ shuffle: summarizeShuffle(sizes, layout) }),
      });
      const [blockRows, blockBytes] = [sizes.map(({ rows }) => rows), sizes.map(({ bytes }) => bytes)];
      this.faults?.loseOutputs(this.#stages.get(stageId)?.keyInJob ?? '', shuffle);
      return { stageId, rowCounts, output: { shuffleId: shuffle.shuffleId, blockRows, blockBytes, release } };
    } catch (error) {
      release();
      throw error;
    }
  }

  async collect(stage: StageSpec): Promise<StageResult<Batch[]>> {
    const stageId = this.#services.nextId('stage');
    const batches: Batch[] = [];
    let remainingBytes = this.#maxResultBytes;
    const rowCounts = await this.#runStage(stageId, stage, [...stage.tasks.keys()], {
      output: () => ({ kind: 'collect', maxBytes: remainingBytes }),
      accept(result, partition) {
        if (result.kind !== 'collect') return;
        remainingBytes -= batchBytes(result.batch);
        if (remainingBytes < 0) throw resultTooLarge();
        batches[partition] = result.batch;
      },
    });
    return { stageId, rowCounts, output: batches };
  }

  async write(stage: StageSpec, layout: FileLayout): Promise<StageResult<WrittenFile[]>> {
    const services = this.#services;
    const stageId = services.nextId('stage');
    const prefix = `${services.fileOwner}_${this.silent ? 's' : ''}${Math.abs(stageId)}_`;
    const prefixOf = (taskId: number): string => `${prefix}${Math.abs(taskId)}_`;
    const files: WrittenFile[][] = [];
    const keep = this.settings.get('shufflebook.files.keepWritten');
    try {
      const rowCounts = await this.#runStage(stageId, stage, [...stage.tasks.keys()], {
        output: (taskId) => ({ kind: 'write', layout, filePrefix: prefixOf(taskId), keep }),
        accept(result, partition) {
          if (result.kind === 'write') files[partition] = result.files;
        },
        discard: (taskId) => services.discardFiles(prefixOf(taskId)),
      });
      this.#filePrefixes.push(prefix);
      return { stageId, rowCounts, output: files.flat() };
    } catch (error) {
      services.discardFiles(prefix);
      throw error;
    }
  }

  end(error?: unknown): void {
    if (this.#record.status !== 'running') return;
    this.abort(stopped());
    this.faults?.end();
    this.#signal?.removeEventListener('abort', this.#onAbort);
    if (error !== undefined) for (const prefix of this.#filePrefixes) this.#services.discardFiles(prefix);
    const outcome =
      error === undefined
        ? { status: 'success' as const }
        : { status: statusAfter(error), error: messageOf(error) };
    this.#record = { ...this.#record, ...outcome, endTime: now() };
    this.emit({ kind: 'job', record: this.#record });
    this.#services.ended(this);
  }

  /** Rejects the pending calls and any later one. */
  abort(error: unknown): void {
    this.#aborted ??= { error };
    for (const set of this.#taskSets) set.abort(error);
  }

  /** Stages that miss the same shuffle share one resubmission. */
  resubmitMapStage(shuffle: TrackedShuffle): Promise<void> {
    this.faults?.forgetLost(shuffle);
    const resubmission =
      this.#resubmissions.get(shuffle) ??
      this.#submitMissingTasks(shuffle).finally(() => this.#resubmissions.delete(shuffle));
    this.#resubmissions.set(shuffle, resubmission);
    return resubmission;
  }

  emit(event: EngineEvent): void {
    if (!this.silent) this.#services.log.emit(event);
  }

  nextTaskId(): number {
    return this.#services.nextId('task');
  }

  reviveOffers(): void {
    this.#services.scheduler.reviveOffers();
  }

  /** Runs only the missing partitions: as a new attempt of this job's stage, or as a new stage if an earlier job wrote them. */
  async #submitMissingTasks(shuffle: TrackedShuffle): Promise<void> {
    const { stageId, stage, outputs } = shuffle;
    const missing = [...outputs.keys()].filter((map) => !outputs[map]);
    await this.#runStage(
      this.#stages.has(stageId) ? stageId : this.#services.nextId('stage'),
      this.#stages.has(stageId) ? stage : { ...stage, name: `${stage.name} (recomputed)` },
      missing,
      {
        output: () => this.memory.shuffleOutput(shuffle, this.settings),
        accept: (result, map, owner) => {
          if (result.kind === 'shuffle') this.tracker.registerMapOutput(shuffle, map, result.output, owner);
        },
      },
    );
  }

  async #runStage(
    stageId: number,
    stage: StageSpec,
    partitions: readonly number[],
    sink: ResultSink & { outcome?(): Pick<StageRecord, 'shuffle'> },
  ): Promise<ReadonlyMap<number, number>> {
    if (this.#aborted) throw this.#aborted.error;
    const stageState = this.#startStageAttempt(stageId, stage, partitions.length);
    const releaseInputs = this.tracker.retainInputs(stage);
    let set: TaskSetManager | undefined;
    try {
      set = new TaskSetManager(this, stageState, stage, partitions, sink);
      this.#taskSets.add(set);
      const rowCounts = await this.#services.scheduler.submitTasks(set);
      stageState.end('success', sink.outcome?.());
      return rowCounts;
    } catch (error) {
      stageState.end(statusAfter(error));
      throw error;
    } finally {
      if (set) this.#taskSets.delete(set);
      releaseInputs();
    }
  }

  #startStageAttempt(stageId: number, stage: StageSpec, taskCount: number): StageState {
    const known = this.#stages.get(stageId);
    known?.resubmit();
    if (known) return known;
    const record: StageRecord = {
      stageId,
      attempt: 0,
      jobId: this.jobId,
      name: stage.name,
      parentIds: this.tracker.parentIds(stage),
      flow: this.silent ? undefined : shuffleFlow(stage, this.tracker),
      status: 'running',
      taskCount,
      uncachedRdds: stage.uncachedRdds,
      startTime: now(),
    };
    const stageState = new StageState(record, `${this.#stages.size} ${stage.name}`, (event) =>
      this.emit(event),
    );
    this.#stages.set(stageId, stageState);
    return stageState;
  }
}
