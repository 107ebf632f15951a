// Pieces of DuckDB SQL that many functions are built from.
import { duckdbType, type DataType } from '../../core/types';
import { bitWidth, childTypes, isNested } from '../../core/type-classes';
import { renderString } from './render-literal';

/** SQL up to this length is repeated rather than bound to a variable, which costs about 60 ns a row. */
const MAX_REPEATED_LENGTH = 240;
export const STRING_LITERAL = /^'([^']*)'$/;
export const EPOCH_DATE = "DATE '1970-01-01'";

/** Passed to JavaScript functions that keep state, so that DuckDB neither folds nor merges their calls. */
export const VOLATILE = 'random()';

let lambdaDepth = 0;

/** A lambda whose parameter shadows no variable that its body may use. */
function lambda(body: (parameter: string) => string): string {
  const parameter = `_v${lambdaDepth++}`;
  try {
    return `lambda ${parameter}: ${body(parameter)}`;
  } finally {
    lambdaDepth--;
  }
}

export function transform(list: string, body: (element: string) => string): string {
  return `list_transform(${list}, ${lambda(body)})`;
}

export function filter(list: string, body: (element: string) => string): string {
  return `list_filter(${list}, ${lambda(body)})`;
}

export function field(struct: string, index: number): string {
  return `struct_extract(${struct}, 'f${index}')`;
}

export function struct(fields: readonly string[]): string {
  return `struct_pack(${fields.map((sql, i) => `f${i} := ${sql}`).join(', ')})`;
}

export function cast(sql: string, type: DataType): string {
  return `CAST(${sql} AS ${duckdbType(type)})`;
}

/** An integer of a wider type as an integral type, keeping its low bits as Java does on overflow. */
export function wrapAround(sql: string, type: DataType): string {
  const half = 2n ** BigInt(bitWidth(type) - 1);
  const wide = (value: bigint): string => widened(String(value), type);
  return cast(`xor(${sql} & ${wide(2n * half - 1n)}, ${wide(half)}) - ${wide(half)}`, type);
}

/** An integer in a type that holds any sum or product of two of its own. */
export function widened(sql: string, type: DataType): string {
  return `CAST(${sql} AS ${type.kind === 'bigint' ? 'HUGEINT' : 'BIGINT'})`;
}

export function when(condition: string, then: string, otherwise = 'NULL'): string {
  return `(CASE WHEN ${condition} THEN ${then} ELSE ${otherwise} END)`;
}

/**
 * A let binding: `body` may use each argument many times, without evaluating `rand` twice or growing exponentially
 * when calls nest. Short deterministic arguments are simply repeated.
 */
export function evaluateOnce(args: readonly string[], body: (...args: string[]) => string): string {
  if (args.every((sql) => sql.length <= MAX_REPEATED_LENGTH && !sql.includes(VOLATILE))) return body(...args);
  const named = (all: string): string =>
    body(...args.map((sql, i) => (STRING_LITERAL.test(sql) ? sql : field(all, i))));
  return `list_extract(${transform(`[${struct(args)}]`, named)}, 1)`;
}

/** Changes each part of a nested value. `index` is the part's place in `childTypes`. */
export function mapChildren(
  sql: string,
  type: DataType,
  change: (child: string, index: number) => string,
): string {
  const fields = (value: string): string =>
    struct(childTypes(type).map((_, i) => change(field(value, i), i)));
  if (type.kind === 'array') return transform(sql, (element) => change(element, 0));
  if (type.kind === 'map') return transform(sql, fields);
  return evaluateOnce([sql], (value) => when(`${value} IS NOT NULL`, fields(value)));
}

/** Fails the query. Each `{}` in the message stands for one of the SQL values. */
export function raise(errorClass: string, message: string, ...values: string[]): string {
  const pieces = `[${errorClass}] ${message}`.split('{}').map(renderString);
  return `error(concat(${pieces.flatMap((piece, i) => (i < values.length ? [piece, values[i]] : [piece])).join(', ')}))`;
}

/** What to sort by for Spark's order, in which a null inside an array or struct comes first, not last. */
export function orderKey(sql: string, type: DataType): string {
  const part = (value: string, partType: DataType): string[] => [
    `${value} IS NOT NULL`,
    orderKey(value, partType),
  ];
  if (type.kind === 'array') return transform(sql, (element) => struct(part(element, type.element)));
  if (type.kind !== 'struct') return sql;
  return evaluateOnce([sql], (value) =>
    when(`${value} IS NOT NULL`, struct(type.fields.flatMap((f, i) => part(field(value, i), f.type)))),
  );
}

/** Nulls come first when ascending and last when descending, unless `nullsFirst` says otherwise. */
export function sortList(
  list: string,
  element: DataType,
  descending = false,
  nullsFirst = !descending,
): string {
  const order = `'${descending ? 'DESC' : 'ASC'}', 'NULLS ${nullsFirst ? 'FIRST' : 'LAST'}'`;
  if (!isNested(element)) return `list_sort(${list}, ${order})`;
  return evaluateOnce(
    [list],
    (all) =>
      `list_select(${all}, list_grade_up(${transform(all, (value) => orderKey(value, element))}, ${order}))`,
  );
}

/** Like `lambda`, for a body that also needs the element's position from 1, a BIGINT. */
export function indexedLambda(body: (element: string, position: string) => string): string {
  return lambda((element) => body(element, `${element}i`)).replace(/^lambda (\w+)/, 'lambda $1, $1i');
}

export function withoutNulls(list: string): string {
  return filter(list, (element) => `${element} IS NOT NULL`);
}

/** The strings of a list that are not null, joined. Null if the list or the separator is. */
export function joinList(strings: string, separator: string): string {
  return evaluateOnce([strings, separator], (list, between) => {
    // DuckDB's string_agg takes only a constant separator.
    const joined = STRING_LITERAL.test(between)
      ? `list_aggregate(${list}, 'string_agg', ${between})`
      : `substring(list_aggregate(${transform(list, (part) => `${between} || ${part}`)}, 'string_agg', ''), length(${between}) + 1)`;
    return when(`${list} IS NOT NULL AND ${between} IS NOT NULL`, `coalesce(${joined}, '')`);
  });
}

/** The first value of a frame that is not null. With IGNORE NULLS, DuckDB scans a run of nulls again for each of its rows. */
export function firstPresent(value: string): string {
  return `any_value(${value})`;
}

/** DuckDB's optimiser takes a bare `date_trunc` to be never null (duckdb/duckdb#20371), and so drops tests for null. */
export function truncated(unit: string, time: string): string {
  return evaluateOnce([time], (value) => when(`${value} IS NOT NULL`, `date_trunc('${unit}', ${value})`));
}
