// What a SparkContext tells the driver. All of it is plain data, and the driver runs none of it.
import type { Batch } from '../../batch/batch';
import type { StorageLevel } from '../../contract/storage-level';
import type { AccumulatorRule, Closure, Combiner, RddStep, RowForm } from '../../contract/rdd/program';
import type { Schema } from '../../core/types';
import type { FrameAction, FrameDefinition } from './frame-protocol';

export interface ContextOptions {
  /** Tags the context's jobs in the event log. */
  readonly group?: string;
}

export type RddLink = (request: RddRequest) => Promise<RddReply>;

export type Requested =
  | { readonly kind: 'hash'; readonly partitions: number }
  | { readonly kind: 'placed'; readonly partitions: number; readonly id: number }
  | { readonly kind: 'custom'; readonly partitions: number; readonly place: Closure; readonly id: number };

export type Operation =
  | { readonly kind: 'parallelize'; readonly records: readonly string[]; readonly partitions?: number }
  | { readonly kind: 'sql'; readonly query: string }
  | { readonly kind: 'frame'; readonly frame: number; readonly form: RowForm }
  | { readonly kind: 'step'; readonly step: RddStep; readonly keepsKeys: boolean }
  | { readonly kind: 'checkpoint'; readonly name: string }
  /** A partition has the records of one of each parent's: those with the same number, or every pair. */
  | { readonly kind: 'union' | 'zip' | 'cartesian' }
  | { readonly kind: 'coalesce' | 'repartition'; readonly partitions: number }
  | { readonly kind: 'partition'; readonly by: Requested }
  | { readonly kind: 'combine'; readonly combiner: Combiner; readonly by?: Requested }
  | { readonly kind: 'group'; readonly by?: Requested }
  | { readonly kind: 'sort'; readonly ascending: readonly boolean[]; readonly partitions?: number };

export interface RddDefinition {
  readonly kind: 'rdd';
  readonly id: number;
  readonly operator: string;
  readonly parents: readonly number[];
  readonly operation: Operation;
}

export type Definition =
  | RddDefinition
  | FrameDefinition
  | { readonly kind: 'broadcast'; readonly id: number; readonly text: string }
  | { readonly kind: 'accumulator'; readonly id: number; readonly rule: AccumulatorRule };

/** What has been asked of an RDD since it was made. */
export interface PersistenceMarks {
  level?: StorageLevel;
  checkpoint?: { readonly name?: string };
}

export type Action =
  /** `last` runs on each partition's records first. */
  | { readonly kind: 'collect'; readonly last?: RddStep }
  | { readonly kind: 'take'; readonly count: number }
  | { readonly kind: 'reduce'; readonly f: Closure }
  | { readonly kind: 'view'; readonly name: string; readonly columns: string }
  /** Gives each partition as a batch with these columns. */
  | { readonly kind: 'rows'; readonly schema: Schema; readonly form: RowForm }
  | { readonly kind: 'partitions' }
  | { readonly kind: 'describe' };

export interface RunRequest extends Lineage {
  readonly kind: 'run';
  readonly id: number;
  readonly action: Action;
}

export interface FrameRequest extends Lineage {
  readonly kind: 'frame';
  readonly action: FrameAction;
}

export interface Lineage {
  readonly operator: string;
  /** Names its jobs, in place of the operator. */
  readonly description?: string;
  /** Those that the driver may not have yet. */
  readonly definitions: readonly Definition[];
  readonly marks: readonly (readonly [id: number, marks: PersistenceMarks])[];
  readonly shapes: readonly (readonly string[])[];
}

export type RddRequest =
  | RunRequest
  | FrameRequest
  /** A call from Python, for the gateway. The reply's `value` is its answer. */
  | { readonly kind: 'python'; readonly message: string }
  /** Tags the context's jobs from now on. */
  | ({ readonly kind: 'group' } & ContextOptions)
  | { readonly kind: 'unpersist' | 'forget'; readonly id: number }
  | { readonly kind: 'cancel' | 'stop' };

export interface RddReply {
  /** In the plain format. */
  readonly records: readonly Batch[];
  /** The totals that have changed: a number for a sum, or else a serialized value. */
  readonly accumulators: readonly (readonly [id: number, total: number | string])[];
  /** The result of a DataFrame's action. */
  readonly value?: unknown;
  readonly warnings?: readonly string[];
  /** What Python printed and accumulated in each task. */
  readonly pythonNotes?: readonly string[];
}
