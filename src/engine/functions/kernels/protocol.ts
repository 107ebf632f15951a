// How SQL calls JavaScript. DuckDB knows one function for each kind of result; its first argument is a `JsCall`
// as JSON, and the others are the arguments that vary from row to row.
import type { DataType, Schema } from '../../core/types';

export interface JsCall {
  readonly kernel: string;
  readonly result: DataType;
  readonly args: readonly ({ readonly type: DataType } | { readonly constant: unknown })[];
}

export const AGGREGATOR_STEPS = ['zero', 'reduce', 'merge', 'finish'] as const;

/** A function that a user wrote in JavaScript or Python. */
export interface UserFunction {
  readonly name: string;
  /** The name as it was registered from a SparkSession, which a result's column has. */
  readonly spelling?: string;
  readonly kind: 'scalar' | 'aggregate';
  /** Absent if it takes whatever it is given. */
  readonly parameters?: Schema;
  readonly returns: DataType;
  readonly deterministic: boolean;
  /** The body from CREATE FUNCTION, or whole functions: `call`, or else each of an aggregator's steps. */
  readonly code:
    | { readonly kind: 'body'; readonly body: string }
    | { readonly kind: 'sources'; readonly sources: Readonly<Record<string, string>> }
    | { readonly kind: 'python'; readonly pickle: string };
}

export interface UserCall {
  readonly definition: UserFunction;
  readonly types: readonly DataType[];
}

export const ROW_COUNTER = 'count_rows';

export type ResultWire = 'js_boolean' | 'js_int' | 'js_long' | 'js_double' | 'js_text';

/** What DuckDB's bridge cannot return is written as text, which SQL then casts. */
export function resultWire(type: DataType): ResultWire {
  switch (type.kind) {
    case 'void':
    case 'boolean':
      return 'js_boolean';
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'date':
    case 'year-month-interval':
      return 'js_int';
    case 'bigint':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'day-time-interval':
      return 'js_long';
    case 'float':
    case 'double':
      return 'js_double';
    default:
      return 'js_text';
  }
}

/** The bridge passes only INTEGER, DOUBLE, VARCHAR and BLOB. Any other value goes as its DuckDB sort key. */
export function argumentWire(type: DataType): 'int' | 'double' | 'bytes' | 'sort-key' {
  if (type.kind === 'string' || type.kind === 'binary') return 'bytes';
  const wire = resultWire(type);
  if (wire === 'js_boolean' || wire === 'js_int') return 'int';
  return wire === 'js_double' ? 'double' : 'sort-key';
}
