// SQL's functions, as builders of columns.
import type * as Ast from '../../../contract/ast';
import { isPlainObject } from '../../../contract/rdd/plain-data';
import type { SparkType } from '../../../core/spark-type';
import { check } from '../arguments';
import {
  Column,
  columnOf,
  expressionOf,
  selectItemOf,
  valueOf,
  type ColumnOrLiteral,
  type ColumnOrName,
} from './column';
import type { DataFrame } from './data-frame';
import { PLAIN_SIGNATURES, signaturesOf, type Parameter } from './signatures';
import { call, expression, literal, parsed, reference } from './syntax';
import { ddlOf } from './types';
import { callerOf, javaScriptFunction, type Udf, type UdfCode } from './udf';

/** A string is a column's name wherever PySpark takes it for one. A function is a lambda, and an object options. */
export type Argument =
  | ColumnOrLiteral
  | readonly ColumnOrName[]
  | ((...parameters: Column[]) => Column)
  | Readonly<Record<string, string>>;

type Words<Text extends string, Found = never> = Text extends `${infer Word} ${infer Rest}`
  ? Words<Rest, Found | (Word extends `${infer Bare}\n` ? Bare : Word)>
  : Exclude<Found | Text, ''>;

type Arguments<Signature extends string> = Signature extends `${infer First} ${infer Rest}`
  ? [...Arguments<First>, ...Arguments<Rest>]
  : Signature extends ''
    ? []
    : Signature extends `*${string}`
      ? Argument[]
      : Signature extends `${string}${'?' | '='}${string}`
        ? [Argument?]
        : [Argument];

type Table = typeof PLAIN_SIGNATURES;
type PlainFunctions = { readonly [S in keyof Table as Words<Table[S]>]: (...args: Arguments<S>) => Column };
type Columns = readonly (ColumnOrName | readonly ColumnOrName[])[];
type Options = Readonly<Record<string, string>>;

let lastLambda = 0;

export function lambda(parameters: readonly string[], body: ColumnOrLiteral): Column {
  const own = valueOf(body);
  return columnOf(
    expression(`(${parameters.join(', ')}) -> ${own.text}`, { kind: 'lambda', parameters, body: own }),
  );
}

export function randomSeed(): number {
  return Math.floor(Math.random() * Number.MAX_SAFE_INTEGER);
}

function argumentOf(given: unknown, isValue = false): Ast.Expression {
  if (typeof given === 'string') return isValue ? literal(given) : reference(given);
  if (typeof given === 'function') {
    const id = ++lastLambda;
    const names = ['x', 'y', 'z'].slice(0, Math.max(1, given.length)).map((name) => `${name}_${id}`);
    return expressionOf(lambda(names, given(...names.map((name) => columnOf(reference(name)))) as Column));
  }
  const isOptions = typeof given === 'object' && given !== null && isPlainObject(given);
  return isOptions
    ? call(
        'map',
        Object.entries(given)
          .flat()
          .map((text) => literal(String(text))),
      )
    : valueOf(given);
}

function plain(name: string, parameters: readonly Parameter[]): (...args: unknown[]) => Column {
  const fixed = parameters.filter(({ rest }) => !rest);
  const rest = parameters.find((parameter) => parameter.rest);
  const least = fixed.filter(({ optional }) => !optional).length;
  return (...args) => {
    const names = parameters.map((parameter) => parameter.name).join(', ');
    check(
      args.length >= least && (rest !== undefined || args.length <= fixed.length),
      name,
      `the arguments (${names})`,
      args.length,
    );
    const own = fixed.map(({ isValue, fallback }, i) =>
      args[i] === undefined ? literal(fallback) : argumentOf(args[i], isValue),
    );
    const last = fixed.findLastIndex(
      ({ optional, fallback }, i) => !optional || (args[i] ?? fallback) !== undefined,
    );
    const others = args
      .slice(fixed.length)
      .flat()
      .map((one) => argumentOf(one, rest?.isValue));
    return columnOf(call(name, [...own.slice(0, last + 1), ...others]));
  };
}

/** Arguments that are undefined are left out. */
function fn(name: string, args: readonly unknown[], more?: Partial<Ast.CallBody>): Column {
  return columnOf(
    call(
      name,
      args.filter((one) => one !== undefined).map((one) => argumentOf(one)),
      more,
    ),
  );
}

const lit = (value: ColumnOrLiteral): Column => (value instanceof Column ? value : columnOf(valueOf(value)));
const optional = (value?: ColumnOrLiteral): Column | undefined =>
  value === undefined ? undefined : lit(value);
const col = (name: ColumnOrName): Column => columnOf(expressionOf(name));
const skippingNulls =
  (name: string) =>
  (column: ColumnOrName, ignoreNulls = false): Column =>
    fn(name, [column], { ignoreNulls });
