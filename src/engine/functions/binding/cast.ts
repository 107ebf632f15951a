// Casts as DuckDB SQL. DuckDB's own cast is used only where it agrees with Spark's; the rest run in JavaScript.
import { DOUBLE, duckdbType, sameType, typeName, type DataType, type DecimalType } from '../../core/types';
import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import { lastField } from '../../core/time/intervals';
import type { Environment, ScalarBinding } from './binding';
import { cast, mapChildren, evaluateOnce, when, wrapAround, truncated } from './fragments';
import { constant, js, toInstant, toLocal, typed } from './js-call';
import {
  bitWidth,
  childTypes,
  isDatetime,
  isExact,
  isFloating,
  isIntegral,
  isInterval,
  isNested,
  isNumeric,
} from '../../core/type-classes';
import { canCast, canLegacyCast } from './coercion';
import { asCast } from '../columnar/casts';

/** `legacy` is CAST without ANSI mode. */
export type CastMode = 'ansi' | 'try' | 'legacy';

export function castModeOf(env: Environment): CastMode {
  return env.ansi ? 'ansi' : 'legacy';
}

/** Up to here a decimal and its power of ten are exact as doubles, so their quotient is rounded correctly. */
const EXACT_DOUBLE_DIGITS = 15;

/** Whether a string is exactly what DuckDB would write for the value that it reads from it. */
export function isCanonical(text: string, type: DataType): string {
  const roundTrip = `CAST(TRY_CAST(${text} AS ${duckdbType(type)}) AS VARCHAR) = ${text}`;
  // The length rules out `infinity` and years before Christ.
  return isDatetime(type)
    ? `strlen(${text}) = ${type.kind === 'date' ? 10 : 19} AND ${roundTrip}`
    : roundTrip;
}

/** Whether Spark and DuckDB write a date or timestamp's year alike. */
export function hasPlainYear(sql: string): string {
  return `${sql} >= '0001-01-02' AND ${sql} < '9999-12-31'`;
}

/** Whether the cast is a no-op on DuckDB's representation. */
function changesNothing(from: DataType, to: DataType): boolean {
  if (!sameType(from, to)) return false;
  if (isInterval(from))
    return lastField(from) === lastField(to) || ['month', 'second'].includes(lastField(to));
  const targets = childTypes(to);
  return childTypes(from).every((source, i) => changesNothing(source, targets[i]));
}

function mayOverflow(from: DecimalType, to: DecimalType): boolean {
  return from.precision - from.scale >= to.precision - to.scale;
}

export function castSql(sql: string, from: DataType, to: DataType, mode: CastMode, zone: string): string {
  if (changesNothing(from, to)) return sql;
  // The operand is still run, for it may be `raise_error`.
  if (from.kind === 'void') return cast(when(sql, 'NULL'), to);
  if (isNested(to))
    return mapChildren(sql, from, (child, i) =>
      castSql(child, childTypes(from)[i], childTypes(to)[i], mode, zone),
    );

  const native = (value: string): string =>
    `${mode === 'ansi' ? 'CAST' : 'TRY_CAST'}(${value} AS ${duckdbType(to)})`;
  const general = (value: string): string =>
    mode === 'legacy'
      ? js('legacyCastValue', to, typed(value, from), ...[from, to, zone].map(constant))
      : js('castValue', to, typed(value, from), ...[from, to, zone, mode === 'try'].map(constant));
  const shortCut = (applies: (value: string) => string, fast: (value: string) => string): string =>
    evaluateOnce([sql], (value) =>
      when(`${value} IS NULL OR (${applies(value)})`, fast(value), general(value)),
    );
  const local = (value: string): string => (from.kind === 'timestamp' ? toLocal(value, zone) : value);
  const fromLocal = (value: string): string =>
    to.kind === 'timestamp' ? toInstant(native(value), zone) : native(value);

  if (mode === 'legacy') {
    if (!canCast(from, to)) return general(sql);
    if (isIntegral(from) && isIntegral(to))
      return bitWidth(from) > bitWidth(to) ? wrapAround(sql, to) : cast(sql, to);
    if (isNumeric(from) && isIntegral(to)) {
      const fits = (value: string): string =>
        `abs(${cast(value, DOUBLE)}) < ${2 ** Math.min(bitWidth(to) - 1, 53) - 1}`;
      return shortCut(fits, (value) => native(`trunc(${value})`));
    }
  }
  if (to.kind === 'string') {
    if (isIntegral(from) || from.kind === 'boolean') return native(sql);
    return isDatetime(from) ? shortCut(hasPlainYear, (value) => native(local(value))) : general(sql);
  }
  if (from.kind === 'string') {
    if (to.kind === 'binary') return `encode(${sql})`;
    if (isIntegral(to) || isDatetime(to)) return shortCut((value) => isCanonical(value, to), fromLocal);
    if (to.kind !== 'double') return general(sql);
    return shortCut((value) => `regexp_full_match(${value}, '-?[0-9]{1,20}([.][0-9]+)?')`, native);
  }
  if (isDatetime(from) && isDatetime(to)) return fromLocal(local(sql));
  if (from.kind === 'timestamp' && isIntegral(to))
    return native(`epoch_us(${truncated('second', sql)}) // 1000000`);
  if (isNumeric(from) && to.kind === 'boolean') return `(${sql} <> 0)`;
  if (from.kind === 'boolean') return native(`CAST(${sql} AS TINYINT)`);
  if (from.kind === 'decimal' && to.kind === 'decimal' && to.scale < from.scale && mayOverflow(from, to)) {
    // DuckDB takes some values just below the limit for an overflow.
    const limit = 10 ** (to.precision - to.scale) / 2;
    return shortCut((value) => `abs(${cast(value, DOUBLE)}) < ${limit.toExponential()}`, native);
  }
  if (isExact(from) && isExact(to))
    return native(from.kind === 'decimal' && isIntegral(to) ? `trunc(${sql})` : sql);
  if (isFloating(from) && isIntegral(to)) {
    return shortCut(
      (value) => `abs(${value}) < 9e18`,
      (value) => native(`trunc(${value})`),
    );
  }
  if (from.kind === 'decimal' && isFloating(to)) {
    const exact = to.kind === 'double' && from.precision <= EXACT_DOUBLE_DIGITS;
    return cast(exact ? sql : `CAST(${sql} AS VARCHAR)`, to);
  }
  if (isFloating(to) && (isIntegral(from) || from.kind === 'float')) return cast(sql, to);
  return general(sql);
}

export function bindCast(from: DataType, to: DataType, mode: CastMode, env: Environment): ScalarBinding {
  if (!(mode === 'legacy' ? canLegacyCast : canCast)(from, to)) {
    const [source, target] = [from, to].map((type) => typeName(type).toUpperCase());
    throw new ShufflebookError(
      'analysis',
      reason('DATATYPE_MISMATCH', '[DATATYPE_MISMATCH] Cannot cast {source} to {target}.', {
        source,
        target,
      }),
    );
  }
  return {
    type: to,
    inputTypes: [from],
    nulls: 'strict',
    builtIn: env,
    // The kernels decline a value that cannot be cast, and leave it to DuckDB.
    columnar: mode !== 'try' ? asCast(env.timeZone) : undefined,
    sql: ([sql]) => castSql(sql, from, to, mode, env.timeZone),
  };
}
