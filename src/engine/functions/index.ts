// Spark's built-in functions and operators, by name.
import type { DataType } from '../core/types';
import { ShufflebookError } from '../core/errors';
import { reason } from '../core/reason';
import { BASIC_AGGREGATES } from './aggregate/basic';
import { DISTRIBUTION_AGGREGATES } from './aggregate/distribution';
import { MOMENT_AGGREGATES } from './aggregate/moments';
import { SUM_AGGREGATES } from './aggregate/sums';
import type { Argument, CallOptions, Environment, FunctionBinding } from './binding/binding';
import { invalid, type Call, type Definition, type Definitions } from './binding/call';
import { GENERATORS } from './generators';
import { MISSING } from './missing';
import { ACCESS } from './scalar/access';
import { ARITHMETIC } from './scalar/arithmetic';
import { ARRAYS } from './scalar/arrays';
import { BITWISE } from './scalar/bitwise';
import { CONDITIONALS } from './scalar/conditionals';
import { CONTEXT } from './scalar/context';
import { CONVERSIONS } from './scalar/conversions';
import { CSV_FUNCTIONS } from './scalar/csv';
import { DATETIME } from './scalar/datetime';
import { DATETIME_FIELDS } from './scalar/datetime-fields';
import { DATETIME_TEXT } from './scalar/datetime-text';
import { ENCODINGS } from './scalar/encodings';
import { HIGHER_ORDER, parameterTypes } from './scalar/higher-order';
import { JSON_FUNCTIONS } from './scalar/json';
import { MAPS } from './scalar/maps';
import { MATH } from './scalar/math';
import { PATTERNS } from './scalar/patterns';
import { PREDICATES } from './scalar/predicates';
import { STRINGS } from './scalar/strings';
import { TIME_WINDOWS } from './scalar/time-windows';
import { WINDOWS } from './windows';

function byName(...tables: Definitions[]): Map<string, Definition> {
  const entries = tables.flatMap((table) => Object.entries(table));
  return new Map(
    entries.flatMap(([names, definition]) => names.split(' ').map((name) => [name, definition])),
  );
}

const AGGREGATES = byName(BASIC_AGGREGATES, SUM_AGGREGATES, MOMENT_AGGREGATES, DISTRIBUTION_AGGREGATES);
const OTHERS = byName(
  ACCESS,
  ARITHMETIC,
  ARRAYS,
  BITWISE,
  CONDITIONALS,
  CONTEXT,
  CONVERSIONS,
  CSV_FUNCTIONS,
  DATETIME,
  DATETIME_FIELDS,
  DATETIME_TEXT,
  ENCODINGS,
  GENERATORS,
  HIGHER_ORDER,
  JSON_FUNCTIONS,
  MAPS,
  MATH,
  PATTERNS,
  PREDICATES,
  STRINGS,
  TIME_WINDOWS,
  WINDOWS,
);

const TAKES_IGNORE_NULLS = /^(lag|lead|nth_value|any_value|(first|last)(_value)?)$/;
const TAKES_WITHIN_GROUP = /^(listagg|string_agg|mode|percentile_(cont|disc))$/;
/** Names that only the analyser uses, for syntax that is no call. */
const SYNTAX = ['case', 'getfield'];

/** Undefined if Spark has no such function. Throws if it has one that we lack, or if the arguments do not fit. */
export function bindFunction(
  name: string,
  args: readonly Argument[],
  env: Environment,
  options: CallOptions = {},
): FunctionBinding | undefined {
  const definition = AGGREGATES.get(name) ?? OTHERS.get(name);
  if (!definition) {
    if (MISSING.has(name))
      throw new ShufflebookError(
        'unsupported',
        reason('UNSUPPORTED_FUNCTION', "Spark's function `{name}` is not supported.", { name }),
      );
    return undefined;
  }
  const call: Call = { name, args, types: args.map((arg) => arg.type), env, options };
  if (options.ignoreNulls && !TAKES_IGNORE_NULLS.test(name))
    throw invalid(call, 'does not take IGNORE NULLS');
  if (options.withinGroup && !TAKES_WITHIN_GROUP.test(name))
    throw invalid(call, 'does not take WITHIN GROUP');
  return { ...definition(call), builtIn: env };
}

/** The names that can be called, without the operators, in order. */
export function functionNames(): string[] {
  return [...AGGREGATES.keys(), ...OTHERS.keys()]
    .filter((name) => /^\w+$/.test(name) && !SYNTAX.includes(name))
    .sort();
}

export function isAggregateName(name: string): boolean {
  return AGGREGATES.has(name);
}

/** The types of the parameters of a lambda that is passed to a function. Throws if it takes none there. */
export function lambdaParameterTypes(
  name: string,
  argumentIndex: number,
  earlierArgs: readonly Argument[],
  parameterCount: number,
  env: Environment,
): DataType[] {
  return parameterTypes(
    { name, types: earlierArgs.map((arg) => arg.type), env },
    argumentIndex,
    parameterCount,
  );
}
