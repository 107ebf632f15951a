// What the planner hands the scheduler: stages of DuckDB statements, and where their rows come from and go.
import type { Columnar } from './steps';
import type { Batch } from '../batch/batch';
import type { TableFile } from './catalog';
import type { DataType, Value } from '../core/types';
import { total } from '../core/total';
import type { StorageLevel } from './storage-level';
import type { Program } from './rdd/program';

/** One DuckDB statement and the relations it reads. The columns of every relation are c0, c1 and so on. */
export interface Fragment {
  readonly sql: string;
  readonly inputs: readonly TaskInput[];
  readonly division?: Division;
  readonly direct?: Direct;
  readonly columnar?: Columnar;
  /** A sentence that says why DuckDB is planned to run all or part of the task. */
  readonly whyNotColumnar?: string;
  /** An earlier run took the steps. DuckDB would give the rows in another order, so no lack of memory may stop them now. */
  readonly repeatsSteps?: boolean;
}

/** The statement's rows, as the executor can make them from each input's columns without DuckDB. */
export interface Direct {
  readonly columns: readonly DirectColumn[];
  /** Places among those columns. Only a task with one input, a shuffle, sorts. */
  readonly sortBy: readonly number[];
  /** The row counter of its source. */
  readonly counter?: number;
}

export type DirectColumn =
  | { readonly kind: 'column' | 'xxhash64'; readonly column: number }
  /** pmod(Murmur3 of these columns, count). It is `constant` in a task whose rows a shuffle has placed by just that. */
  | {
      readonly kind: 'bucket';
      readonly columns: readonly number[];
      readonly count: number;
      readonly constant: boolean;
    };

/** How a statement whose input does not fit in memory may be run on pieces of it, one after another. */
export type Division =
  /** Its shuffle inputs may be cut anywhere. */
  (
    | { readonly kind: 'rows' }
    /** Its one input, broadcasts aside, is a sorted run, whose files may be read one at a time. */
    | { readonly kind: 'files' }
    /** Rows with equal keys must be in one piece. `order` has one key, of bytes, and pieces must follow its order. */
    | { readonly kind: 'keys' | 'order'; readonly keys: Readonly<Record<string, DivisionKey>> }
    /** It ends in a partial aggregate, whose groups take about `rowBytes` each, over files or cached partitions. */
    | { readonly kind: 'slices'; readonly rowBytes: number }
    /** The same over a range of numbers, which this `sql` reads from `relation`. */
    | {
        readonly kind: 'range';
        readonly rowBytes: number;
        readonly sql: string;
        readonly relation: string;
        readonly bounds: readonly [start: bigint, end: bigint, step: bigint];
      }
  ) & {
    /** The size of a piece in an earlier run. It decides the order of the rows, which a rerun must repeat. */
    readonly limit?: number;
  };

/** A relation's keys: some of its columns, or a statement that gives them for each of its rows. */
export type DivisionKey =
  { readonly columns: readonly number[] } | { readonly sql: string; readonly types: readonly DataType[] };

/** A JavaScript pipeline and the relations it reads. */
export interface ProgramFragment {
  readonly program: Program;
  readonly inputs: readonly TaskInput[];
  /** The statements whose rows it reads, by relation. */
  readonly queries: readonly Query[];
}

export interface Query extends Relation {
  readonly compute: Fragment;
}

export type TaskFragment = Fragment | ProgramFragment;

export type TaskInput = FileInput | ShuffleInput | BroadcastInput | CachedInput | SourceInput | RowsInput;

interface Relation {
  /** The name the statement uses. Inputs with the same name hold the same rows, and may be listed twice. */
  readonly relation: string;
  readonly types: readonly DataType[];
}

/** A stored table file. An executor keeps what it has loaded of it, so its `relation` depends on the file alone. */
export interface FileInput extends Relation {
  readonly kind: 'file';
  readonly fileId: string;
  /** The places of the columns that the task reads, at least one. All, if absent. */
  readonly columns?: readonly number[];
  /** The files of a sorted run, from `fileId` on, if the relation is all their rows. */
  readonly run?: readonly Pick<TableFile, 'fileId' | 'rows' | 'columnBytes'>[];
  /** As in `3 of 8`, for a scan by buckets. */
  readonly bucket?: string;
  /** What the statement reads of it, for the task's metrics: a scan may take only some rows and columns. */
  readonly rows: number;
  readonly bytes: number;
}

