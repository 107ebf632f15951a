// What one task of an RDD stage runs. All of it is plain data, with functions as source text.
import { BINARY, STRING, type DataType, type Schema } from '../../core/types';
import type { Position } from '../../core/errors';

/** A function's text, and everything that it was given. */
export interface Closure {
  /** An expression whose value is the function, or else a pickled Python function of a whole partition. */
  readonly source: string;
  /** The operator that took it, for messages. */
  readonly operator: string;
  /** Where the text starts in its cell. */
  readonly origin?: Position;
  readonly given: readonly (readonly [name: string, value: CapturedValue])[];
}

export type CapturedValue =
  | { readonly kind: 'value'; readonly text: string }
  | { readonly kind: 'function'; readonly source: string }
  | { readonly kind: 'broadcast'; readonly id: number }
  | { readonly kind: 'accumulator'; readonly id: number; readonly rule: AccumulatorRule };

/** A custom accumulator's `zero` is serialized. */
export type AccumulatorRule =
  | { readonly kind: 'sum' }
  | { readonly kind: 'custom'; readonly zero: string; readonly add: Closure; readonly merge: Closure };

/** What one task added to each accumulator: a number for a sum, or else a serialized value. */
export type AccumulatorUpdates = readonly (readonly [id: number, update: number | string])[];

/** In place of an accumulator's id: what a task's Python printed and added to its own accumulators. */
export const PYTHON_NOTES = -1;

/** How records become bytes. A shape is the field names of an object, in order. */
export type Format =
  { readonly kind: 'plain' } | { readonly kind: 'compact'; readonly shapes: readonly (readonly string[])[] };

export type RecordPartitioner =
  | { readonly kind: 'hash'; readonly partitions: number }
  | { readonly kind: 'custom'; readonly partitions: number; readonly place: Closure }
  /** Python has placed the records already: each value starts with its partition. */
  | { readonly kind: 'placed'; readonly partitions: number }
  /** `bounds` is a serialized array of keys, in the order of the sort. */
  | {
      readonly kind: 'range';
      readonly partitions: number;
      readonly bounds: string;
      readonly ascending: readonly boolean[];
    };

/** How the values of one key become one. */
export type Combiner =
  | { readonly kind: 'reduce'; readonly merge: Closure }
  | { readonly kind: 'aggregate'; readonly zero: string; readonly add: Closure; readonly merge: Closure }
  | { readonly kind: 'create'; readonly create: Closure; readonly add: Closure; readonly merge: Closure }
  | { readonly kind: 'count' };

export type NarrowOperator = 'map' | 'flatMap' | 'filter' | 'mapValues' | 'flatMapValues' | 'mapPartitions';

/** An operation on one partition's records that needs no others. */
export type RddStep =
  | { readonly kind: 'apply'; readonly operator: NarrowOperator; readonly f: Closure }
  | { readonly kind: 'python'; readonly f: Closure }
  | { readonly kind: 'sample'; readonly replace: boolean; readonly fraction: number; readonly seed: number }
  | { readonly kind: 'pick'; readonly part: 0 | 1 }
  /** Makes each record a key. */
  | { readonly kind: 'as-key' }
  | { readonly kind: 'join'; readonly keeps: readonly [left: boolean, right: boolean] }
  /** `partial` pairs hold what an earlier combine made of some values. */
  | { readonly kind: 'combine'; readonly combiner: Combiner; readonly input: 'values' | 'partial' }
  | { readonly kind: 'sort'; readonly ascending: readonly boolean[] }
  | { readonly kind: 'limit'; readonly count: number }
  | { readonly kind: 'count' }
  | { readonly kind: 'reduce'; readonly f: Closure }
  | { readonly kind: 'foreach' | 'foreachPartition'; readonly f: Closure }
  /** One record: the partition's size and a uniform sample of its keys. */
  | { readonly kind: 'sketch'; readonly size: number };

/** What a table's row is as a record: an object, its only value, or its values for Python. */
export type RowForm = 'object' | 'value' | 'wire';

export type Pipeline =
  | { readonly kind: 'records'; readonly relation: string; readonly format: Format }
  | { readonly kind: 'rows'; readonly relation: string; readonly schema: Schema; readonly form?: RowForm }
  | { readonly kind: 'concat'; readonly parts: readonly Pipeline[] }
  /** For each key, one array of values for each side; or, with one side, just that array. */
  | { readonly kind: 'group'; readonly sides: readonly Pipeline[]; readonly operator: string }
  | {
      readonly kind: 'step';
      readonly from: Pipeline;
      readonly step: RddStep;
      /** The RDD's partition, which after a union or a coalesce is not the task's. */
      readonly partition: number;
      readonly operator: string;
    };

/** The columns that a program gives. */
export type PipelineSink =
  | { readonly kind: 'records'; readonly format: Format }
  /** Plain records, and the number of the partition that they are from. */
  | { readonly kind: 'stored'; readonly partition: number }
  /** Records, and the partition that each goes to. */
  | {
      readonly kind: 'keyed';
      readonly format: Format;
      readonly placement: RecordPartitioner;
      readonly operator: string;
    }
  | {
      readonly kind: 'round-robin';
      readonly format: Format;
      readonly partitions: number;
      readonly seed: number;
    }
  | { readonly kind: 'rows'; readonly schema: Schema; readonly form?: RowForm };

export interface Program {
  readonly pipeline: Pipeline;
  readonly ending: PipelineSink;
}

/** The relation under which a program finds a broadcast variable. */
export function broadcastRelation(id: number): string {
  return `variable_${id}`;
}

export function variableId(relation: string): number {
  return Number(relation.slice(relation.indexOf('_') + 1));
}

export function recordType(format: Format): DataType {
  return format.kind === 'plain' ? STRING : BINARY;
}
