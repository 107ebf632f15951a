// What the analyser knows of a function: given its arguments' types, the result's type, the DuckDB SQL and any columnar form.
import type { DataType, Value } from '../../core/types';
import type { ColumnarExpr, WindowKernel } from '../columnar/expression';
import type { AggregateForm, ScalarForm } from '../columnar/forms';

export interface Argument {
  readonly type: DataType;
  /** Set when the argument is a literal. */
  readonly literal?: { readonly value: Value };
  /** The column's name or alias, if it has one: `struct` names its fields so. */
  readonly name?: string;
  /** Set for a lambda: the DuckDB names of its parameters. Its type and its SQL are then those of its body. */
  readonly parameters?: readonly string[];
}

/** What a function's meaning may depend on besides its arguments. It is fixed for one statement. */
export interface Environment {
  readonly timeZone: string;
  /** `spark.sql.ansi.enabled`. */
  readonly ansi: boolean;
  /** Whether `spark.sql.mapKeyDedupPolicy` is LAST_WIN. */
  readonly lastKeyWins?: boolean;
  /**
   * Set inside a view whose settings above differ from the statement's, so that its calls are not taken as equal
   * to those outside.
   */
  readonly variant?: string;
  /** The session's current database. Absent where there is no session. */
  readonly database?: string;
  /** When the statement began, in microseconds since 1970. */
  readonly now: bigint;
  /** A seed for a random function that was given none. Retried tasks then repeat their rows. */
  nextSeed(): bigint;
  /** Reads a type as SQL writes it, for a function that takes a schema as text. */
  parseDataType(text: string): DataType;
}

/** The context in which a call's SQL is generated. */
export interface CallSite {
  readonly partition: number;
  /** Differs between any two calls in one task, for functions that keep state from row to row. */
  readonly instance: number;
  /** Added to a random function's seed, at each level of a recursive CTE. */
  readonly seedShift?: number;
}

interface Binding {
  readonly type: DataType;
  /** The analyser casts each argument to its type here before the SQL is asked for. */
  readonly inputTypes: readonly DataType[];
  /** Set for a built-in function: the environment in which it was bound. */
  readonly builtIn?: Environment;
}

/** The arguments' SQL needs no further parentheses, and nor may the result's. The result has exactly `duckdbType(type)`. */
export interface ScalarBinding extends Binding {
  sql(args: readonly string[], site: CallSite): string;
  /** `strict`: null if any argument is. `never`: never null. Absent: neither can be relied on. */
  readonly nulls?: 'strict' | 'never';
  /** Depends on the partition or on the row's place in it, so it is never folded, moved or repeated. */
  readonly nondeterministic?: boolean;
  readonly columnar?: ScalarForm;
  /** Its value for literal arguments, so that it can stand where a function needs a literal. */
  fold?(args: readonly Value[]): Value;
}

/**
 * An aggregate in Spark's steps: each map task updates buffers, the reducer merges them and finishes.
 * DISTINCT is the planner's job.
 */
export interface AggregateBinding extends Binding {
  readonly buffers: readonly AggregateBuffer[];
  readonly columnar?: AggregateForm;
  /** The result, from updated or merged buffers. */
  finish(buffers: readonly string[]): string;
  /** For an aggregate whose buffer holds its rows: a list of the result for each row of a window partition. */
  sliding?(args: readonly string[], partition: WindowPartition): string;
  /** A cheaper way for a call with WITHIN GROUP, if each group's rows already come in that order. */
  readonly presorted?: Pick<AggregateBinding, 'buffers' | 'finish'> & {
    readonly directions: NonNullable<CallOptions['withinGroup']>;
  };
}

/** The rows of one window partition, in order, as a group of an aggregation. */
export interface WindowPartition {
  /** A list of each row's value, or null for a row that the call's FILTER leaves out. */
  gather(value: string): string;
  /** Lists of INTs: where each row's frame starts, from 0, and where it ends. Both are null for an empty frame. */
  readonly frames: readonly [starts: string, ends: string];
}

/** The planner casts what `update` and `merge` give to the buffer's type. */
export interface AggregateBuffer {
  readonly type: DataType;
  /** Whether `update` makes a list of the rows, so that a copy for each row of a window would be quadratic. */
  readonly holdsRows?: boolean;
  update(args: readonly string[], over: AggregateCall): string;
  /** Combines a column of buffers, some of which may be null or come from no rows, into one buffer. */
  merge(buffer: string, over: AggregateCall): string;
}

/**
 * Completes a call of a DuckDB aggregate, such as `sum(x)`, with the query's FILTER and OVER clauses.
 * `where` is a further condition on the rows it takes.
 */
export type AggregateCall = (call: string, where?: string) => string;

/** A function that exists only over a window. */
export interface WindowBinding extends Binding {
  /** `over` appends the OVER clause to a call. */
  sql(args: readonly string[], over: (call: string) => string): string;
  /** The frame that its SQL needs, where Spark's function takes none. */
  readonly ownFrame?: string;
  /** Ranks and offsets need an ordered window and take no frame; `nth_value` and its like use the frame. */
  readonly usesFrame: boolean;
  readonly columnar?: (args: readonly ColumnarExpr[]) => WindowKernel | undefined;
}

/** A function that gives several rows for one, such as `explode`. */
export interface GeneratorBinding extends Binding {
  /** The names and types of the columns it makes. `type` is the struct of them. */
  readonly columns: readonly { readonly name: string; readonly type: DataType }[];
  /** A list with an element for each row: the value itself for one column, otherwise a struct of them. */
  sql(args: readonly string[]): string;
  /** Gives one row of nulls for a null or empty list. */
  readonly outer: boolean;
  /** The columnar operator that gives its rows. */
  readonly columnar?: 'explode';
}

export type FunctionBinding =
  | ({ readonly kind: 'scalar' } & ScalarBinding)
  | ({ readonly kind: 'aggregate' } & AggregateBinding)
  | ({ readonly kind: 'window' } & WindowBinding)
  | ({ readonly kind: 'generator' } & GeneratorBinding);

export interface CallOptions {
  /** The call said IGNORE NULLS. */
  readonly ignoreNulls?: boolean;
  /** The call has an OVER clause, which lets `first` and `last` bind as window functions. */
  readonly windowed?: boolean;
  /** The directions of the keys in WITHIN GROUP (ORDER BY ...). The keys themselves are the last arguments. */
  readonly withinGroup?: readonly { readonly descending: boolean; readonly nullsFirst: boolean }[];
}
