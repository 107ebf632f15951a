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
import { StageHistory } from './stage-history';
import type { TaskScheduler } from './task-scheduler';
import { TaskSet, type Sink, type TaskSetJob } from './task-set';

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
  ended(job: RunningJob): void;
}

export class RunningJob implements Job, TaskSetJob {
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
  readonly #sets = new Set<TaskSet>();
  readonly #stages = new Map<number, StageHistory>();
  readonly #recoveries = new Map<TrackedShuffle, Promise<void>>();
  readonly #filePrefixes: string[] = [];
  readonly #onAbort = (): void => this.abort(stopped());
  #record: JobRecord;
  /** Set once the job may start nothing more. */
  #refusal?: { readonly error: unknown };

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
    if (!silent) this.faults = new JobFaults(settings, services.tracker, () => this.wake());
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
      const rowCounts = await this.#run(stageId, stage, [...stage.tasks.keys()], {
        output: () => this.memory.shuffleOutput(shuffle, this.settings),
        accept: (result, map, owner) => {
          if (result.kind !== 'shuffle') return;
          this.tracker.register(shuffle, map, result.output, owner);
          const { rows, bytes, hotKeys } = result.output;
          sizes[map] = { rows, bytes, hotKeys };
        },
        outcome: () => ({ shuffle: summarizeShuffle(sizes, layout) }),
      });
      const [blockRows, blockBytes] = [sizes.map(({ rows }) => rows), sizes.map(({ bytes }) => bytes)];
      this.faults?.loseOutputs(this.#stages.get(stageId)?.place ?? '', shuffle);
      return { stageId, rowCounts, output: { shuffleId: shuffle.shuffleId, blockRows, blockBytes, release } };
    } catch (error) {
      release();
      throw error;
    }
  }

  async collect(stage: StageSpec): Promise<StageResult<Batch[]>> {
    const stageId = this.#services.nextId('stage');
    const batches: Batch[] = [];
    let room = this.#maxResultBytes;
    const rowCounts = await this.#run(stageId, stage, [...stage.tasks.keys()], {
      output: () => ({ kind: 'collect', maxBytes: room }),
      accept(result, partition) {
        if (result.kind !== 'collect') return;
        room -= batchBytes(result.batch);
        if (room < 0) throw resultTooLarge();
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
      const rowCounts = await this.#run(stageId, stage, [...stage.tasks.keys()], {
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
    this.#refusal ??= { error };
    for (const set of this.#sets) set.abort(error);
  }

  recover(shuffle: TrackedShuffle): Promise<void> {
    this.faults?.forgetLost(shuffle);
    const recovery =
      this.#recoveries.get(shuffle) ??
      this.#recompute(shuffle).finally(() => this.#recoveries.delete(shuffle));
    this.#recoveries.set(shuffle, recovery);
    return recovery;
  }

  emit(event: EngineEvent): void {
    if (!this.silent) this.#services.log.emit(event);
  }

  nextTaskId(): number {
    return this.#services.nextId('task');
  }

  wake(): void {
    this.#services.scheduler.wake();
  }

  /** A stage of this job is resubmitted. One of an earlier job runs as a new stage. */
  async #recompute(shuffle: TrackedShuffle): Promise<void> {
    const { stageId, stage, outputs } = shuffle;
    const missing = [...outputs.keys()].filter((map) => !outputs[map]);
    await this.#run(
      this.#stages.has(stageId) ? stageId : this.#services.nextId('stage'),
      this.#stages.has(stageId) ? stage : { ...stage, name: `${stage.name} (recomputed)` },
      missing,
      {
        output: () => this.memory.shuffleOutput(shuffle, this.settings),
        accept: (result, map, owner) => {
          if (result.kind === 'shuffle') this.tracker.register(shuffle, map, result.output, owner);
        },
      },
    );
  }

  async #run(
    stageId: number,
    stage: StageSpec,
    partitions: readonly number[],
    sink: Sink & { outcome?(): Pick<StageRecord, 'shuffle'> },
  ): Promise<ReadonlyMap<number, number>> {
    if (this.#refusal) throw this.#refusal.error;
    const history = this.#submit(stageId, stage, partitions.length);
    const letGoOfInputs = this.tracker.retainInputs(stage);
    let set: TaskSet | undefined;
    try {
      set = new TaskSet(this, history, stage, partitions, sink);
      this.#sets.add(set);
      const rowCounts = await this.#services.scheduler.run(set);
      history.end('success', sink.outcome?.());
      return rowCounts;
    } catch (error) {
      history.end(statusAfter(error));
      throw error;
    } finally {
      if (set) this.#sets.delete(set);
      letGoOfInputs();
    }
  }

  #submit(stageId: number, stage: StageSpec, taskCount: number): StageHistory {
    const known = this.#stages.get(stageId);
    known?.resubmit();
    if (known) return known;
    const record: StageRecord = {
      stageId,
      attempt: 0,
      jobId: this.jobId,
      name: stage.name,
      parentIds: this.tracker.parentIds(stage),
      status: 'running',
      taskCount,
      uncachedRdds: stage.uncachedRdds,
      startTime: now(),
    };
    const history = new StageHistory(record, `${this.#stages.size} ${stage.name}`, (event) =>
      this.emit(event),
    );
    this.#stages.set(stageId, history);
    return history;
  }
}
