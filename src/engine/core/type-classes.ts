// Families of types.
import { decimal, type DataType, type DecimalType } from './types';

export const MAX_PRECISION = 38;

const INTEGRALS: Readonly<Partial<Record<DataType['kind'], { bits: number; digits: number }>>> = {
  tinyint: { bits: 8, digits: 3 },
  smallint: { bits: 16, digits: 5 },
  int: { bits: 32, digits: 10 },
  bigint: { bits: 64, digits: 20 },
};

export function isIntegral(type: DataType): boolean {
  return type.kind in INTEGRALS;
}

/** The width of an integral type, or of the integer that holds an interval. */
export function bitWidth(type: DataType): number {
  return INTEGRALS[type.kind]?.bits ?? (type.kind === 'year-month-interval' ? 32 : 64);
}

export function isFloating(type: DataType): boolean {
  return type.kind === 'float' || type.kind === 'double';
}

export function isExact(type: DataType): boolean {
  return isIntegral(type) || type.kind === 'decimal';
}

export function isNumeric(type: DataType): boolean {
  return isExact(type) || isFloating(type);
}

export function isTimestamp(type: DataType): boolean {
  return type.kind === 'timestamp' || type.kind === 'timestamp_ntz';
}

export function isDatetime(type: DataType): boolean {
  return type.kind === 'date' || isTimestamp(type);
}

export function isInterval(type: DataType): boolean {
  return type.kind === 'year-month-interval' || type.kind === 'day-time-interval';
}

export function isNested(type: DataType): boolean {
  return type.kind === 'array' || type.kind === 'struct' || type.kind === 'map';
}

/** Whether values can be sorted and compared. Maps cannot, at any depth. */
export function isOrderable(type: DataType): boolean {
  if (type.kind === 'array') return isOrderable(type.element);
  if (type.kind === 'struct') return type.fields.every((field) => isOrderable(field.type));
  return type.kind !== 'map';
}

/** The decimal that holds every value of an exact type. */
export function asDecimal(type: DataType): DecimalType {
  return type.kind === 'decimal' ? type : decimal(INTEGRALS[type.kind]?.digits ?? MAX_PRECISION, 0);
}

export function boundedDecimal(precision: number, scale: number): DecimalType {
  return decimal(Math.min(precision, MAX_PRECISION), Math.min(scale, MAX_PRECISION));
}

/** The types of the parts of a nested type, in order. */
export function childTypes(type: DataType): DataType[] {
  if (type.kind === 'array') return [type.element];
  if (type.kind === 'map') return [type.key, type.value];
  return type.kind === 'struct' ? type.fields.map((field) => field.type) : [];
}
