// Cuts an RDD's lineage into stages at its shuffles, and runs those whose output is not there yet.
import { concatBatches } from '../../batch/concat';
import { INT, STRING, type DataType } from '../../core/types';
import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import type { ProgramFragment, StageSpec, TaskInput } from '../../contract/stage';
import type { ActionRun } from './action-run';
import { checkpoint } from './checkpointing';
import {
  PLAIN,
  uncache,
  type Dataset,
  type Part,
  type Partitioner,
  type RangePartitioner,
  type Source,
  type WrittenShuffle,
} from './datasets';
import { Once } from './once';
import { deserialize, serialize, textsOf } from '../../contract/rdd/plain-serializer';
import {
  broadcastRelation,
  recordType,
  type PipelineSink,
  type RecordPartitioner,
  type RddStep,
} from '../../contract/rdd/program';

import { rangeBounds, type Sketch } from '../../contract/rdd/sampling';

/** The operators since the last shuffles, ready to run on any partition. */
export interface Chain {
  readonly operators: readonly string[];
  readonly partitions: number;
  /** The RDDs that running it computes without keeping them. */
  readonly uncachedRdds?: readonly string[];
  part(partition: number): Part;
}

const SAMPLE_PER_PARTITION = 20;
const MAX_SAMPLE = 1_000_000;
const NAMED_OPERATORS = 8;
/** A pipeline is nested as deeply as its stage is long, and has to be cloned into a worker. */
const MAX_DEPTH = 250;

export class StageBuilder {
  readonly #chains = new Map<Dataset, Promise<Chain>>();
  readonly #depths = new Map<Dataset, number>();

  constructor(private readonly run: ActionRun) {}

  /** Settles once every shuffle that the RDD reads has been written. */
  chain(dataset: Dataset): Promise<Chain> {
    // The await keeps a long lineage off the stack.
    const chain = this.#chains.get(dataset) ?? Promise.resolve().then(() => this.#build(dataset));
    this.#chains.set(dataset, chain);
    return chain;
  }

  followedBy(chain: Chain, step: RddStep, operator: string): Chain {
    const variables = this.#variablesIn(step);
    return {
      operators: named([...chain.operators, operator]),
      partitions: chain.partitions,
      uncachedRdds: chain.uncachedRdds,
      part(partition) {
        const { pipeline: from, inputs, queries } = chain.part(partition);
        return {
          pipeline: { kind: 'step', from, step, partition, operator },
          inputs: [...inputs, ...variables],
          queries,
        };
      },
    };
  }

  stage(
    chain: Chain,
    operator: string,
    types: readonly DataType[] = [STRING],
    ending: (partition: number) => PipelineSink = () => ({ kind: 'records', format: PLAIN }),
  ): StageSpec {
    const tasks = Array.from({ length: chain.partitions }, (_, p) =>
      this.#fragment(chain.part(p), ending(p)),
    );
    return {
      name: named([...chain.operators, operator]).join(' → '),
      tasks,
      types,
      uncachedRdds: chain.uncachedRdds,
    };
  }

  #fragment({ pipeline, inputs, queries }: Part, ending: PipelineSink): ProgramFragment {
    return { program: { pipeline, ending }, inputs: [...inputs, ...this.#variablesIn(ending)], queries };
  }

  async #build(dataset: Dataset): Promise<Chain> {
    if (dataset.marks?.checkpoint && !dataset.checkpointed) {
      await (dataset.checkpointing ??= new Once()).get(async () =>
        checkpoint(dataset, this.#cached(dataset, await this.#computed(dataset)), this.run),
      );
    }
    const chain = this.#cached(dataset, await this.#computed(dataset));
    return { ...chain, uncachedRdds: await this.#uncached(dataset) };
  }

  async #uncached({ source, marks, operator, id }: Dataset): Promise<string[]> {
    if (marks?.level || source.kind === 'leaf' || source.kind === 'shuffle') return [];
    const parents = await Promise.all(source.parents.map((parent) => this.chain(parent)));
    return [`${operator}[${id}]`, ...parents.flatMap(({ uncachedRdds = [] }) => uncachedRdds)].slice(
      0,
      NAMED_OPERATORS,
    );
  }

  async #computed(dataset: Dataset): Promise<Chain> {
    const { source, operator, partitions } = dataset;
    if (source.kind === 'leaf') {
      return {
        operators: [dataset.checkpointed ? 'checkpoint' : operator],
        partitions,
        part: (p) => source.parts[p],
      };
    }
    if (source.kind === 'shuffle') {
      const shuffle = await source.written.get(() => this.#write(dataset, source));
      return { operators: [operator], partitions, part: (p) => partOfShuffle(shuffle, p) };
    }
    const parents = await Promise.all(source.parents.map((parent) => this.chain(parent)));
    this.#checkDepth(dataset);
    if (source.kind === 'step') return this.followedBy(parents[0], source.step, operator);
    return {
      operators: named([...parents[0].operators, operator]),
      partitions,
      part(p) {
        const parts =
          source.kind === 'group'
            ? parents.map((parent) => parent.part(p))
            : source.pieces[p].map(([parent, partition]) => parents[parent].part(partition));
        const pipelines = parts.map((part) => part.pipeline);
        return {
          pipeline:
            source.kind === 'group'
              ? { kind: 'group', sides: pipelines, operator }
              : { kind: 'concat', parts: pipelines },
          inputs: parts.flatMap((part) => part.inputs),
          queries: parts.flatMap((part) => part.queries),
        };
      },
    };
  }

  #checkDepth(dataset: Dataset): void {
    const above = dataset.source.parents.map((parent) =>
      parent.checkpointed ? 0 : (this.#depths.get(parent) ?? 0),
    );
    const depth = 1 + Math.max(...above);
    this.#depths.set(dataset, depth);
    if (depth <= MAX_DEPTH) return;
    throw new ShufflebookError(
      'unsupported',
      reason(
        'LINEAGE_TOO_LONG',
        'A stage has more than {limit} operators in a row. Cut the lineage with checkpoint().',
        { limit: MAX_DEPTH },
      ),
    );
  }

  #cached(dataset: Dataset, chain: Chain): Chain {
    const level = dataset.marks?.level;
    if (!level) return chain;
    if (!dataset.cached) {
      const cache = this.run.session.runtime.cluster.createCache(`${dataset.operator}[${dataset.id}]`, level);
      dataset.cached = { cache, level, format: this.run.format };
      dataset.resources.add(() => uncache(dataset));
    }
    const { format, cache } = dataset.cached;
    const { partitions } = chain;
    return {
      ...chain,
      part: (partition) => {
        const relation = `cached_${cache.cacheId}_${partition}`;
        const compute = this.#fragment(chain.part(partition), { kind: 'records', format });
        const types = [recordType(format)];
        return {
          pipeline: { kind: 'records', relation, format },
          inputs: [
            {
              kind: 'cached',
              relation,
              types,
              cacheId: cache.cacheId,
              partition,
              partitions,
              level,
              compute,
            },
          ],
          queries: [],
        };
      },
    };
  }