const trimming =
  (name: string) =>
  (column: ColumnOrName, characters?: ColumnOrName): Column =>
    fn(name, [characters, column]);
const joiningDistinct =
  (name: string) =>
  (column: ColumnOrName, delimiter?: ColumnOrLiteral): Column =>
    fn(name, [column, optional(delimiter)], { distinct: true });
const parsing =
  (name: string) =>
  (column: ColumnOrName, schema: SparkType | Column, options?: Options): Column =>
    fn(name, [column, schema instanceof Column ? schema : lit(ddlOf(schema)), options]);
const countDistinct = (...columns: Columns): Column => fn('count', columns.flat(), { distinct: true });
const power = (base: ColumnOrName | number, exponent: ColumnOrName | number): Column =>
  fn('power', [base, exponent]);
const callFunction = (name: string, ...columns: readonly Argument[]): Column =>
  fn(name.toLowerCase(), columns);

const OWN = {
  col,
  lit,
  /** An expression in SQL. */
  expr: (text: string): Column => (
    check(typeof text === 'string', 'expr', 'text', text),
    columnOf(parsed(text))
  ),
  when: (condition: Column, value: ColumnOrLiteral): Column => fn('case', [condition, lit(value)]),
  asc: (column: ColumnOrName): Column => col(column).asc(),
  asc_nulls_first: (column: ColumnOrName): Column => col(column).asc('first'),
  asc_nulls_last: (column: ColumnOrName): Column => col(column).asc('last'),
  desc: (column: ColumnOrName): Column => col(column).desc(),
  desc_nulls_first: (column: ColumnOrName): Column => col(column).desc('first'),
  desc_nulls_last: (column: ColumnOrName): Column => col(column).desc('last'),
  /** Marks a DataFrame as the side of a join to broadcast. */
  broadcast: (frame: DataFrame): DataFrame => frame.hint('broadcast'),
  udf: (f: UdfCode, returnType?: SparkType): Udf => callerOf(javaScriptFunction(f, returnType)),
  /** Any function that SQL knows, by its name. */
  call_function: callFunction,
  call_udf: callFunction,
  struct(...columns: Columns): Column {
    const all = columns.flat();
    return columnOf(expression(`struct(${all.join(', ')})`, { kind: 'row', items: all.map(selectItemOf) }));
  },
  create_map: (...columns: Columns): Column => fn('map', columns.flat()),
  count_distinct: countDistinct,
  countDistinct,
  sum_distinct: (column: ColumnOrName): Column => fn('sum', [column], { distinct: true }),
  listagg_distinct: joiningDistinct('listagg'),
  string_agg_distinct: joiningDistinct('string_agg'),
  mean: (column: ColumnOrName): Column => fn('avg', [column]),
  first: skippingNulls('first'),
  last: skippingNulls('last'),
  any_value: skippingNulls('any_value'),
  first_value: skippingNulls('first_value'),
  last_value: skippingNulls('last_value'),
  nth_value: (column: ColumnOrName, offset: number, ignoreNulls = false): Column =>
    fn('nth_value', [column, offset], { ignoreNulls }),
  bitwise_not: (column: ColumnOrName): Column => fn('~', [column]),
  negate: (column: ColumnOrName): Column => fn('negative', [column]),
  pow: power,
  power,
  /** With one argument, the natural logarithm. With two, the first is the base. */
  log: (first: ColumnOrName | number, second?: ColumnOrName): Column =>
    fn(second === undefined ? 'ln' : 'log', [first, second]),
  rand: (seed = randomSeed()): Column => fn('rand', [seed]),
  randn: (seed = randomSeed()): Column => fn('randn', [seed]),
  trim: trimming('trim'),
  ltrim: trimming('ltrim'),
  rtrim: trimming('rtrim'),
  from_json: parsing('from_json'),
  from_csv: parsing('from_csv'),
  timestamp_diff: (unit: string, start: ColumnOrName, end: ColumnOrName): Column =>
    fn('timestampdiff', [lit(unit), start, end]),
  timestamp_add: (unit: string, quantity: ColumnOrName | number, time: ColumnOrName): Column =>
    fn('timestampadd', [lit(unit), quantity, time]),
  convert_timezone: (from: Column | undefined, to: Column, time: ColumnOrName): Column =>
    fn('convert_timezone', [from, to, time]),
  window: (time: ColumnOrName, duration: string, slide = duration, start?: string): Column =>
    fn('window', [time, lit(duration), lit(slide), optional(start)]),
};

export const functions: PlainFunctions & Readonly<typeof OWN> = {
  ...(Object.fromEntries(
    signaturesOf(PLAIN_SIGNATURES).map(([name, parameters]) => [name, plain(name, parameters)]),
  ) as PlainFunctions),
  ...OWN,
};
