// Type coercion and the allowed casts, with ANSI mode on and off.
import {
  arrayOf,
  BIGINT,
  decimal,
  DOUBLE,
  mapOf,
  STRING,
  structOf,
  type DataType,
  type DecimalType,
  type Field,
} from '../../core/types';
import { intervalFields, intervalType } from '../../core/time/intervals';
import {
  asDecimal,
  childTypes,
  isDatetime,
  isExact,
  isFloating,
  isIntegral,
  isInterval,
  isNested,
  isNumeric,
  isTimestamp,
  MAX_PRECISION,
} from '../../core/type-classes';

const NUMERIC_PRECEDENCE = ['tinyint', 'smallint', 'int', 'bigint', 'float', 'double'];
const WIDENING = ['tinyint', 'smallint', 'int', 'bigint', 'date', 'timestamp_ntz', 'timestamp'];

/** Beyond 38 digits of precision, the scale is reduced to keep the integer digits. */
function widerDecimal(a: DecimalType, b: DecimalType): DecimalType {
  const whole = Math.max(a.precision - a.scale, b.precision - b.scale);
  const scale = Math.min(Math.max(a.scale, b.scale), MAX_PRECISION - whole);
  return decimal(whole + scale, scale);
}

/** The decimal to which a number is cast for a function that takes any decimal. */
export function decimalFor(type: DataType): DecimalType {
  if (isFloating(type)) return type.kind === 'float' ? decimal(14, 7) : decimal(30, 15);
  return asDecimal(type);
}

function widerThanString(other: DataType, ansi: boolean): DataType | undefined {
  if (!ansi) return isNested(other) || ['boolean', 'binary'].includes(other.kind) ? undefined : STRING;
  if (isNumeric(other)) return isIntegral(other) ? BIGINT : DOUBLE;
  return isInterval(other) || isNested(other) ? undefined : other;
}

function widerFields(a: readonly Field[], b: readonly Field[], ansi: boolean): DataType | undefined {
  if (a.length !== b.length) return undefined;
  const fields: Field[] = [];
  for (const [i, { name, type }] of a.entries()) {
    const wider = widerType(type, b[i].type, ansi);
    if (!wider) return undefined;
    fields.push({ name, type: wider });
  }
  return structOf(fields);
}

/** The type that both sides of a UNION, a CASE or a comparison take. Struct fields go by position. */
export function widerType(a: DataType, b: DataType, ansi = true): DataType | undefined {
  if (a.kind === 'void') return b;
  if (b.kind === 'void') return a;
  if (a.kind === 'array' && b.kind === 'array') {
    const element = widerType(a.element, b.element, ansi);
    return element && arrayOf(element);
  }
  if (a.kind === 'map' && b.kind === 'map') {
    const [key, value] = [widerType(a.key, b.key, ansi), widerType(a.value, b.value, ansi)];
    return key && value && mapOf(key, value);
  }
  if (a.kind === 'struct' && b.kind === 'struct') return widerFields(a.fields, b.fields, ansi);
  if (isInterval(a) && isInterval(b)) return intervalType([...intervalFields(a), ...intervalFields(b)]);
  if (a.kind === b.kind && a.kind !== 'decimal') return a;
  if (a.kind === 'string') return widerThanString(b, ansi);
  if (b.kind === 'string') return widerThanString(a, ansi);
  if ((isIntegral(a) && isIntegral(b)) || (isDatetime(a) && isDatetime(b))) {
    return WIDENING.indexOf(a.kind) > WIDENING.indexOf(b.kind) ? a : b;
  }
  if (!isNumeric(a) || !isNumeric(b)) return undefined;
  if (!ansi && (isIntegral(a) || isIntegral(b)) && (isFloating(a) || isFloating(b)))
    return isFloating(a) ? a : b;
  return isFloating(a) || isFloating(b) ? DOUBLE : widerDecimal(asDecimal(a), asDecimal(b));
}

/** Without ANSI mode a string is compared in the other side's type, and a boolean can equal a number. */
export function legacyComparedType(a: DataType, b: DataType, equality: boolean): DataType | undefined {
  for (const [one, other] of [
    [a, b],
    [b, a],
  ]) {
    if (one.kind === 'string' && !isNested(other) && other.kind !== 'void')
      return other.kind === 'decimal' ? DOUBLE : other;
    if (equality && one.kind === 'boolean' && isNumeric(other)) return other;
  }
  return undefined;
}

function partsAllow(from: DataType, to: DataType, allow: (from: DataType, to: DataType) => boolean): boolean {
  const [sources, targets] = [childTypes(from), childTypes(to)];
  return sources.length === targets.length && sources.every((source, i) => allow(source, targets[i]));
}

/** Whether INSERT may put a value of one type in a column of another. */
export function canStoreAssign(from: DataType, to: DataType): boolean {
  if (from.kind === 'void') return true;
  if (from.kind === to.kind) return partsAllow(from, to, canStoreAssign);
  if (to.kind === 'string') return !isNested(from);
  return (isNumeric(from) && isNumeric(to)) || (isDatetime(from) && isDatetime(to));
}

/** Whether the cast is an up-cast in Spark's sense: one that cannot overflow or truncate. */
export function canUpCast(from: DataType, to: DataType): boolean {
  if (from.kind === 'void') return true;
  if (isExact(from) && isExact(to) && (from.kind === 'decimal' || to.kind === 'decimal')) {
    const [source, target] = [asDecimal(from), asDecimal(to)];
    const room = target.precision - target.scale - (source.precision - source.scale);
    return source.scale <= target.scale && room >= (isIntegral(to) ? 1 : 0);
  }
  if (from.kind === to.kind) return partsAllow(from, to, canUpCast);
  if (to.kind === 'string') return !isNested(from);
  if (isDatetime(from)) return isTimestamp(to);
  const [source, target] = [from, to].map(({ kind }) => NUMERIC_PRECEDENCE.indexOf(kind));
  return source >= 0 && source < target;
}

export function canCast(from: DataType, to: DataType): boolean {
  if (from.kind === 'void' || to.kind === 'string') return true;
  if (from.kind === to.kind) return partsAllow(from, to, canCast);
  if (from.kind === 'string') return !isNested(to) && to.kind !== 'void';
  if (isInterval(from)) return isExact(to);
  if (isInterval(to)) return isExact(from);
  if (isNumeric(from)) return isNumeric(to) || to.kind === 'boolean' || to.kind === 'timestamp';
  if (isNumeric(to)) return from.kind === 'boolean' || from.kind === 'timestamp';
  return isDatetime(from) && isDatetime(to);
}

/** The casts that Spark allows without ANSI mode. */
export function canLegacyCast(from: DataType, to: DataType): boolean {
  // A key cannot be left null.
  if (from.kind === 'map' && to.kind === 'map' && !canUpCast(from.key, to.key)) return false;
  if (from.kind === to.kind) return partsAllow(from, to, canLegacyCast);
  return (
    canCast(from, to) ||
    (from.kind === 'date' && (isNumeric(to) || to.kind === 'boolean')) ||
    (from.kind === 'timestamp' && to.kind === 'boolean') ||
    (from.kind === 'boolean' && to.kind === 'timestamp') ||
    (isIntegral(from) && to.kind === 'binary')
  );
}