  async #write(dataset: Dataset, source: Source & { kind: 'shuffle' }): Promise<WrittenShuffle> {
    const { operator, partitions } = dataset;
    const { format } = this.run;
    const input = await this.chain(source.parents[0]);
    const placement = source.partitioner && (await this.#placement(source.partitioner));
    const chain = source.mapSide ? this.followedBy(input, source.mapSide, operator) : input;
    const stage = this.stage(chain, operator, [recordType(format), INT], (seed) =>
      placement
        ? { kind: 'keyed', format, placement, operator }
        : { kind: 'round-robin', format, partitions, seed },
    );
    const { output } = await this.run.job.shuffle(stage, {
      partitions,
      width: 1,
      partitioner: { kind: 'column', column: 1 },
      mapSideCombine: source.mapSide !== undefined,
      // A cogroup's shuffle keeps the configured serializer, whatever its records are.
      relocatable: format.kind === 'compact' || (!source.forCogroup && 'if-primitive'),
    });
    dataset.resources.add(() => output.release());
    return { shuffleId: output.shuffleId, maps: chain.partitions, format };
  }

  async #placement(partitioner: Partitioner): Promise<RecordPartitioner> {
    if (partitioner.kind !== 'range') return partitioner;
    const { partitions, ascending } = partitioner;
    const bounds = await partitioner.bounds.get(() => this.#bounds(partitioner));
    return { kind: 'range', partitions, ascending, bounds };
  }

  async #bounds({ sampled, partitions, ascending }: RangePartitioner): Promise<string> {
    if (partitions === 1) return serialize([]);
    const chain = await this.chain(sampled);
    const size = Math.ceil((3 * Math.min(SAMPLE_PER_PARTITION * partitions, MAX_SAMPLE)) / chain.partitions);
    const sketches = this.followedBy(chain, { kind: 'sketch', size }, 'sortByKey');
    const { output } = await this.run.job.collect(this.stage(sketches, 'sample keys'));
    const samples = textsOf(concatBatches([STRING], output)).map(deserialize) as Sketch[];
    return serialize(rangeBounds(samples, partitions, ascending));
  }

  /** The broadcast variables that the closures anywhere in a step or an ending were given. */
  #variablesIn(data: unknown): TaskInput[] {
    if (typeof data !== 'object' || data === null) return [];
    const { kind, id } = data as { kind?: string; id: number };
    if (kind !== 'broadcast') return Object.values(data).flatMap((value) => this.#variablesIn(value));
    return [
      { kind, relation: broadcastRelation(id), types: [STRING], broadcastId: this.run.broadcastId(id) },
    ];
  }
}

function partOfShuffle({ shuffleId, maps, format }: WrittenShuffle, p: number): Part {
  const relation = `shuffle_${shuffleId}_${p}`;
  const types = [recordType(format)];
  return {
    pipeline: { kind: 'records', relation, format },
    inputs: [{ kind: 'shuffle', relation, types, shuffleId, maps: [0, maps], reducers: [p, p + 1] }],
    queries: [],
  };
}

/** An operator that takes several steps is named once, and a long chain by its ends. */
function named(operators: readonly string[]): string[] {
  const names = operators.filter((name, i) => name !== operators[i - 1]);
  return names.length > NAMED_OPERATORS ? [names[0], '…', ...names.slice(2 - NAMED_OPERATORS)] : names;
}
