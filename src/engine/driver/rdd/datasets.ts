// The driver's picture of an RDD: its partitions, its partitioner, and how each partition is computed.
import type { Settings } from '../../core/settings/settings';
import type { Batch } from '../../batch/batch';
import { STRING, type Schema } from '../../core/types';
import type { Runtime } from '../execution/runtime';
import type { Cache, Job } from '../scheduler/cluster';
import type { Fragment, Query, StageSpec, TaskInput } from '../../contract/stage';
import type { QueryOptions } from '../../contract/query';
import type { TableFile } from '../../contract/catalog';
import type { StorageLevel } from '../../contract/storage-level';
import type { Frames } from './frame-protocol';
import type { PersistenceMarks, Requested } from './lineage';
import type { ClusterResources, Once } from './once';
import type { Format, Pipeline, RddStep } from '../../contract/rdd/program';

export interface RddSession {
  readonly runtime: Runtime;
  readonly settings: Settings;
  /** Runs a query's stages but the last, which stays readable until `release`. */
  query(
    textOrFrame: string | number,
    job: () => Job,
    options: QueryOptions,
  ): Promise<{ schema: Schema; stage: StageSpec<Fragment>; release(): void }>;
  readonly frames: Frames;
  parseColumns(columns: string): Schema;
  defineView(name: string, schema: Schema, files: readonly TableFile[]): void;
}

export const PLAIN: Format = { kind: 'plain' };

/** One partition's pipeline, and what it reads. */
export interface Part {
  readonly pipeline: Pipeline;
  readonly inputs: readonly TaskInput[];
  readonly queries: readonly Query[];
}

export type Partitioner = Requested | RangePartitioner;

export interface RangePartitioner {
  readonly kind: 'range';
  readonly id: number;
  readonly partitions: number;
  readonly ascending: readonly boolean[];
  readonly sampled: Dataset;
  readonly bounds: Once<string>;
}

export interface WrittenShuffle {
  readonly shuffleId: number;
  readonly maps: number;
  readonly format: Format;
}

export type Source =
  | { readonly kind: 'leaf'; readonly parents: readonly []; readonly parts: readonly Part[] }
  | { readonly kind: 'step'; readonly parents: readonly [Dataset]; readonly step: RddStep }
  | { readonly kind: 'group'; readonly parents: readonly Dataset[] }
  | {
      readonly kind: 'concat';
      readonly parents: readonly Dataset[];
      /** For each partition, those of the parents that it is made of. */
      readonly pieces: readonly (readonly (readonly [parent: number, partition: number])[])[];
    }
  | {
      readonly kind: 'shuffle';
      readonly parents: readonly [Dataset];
      /** Without one, records are dealt out in turn. */
      readonly partitioner?: Partitioner;
      readonly mapSide?: RddStep;
      readonly forCogroup?: boolean;
      readonly written: Once<WrittenShuffle>;
    };

export interface Dataset {
  readonly id: number;
  readonly operator: string;
  readonly partitions: number;
  readonly partitioner?: Partitioner;
  readonly resources: ClusterResources;
  /** A checkpoint replaces it with its files. */
  source: Source;
  marks?: PersistenceMarks;
  cached?: { readonly cache: Cache; readonly level: StorageLevel; readonly format: Format };
  checkpointing?: Once<void>;
  checkpointed?: boolean;
}

export function samePartitioner(a: Partitioner | undefined, b: Partitioner): boolean {
  if (a?.kind !== b.kind) return false;
  return a.kind === 'hash' || b.kind === 'hash' ? a.partitions === b.partitions : a.id === b.id;
}

export function partOfFiles(files: readonly Pick<TableFile, 'fileId' | 'rows' | 'columnBytes'>[]): Part {
  const inputs = files.map(({ fileId, rows, columnBytes }) => ({
    kind: 'file' as const,
    relation: `file_${fileId.replace(/\W/g, '')}`,
    types: [STRING],
    fileId,
    rows,
    bytes: columnBytes[0],
  }));
  const parts = inputs.map(({ relation }): Pipeline => ({ kind: 'records', relation, format: PLAIN }));
  return { pipeline: { kind: 'concat', parts }, inputs, queries: [] };
}

export function partOfBatch(relation: string, batch: Batch): Part {
  return {
    pipeline: { kind: 'records', relation, format: PLAIN },
    inputs: [{ kind: 'rows', relation, types: [STRING], batch }],
    queries: [],
  };
}

export function uncache(dataset: Dataset): void {
  dataset.cached?.cache.release();
  dataset.cached = undefined;
}
