// Functions of where and when a query runs, and of types.
import {
  arrayOf,
  BIGINT,
  BINARY,
  BOOLEAN,
  DATE,
  decimal,
  DOUBLE,
  FLOAT,
  INT,
  SMALLINT,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  TINYINT,
  typeName,
  type DataType,
  type Value,
} from '../../core/types';
import { intervalQualifier } from '../../core/time/intervals';
import { bindCast, castModeOf } from '../binding/cast';
import { castValue } from '../../core/values/cast-value';
import { isInterval, isNumeric } from '../../core/type-classes';
import { widerType } from '../binding/coercion';
import { renderLiteral } from '../binding/render-literal';
import type { CallSite } from '../binding/binding';
import {
  arity,
  array,
  integral,
  invalid,
  literal,
  type Call,
  type Definition,
  type Definitions,
} from '../binding/call';
import { cast, evaluateOnce, VOLATILE } from '../binding/fragments';
import { constant, js, typed, type JsArgument } from '../binding/js-call';
import { lenient, type Scalar } from './define';

const ROWS_PER_PARTITION = 2n ** 33n;
const CAST_TARGETS = [
  BOOLEAN,
  TINYINT,
  SMALLINT,
  INT,
  BIGINT,
  FLOAT,
  DOUBLE,
  decimal(10, 0),
  STRING,
  BINARY,
  DATE,
  TIMESTAMP,
];

function perPartition(
  type: DataType,
  inputTypes: readonly DataType[],
  render: (site: CallSite) => string,
): Scalar {
  return {
    kind: 'scalar',
    type,
    inputTypes,
    nulls: 'never',
    nondeterministic: true,
    sql: (_, site) => render(site),
  };
}

/** A call of a random generator, seeded by the partition and by the argument at `index`, if there is one. */
function seededCall(
  call: Call,
  index: number,
  kernel: 'rand' | 'randn' | 'uuid' | 'randstr' | 'permutation',
  type: DataType,
): (site: CallSite, ...options: JsArgument[]) => string {
  arity(call, index, index + 1);
  const given = call.args.length > index && integral(call, index);
  const seed = given ? ((literal(call, index, BIGINT) as bigint | null) ?? 0n) : call.env.nextSeed();
  return ({ partition, instance, seedShift = 0 }, ...options) =>
    js(
      kernel,
      type,
      constant(instance),
      constant(String(seed + BigInt(partition + seedShift))),
      ...options,
      typed(VOLATILE, DOUBLE),
    );
}

function random(kernel: 'rand' | 'randn' | 'uuid', type: DataType): Definition {
  return (call) => perPartition(type, call.types, seededCall(call, 0, kernel, type));
}

const MAX_RANDOM_STRING = 1_000_000;

function randstr(call: Call): Scalar {
  arity(call, 1, 2);
  const length = Number(literal(call, 0, INT) ?? 0);
  if (length < 0 || length > MAX_RANDOM_STRING)
    throw invalid(call, `needs a length from 0 to ${MAX_RANDOM_STRING.toLocaleString('en')}`);
  const draw = seededCall(call, 1, 'randstr', STRING);
  return perPartition(STRING, call.types, (site) => draw(site, constant(length)));
}

function shuffle(call: Call): Scalar {
  const draw = seededCall(call, 1, 'permutation', arrayOf(INT));
  const type = array(call, 0);
  return {
    kind: 'scalar',
    type,
    inputTypes: [type, ...call.types.slice(1)],
    nondeterministic: true,
    sql: ([list], site) =>
      evaluateOnce([list], (all) => `list_select(${all}, ${draw(site, typed(`len(${all})`, INT))})`),
  };
}

function uniform(call: Call): Scalar {
  const draw = seededCall(call, 2, 'rand', DOUBLE);
  const bounds = call.types.slice(0, 2);
  if (!bounds.every((type) => type.kind === 'void' || isNumeric(type)))
    throw invalid(call, 'needs numbers as bounds');
  const [min, max] = bounds.map((_, i) => renderLiteral(literal(call, i, DOUBLE), DOUBLE));
  const type = uniformType(bounds);
  const { sql } = bindCast(DOUBLE, type, 'ansi', call.env);
  const render = (site: CallSite): string =>
    evaluateOnce([`(${min} + (${max} - ${min}) * ${draw(site)})`], (drawn) => sql([drawn], site));
  return { ...perPartition(type, call.types, render), nulls: undefined };
}

/** The bound's type that comes first in Spark's order, and of two decimals the wider. */
function uniformType(bounds: readonly DataType[]): DataType {
  if (bounds.some(({ kind }) => kind === 'void')) return DOUBLE;
  const order = ['double', 'float', 'decimal', 'bigint', 'int', 'smallint', 'tinyint'];
  const [a, b] = bounds;
  if (a.kind === 'decimal' && b.kind === 'decimal') return widerType(a, b) ?? a;
  return order.indexOf(a.kind) <= order.indexOf(b.kind) ? a : b;
}

function constantFunction(type: DataType, count: number, value: (call: Call) => Value): Definition {
  return (call) => {
    arity(call, count);
    return lenient(type, call.types, () => renderLiteral(value(call), type), 'never');
  };
}

function now(type: DataType): Definition {
  return constantFunction(type, 0, ({ env }) => castValue(env.now, TIMESTAMP, type, env.timeZone, false));
}

export function castTo(type: DataType, nullOnError = false): Definition {
  return (call) => {
    arity(call, 1);
    return {
      kind: 'scalar',
      ...bindCast(call.types[0], type, nullOnError ? 'try' : castModeOf(call.env), call.env),
    };
  };
}

export const CONTEXT: Definitions = {
  'rand random': random('rand', DOUBLE),
  randn: random('randn', DOUBLE),
  randstr,
  shuffle,
  uniform,
  uuid: random('uuid', STRING),
  spark_partition_id: (call) => {
    arity(call, 0);
    return perPartition(INT, [], ({ partition }) => renderLiteral(partition, INT));
  },
  monotonically_increasing_id: (call) => {
    arity(call, 0);
    return perPartition(BIGINT, [], ({ partition, instance }) => {
      const index = js('rowIndex', INT, constant(instance), typed(VOLATILE, DOUBLE));
      return `(${cast(index, BIGINT)} + ${BigInt(partition) * ROWS_PER_PARTITION})`;
    });
  },
  'current_timestamp now': now(TIMESTAMP),
  localtimestamp: now(TIMESTAMP_NTZ),
  'current_date curdate': now(DATE),
  current_timezone: constantFunction(STRING, 0, ({ env }) => env.timeZone),
  'current_database current_schema': constantFunction(STRING, 0, ({ env }) => env.database ?? 'default'),
  current_catalog: constantFunction(STRING, 0, () => 'spark_catalog'),
  typeof: constantFunction(STRING, 1, ({ types: [type] }) =>
    isInterval(type) ? `interval ${intervalQualifier(type)}` : typeName(type),
  ),
  ...Object.fromEntries(CAST_TARGETS.map((type) => [type.kind, castTo(type)])),
};
