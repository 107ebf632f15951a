// One action: a job in the event log, with the settings as they were when it began.
import type { Settings } from '../../core/settings/settings';
import type { Batch } from '../../batch/batch';
import type { Job } from '../scheduler/cluster';
import { stopped } from '../../contract/failures';
import type { QueryOptions } from '../../contract/query';
import { ROWS_PER_FILE } from './checkpointing';
import { partOfBatch, PLAIN, type Dataset, type RddSession } from './datasets';
import { debugString } from './debug-string';
import type { Action, Lineage } from './lineage';
import { batchOfTexts, serialize, textsOf } from '../../contract/rdd/plain-serializer';
import type { Closure, Format, RddStep } from '../../contract/rdd/program';
import { StageBuilder, type Chain } from './stage-builder';

/** Spark's `spark.rdd.limit.scaleUpFactor`. */
const TAKE_GROWTH = 4;

export class ActionRun {
  readonly settings: Settings;
  /** For the shuffles and caches that this action is the first to fill. */
  readonly format: Format;
  readonly stages = new StageBuilder(this);
  #job?: Job;
  #ended = false;

  constructor(
    readonly session: RddSession,
    private readonly request: Lineage,
    readonly options: QueryOptions,
    readonly broadcastId: (variable: number) => number,
  ) {
    this.settings = session.settings.copy();
    const compact = this.settings.get('spark.serializer').endsWith('KryoSerializer');
    this.format = compact ? { kind: 'compact', shapes: request.shapes } : PLAIN;
  }

  /** Started only when needed, since describing an RDD is no job. */
  get job(): Job {
    if (this.#ended && !this.#job) throw stopped();
    return (this.#job ??= this.#start(false));
  }

  end(error?: unknown): void {
    this.#ended = true;
    this.#job?.end(error);
  }

  async perform(dataset: Dataset, action: Action): Promise<Batch[]> {
    if (action.kind === 'partitions') return [batchOfTexts([serialize(dataset.partitions)])];
    if (action.kind === 'describe') return [batchOfTexts([serialize(debugString(dataset))])];
    if (action.kind === 'view') return this.#view(dataset, action);
    const chain = await this.stages.chain(dataset);
    if (action.kind === 'rows') {
      const types = action.schema.map(({ type }) => type);
      return (await this.job.collect(this.stages.stage(chain, this.request.operator, types, () => action)))
        .output;
    }
    if (action.kind === 'take') return this.#take(chain, action.count);
    if (action.kind === 'collect') return this.#collect(chain, action.last);
    const partials = (await this.#collect(chain, { kind: 'reduce', f: action.f })).flatMap(textsOf);
    return [batchOfTexts(await this.fold(partials, action.f))];
  }

  /** Reduces serialized values to at most one. Spark's driver would; here user code runs only on executors. */
  async fold(texts: readonly string[], f: Closure): Promise<readonly string[]> {
    if (texts.length < 2) return texts;
    const part = partOfBatch('partials', batchOfTexts(texts));
    const job = this.#start(true);
    try {
      const chain = { operators: [], partitions: 1, part: () => part };
      return (await this.#collect(chain, { kind: 'reduce', f }, job)).flatMap(textsOf);
    } finally {
      job.end();
    }
  }

  async #collect(chain: Chain, last?: RddStep, job = this.job): Promise<Batch[]> {
    const { operator } = this.request;
    const whole = last ? this.stages.followedBy(chain, last, operator) : chain;
    return (await job.collect(this.stages.stage(whole, operator))).output;
  }

  /** Reads one partition, and then ever more, until it has its records. */
  async #take(chain: Chain, count: number): Promise<Batch[]> {
    const batches: Batch[] = [];
    let wanted = count;
    while (wanted > 0 && batches.length < chain.partitions) {
      const first = batches.length;
      const partitions = Math.min(Math.max(1, first * TAKE_GROWTH), chain.partitions - first);
      const some = { ...chain, partitions, part: (p: number) => chain.part(first + p) };
      for (const batch of await this.#collect(some, { kind: 'limit', count: wanted })) {
        batches.push(batch);
        wanted -= batch.length;
      }
    }
    return batches;
  }

  async #view(dataset: Dataset, { name, columns }: Action & { kind: 'view' }): Promise<Batch[]> {
    const schema = this.session.parseColumns(columns);
    const types = schema.map(({ type }) => type);
    const chain = await this.stages.chain(dataset);
    const stage = this.stages.stage(chain, 'WriteFiles', types, () => ({ kind: 'rows', schema }));
    const layout = { width: types.length, keyColumns: [], maxRowsPerFile: ROWS_PER_FILE };
    const { output } = await this.job.write(stage, layout);
    const files = output.map(({ fileId, rows, columnBytes }) => ({
      fileId,
      rows,
      columnBytes,
      partitionValues: [],
    }));
    this.session.defineView(name, schema, files);
    return [];
  }

  #start(silent: boolean): Job {
    const { settings, options, request } = this;
    return this.session.runtime.cluster.startJob({
      ...options,
      description: request.description ?? request.operator,
      settings,
      silent,
    });
  }
}
