// Spark's rules for how many partitions an RDD has, and for when it needs a shuffle.
import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import { findCheckpoint } from '../../storage/checkpoints';
import type { ActionRun } from './action-run';
import { CHECKPOINT_FORMAT, CHECKPOINT_PROPERTY } from './checkpointing';
import {
  partOfBatch,
  partOfFiles,
  samePartitioner,
  type Dataset,
  type Part,
  type Partitioner,
  type Source,
} from './datasets';
import type { RddDefinition } from './lineage';
import { Once, type ClusterResources } from './once';
import { batchOfTexts } from '../../contract/rdd/plain-serializer';
import type { RddStep } from '../../contract/rdd/program';

export async function planDataset(
  definition: RddDefinition,
  parents: readonly Dataset[],
  resources: ClusterResources,
  run: ActionRun,
): Promise<Dataset> {
  const { id, operator, operation } = definition;
  const [parent] = parents;
  const parallelism = run.settings.get('spark.default.parallelism');

  function dataset(source: Source, partitions: number, partitioner?: Partitioner): Dataset {
    return { id, operator, resources, source, partitions, partitioner };
  }

  function after(input: Dataset, step: RddStep, partitioner?: Partitioner): Dataset {
    return dataset({ kind: 'step', parents: [input], step }, input.partitions, partitioner);
  }

  function shuffled(input: Dataset, partitioner: Partitioner, mapSide?: RddStep): Dataset {
    const forCogroup = parents.length > 1;
    const source = {
      kind: 'shuffle',
      parents: [input],
      partitioner,
      mapSide,
      forCogroup,
      written: new Once(),
    } as const;
    return dataset(source as Source, partitioner.partitions, partitioner);
  }

  function placed(input: Dataset, partitioner: Partitioner): Dataset {
    return samePartitioner(input.partitioner, partitioner) ? input : shuffled(input, partitioner);
  }

  function concat(
    pieces: (readonly [number, number])[][],
    partitioner?: Partitioner,
    from = parents,
  ): Dataset {
    return dataset({ kind: 'concat', parents: from, pieces }, pieces.length, partitioner);
  }

  function leaf(parts: readonly Part[]): Dataset {
    return dataset({ kind: 'leaf', parents: [], parts }, parts.length);
  }

  switch (operation.kind) {
    case 'parallelize': {
      const count = operation.partitions ?? parallelism ?? run.session.runtime.cluster.cores;
      return leaf(
        slices(operation.records, count).map((texts, p) =>
          partOfBatch(`records_${id}_${p}`, batchOfTexts(texts)),
        ),
      );
    }
    case 'sql':
    case 'frame': {
      const [query, form] = 'query' in operation ? [operation.query] : [operation.frame, operation.form];
      const { schema, stage, release } = await run.session.query(query, () => run.job, run.options);
      resources.add(release);
      return leaf(
        stage.tasks.map((compute, p) => {
          const relation = `query_${id}_${p}`;
          const queries = [{ relation, types: stage.types, compute }];
          return { pipeline: { kind: 'rows', relation, schema, form }, inputs: [], queries };
        }),
      );
    }
    case 'checkpoint':
      return leaf(storedParts(operation.name, resources, run));
    case 'step':
      return after(parent, operation.step, operation.keepsKeys ? parent.partitioner : undefined);
    case 'union': {
      const { partitioner } = parent;
      if (partitioner && parents.every((other) => samePartitioner(other.partitioner, partitioner))) {
        const pieces = upTo(parent.partitions).map((p) => parents.map((_, i) => [i, p] as const));
        return concat(pieces, partitioner);
      }
      return concat(parents.flatMap((other, i) => piecesOf(other, i).map((piece) => [piece])));
    }
    case 'zip':
      if (parents.some(({ partitions }) => partitions !== parent.partitions))
        throw new ShufflebookError(
          'parameter',
          reason('UNEQUAL_PARTITIONS', 'Only RDDs with the same number of partitions can be zipped.'),
        );
      return concat(upTo(parent.partitions).map((p) => parents.map((_, i) => [i, p] as const)));
    case 'cartesian':
      return concat(piecesOf(parent, 0).flatMap((a) => piecesOf(parents[1], 1).map((b) => [a, b])));
    case 'coalesce':
      return concat(slices(piecesOf(parent, 0), Math.min(operation.partitions, parent.partitions)));
    case 'repartition':
      return dataset({ kind: 'shuffle', parents: [parent], written: new Once() }, operation.partitions);
    case 'partition': {
      if (!samePartitioner(parent.partitioner, operation.by)) return shuffled(parent, operation.by);
      return concat(slices(piecesOf(parent, 0), parent.partitions), operation.by);
    }
    case 'combine': {
      const by = operation.by ?? defaultPartitioner(parents, parallelism);
      const step = { kind: 'combine', combiner: operation.combiner, input: 'values' } as const;
      if (samePartitioner(parent.partitioner, by)) return after(parent, step, by);
      return after(shuffled(parent, by, step), { ...step, input: 'partial' }, by);
    }
    case 'group': {
      const by = operation.by ?? defaultPartitioner(parents, parallelism);
      return dataset({ kind: 'group', parents: parents.map((side) => placed(side, by)) }, by.partitions, by);
    }
    case 'sort': {
      const { ascending, partitions = Math.max(1, parent.partitions) } = operation;
      const by: Partitioner = {
        kind: 'range',
        id,
        partitions,
        ascending,
        sampled: parent,
        bounds: new Once(),
      };
      return after(shuffled(parent, by), { kind: 'sort', ascending }, by);
    }
  }
}

/** A parent's partitioner is kept unless it would leave far fewer partitions. */
function defaultPartitioner(parents: readonly Dataset[], parallelism: number | undefined): Partitioner {
  const most = Math.max(1, ...parents.map((parent) => parent.partitions));
  const wanted = parallelism ?? most;
  const [largest] = parents
    .flatMap((parent) => parent.partitioner ?? [])
    .sort((a, b) => b.partitions - a.partitions);
  const keeps = largest && (largest.partitions >= wanted || largest.partitions * 10 > most);
  return keeps ? largest : { kind: 'hash', partitions: wanted };
}

function storedParts(name: string, resources: ClusterResources, run: ActionRun): Part[] {
  const { catalog } = run.session.runtime;
  const checkpoint = findCheckpoint(catalog, name);
  const format = Number(checkpoint?.properties[CHECKPOINT_PROPERTY]);
  if (!checkpoint || !format)
    throw new ShufflebookError(
      'parameter',
      reason('CHECKPOINT_NOT_FOUND', "No RDD has a checkpoint named '{name}'.", { name }),
    );
  if (format > CHECKPOINT_FORMAT) {
    throw new ShufflebookError(
      'storage',
      reason('NEWER_FORMAT', "The checkpoint '{name}' was stored by a newer Shufflebook than this one.", {
        name,
      }),
    );
  }
  resources.add(catalog.hold(checkpoint.partitions.flat().map((file) => file.fileId)));
  return checkpoint.partitions.map(partOfFiles);
}

function piecesOf({ partitions }: Dataset, parent: number): (readonly [number, number])[] {
  return upTo(partitions).map((p) => [parent, p]);
}

function upTo(count: number): number[] {
  return Array.from({ length: count }, (_, i) => i);
}

function slices<T>(items: readonly T[], count: number): T[][] {
  const start = (slice: number): number => Math.floor((slice * items.length) / count);
  return upTo(count).map((slice) => items.slice(start(slice), start(slice + 1)));
}