/** An input for each of its files. */
export function filesOf({ run, ...input }: FileInput): FileInput[] {
  if (!run) return [input];
  const columns = input.columns ?? [...input.types.keys()];
  return run.map(({ fileId, rows, columnBytes }) => {
    return { ...input, fileId, rows, bytes: total(columns.map((column) => columnBytes[column])) };
  });
}

/** The blocks that a range of maps wrote for a range of reducers, in map order. Ranges exclude their end. */
export interface ShuffleInput extends Relation {
  readonly kind: 'shuffle';
  readonly shuffleId: number;
  readonly maps: readonly [number, number];
  readonly reducers: readonly [number, number];
}

/** Rows that go to each executor once, and stay there until the broadcast is released. */
export interface BroadcastInput extends Relation {
  readonly kind: 'broadcast';
  readonly broadcastId: number;
}

/** A partition of a cached table: read where the executor has it, otherwise computed first and kept. */
export interface CachedInput extends Relation {
  readonly kind: 'cached';
  readonly cacheId: number;
  readonly partition: number;
  /** How many the cache has in all. */
  readonly partitions: number;
  readonly level: StorageLevel;
  /** Its result columns are named c0, c1 and so on. */
  readonly compute: TaskFragment;
}

/** Rows made on the executor by a `RowSource` that it was started with. */
export interface SourceInput extends Relation {
  readonly kind: 'source';
  readonly source: string;
  readonly args: unknown;
  readonly preferredExecutor?: number;
}

/** A few rows sent along with the task. */
export interface RowsInput extends Relation {
  readonly kind: 'rows';
  readonly batch: Batch;
}

/** Code that makes rows on an executor, such as a file reader. `args` is whatever the driver gave, cloned. */
export type RowSource = (args: never, executorId: number) => Iterable<Batch> | AsyncIterable<Batch>;

export interface StageSpec<F extends TaskFragment = TaskFragment> {
  /** What the stage does, in a few words: "Scan user_visit_action → HashAggregate → Exchange". */
  readonly name: string;
  /** One for each partition; possibly none. */
  readonly tasks: readonly F[];
  /** The types of the statement's result columns, which the statement gives exactly. */
  readonly types: readonly DataType[];
  readonly uncachedRdds?: readonly string[];
}

/** How a map task places its rows. */
export interface ShuffleLayout {
  readonly partitions: number;
  /** How many leading columns are written. Any after them serve only to place the row. */
  readonly width: number;
  /** Whether the maps combine their records by key. With `relocatable`, it decides which writer they use. */
  readonly mapSideCombine?: boolean;
  /** Whether records can be reordered as bytes. Spark picks Kryo by itself for primitives and strings, so those can. */
  readonly relocatable?: boolean | 'if-primitive';
  /** The hashed expressions, for the event log. */
  readonly keyNames?: readonly string[];
  readonly partitioner:
    | { readonly kind: 'single' }
    /** pmod(Murmur3 of these columns, partitions) */
    | { readonly kind: 'hash'; readonly columns: readonly number[] }
    /** An INT column holds the partition: the statement has done range or round-robin partitioning. */
    | { readonly kind: 'column'; readonly column: number };
}

/** How a task cuts its rows into table files. */
export interface FileLayout {
  /** How many leading columns are written. */
  readonly width: number;
  /** A new file starts wherever one of these columns changes. The statement sorts by them. */
  readonly keyColumns: readonly number[];
  readonly maxRowsPerFile: number;
  /** For sorted rows: a file of this size ends with the batch that it is at, and the next continues its run. */
  readonly bytesPerPart?: number;
}

export interface WrittenFile extends Omit<TableFile, 'partitionValues' | 'bucket'> {
  /** The values of the layout's key columns. */
  readonly key: readonly Value[];
}

export type WriterName = 'hash' | 'consolidated-hash' | 'sort' | 'bypass' | 'tungsten-sort';
