/**
 * Spark's data types. The comment on each says how a value is held in JavaScript, then in DuckDB and Arrow.
 */
export type DataType =
  | { readonly kind: 'void' } // always null; BOOLEAN
  | { readonly kind: 'boolean' }
  | { readonly kind: 'tinyint' | 'smallint' | 'int' | 'float' | 'double' } // number
  | { readonly kind: 'bigint' } // bigint
  | DecimalType // the unscaled bigint; DECIMAL(p, s)
  | StringType
  | { readonly kind: 'binary' } // Uint8Array; BLOB
  | { readonly kind: 'date' } // days since 1970, a number; DATE
  | { readonly kind: 'timestamp' } // microseconds since 1970 UTC, a bigint; TIMESTAMP
  | { readonly kind: 'timestamp_ntz' } // wall-clock microseconds, a bigint; TIMESTAMP
  | { readonly kind: 'year-month-interval' } // months, a number; INTEGER
  | { readonly kind: 'day-time-interval' } // microseconds, a bigint; BIGINT
  | ArrayType // an array; a list
  | StructType // an array of the fields' values; STRUCT(f0, f1, ...), named by position
  | MapType; // an array of [key, value] pairs; a list of STRUCT(f0, f1)

export interface DecimalType {
  readonly kind: 'decimal';
  readonly precision: number;
  readonly scale: number;
}

export interface StringType {
  readonly kind: 'string';
  /** CHAR(n) or VARCHAR(n). Found only in `Field.declared`: as in Spark, every expression's type is plain STRING. */
  readonly limit?: { readonly kind: 'char' | 'varchar'; readonly length: number };
}

export interface ArrayType {
  readonly kind: 'array';
  readonly element: DataType;
}

export interface StructType {
  readonly kind: 'struct';
  readonly fields: Schema;
}

export interface MapType {
  readonly kind: 'map';
  readonly key: DataType;
  readonly value: DataType;
}

export interface Field {
  readonly name: string;
  readonly type: DataType;
  /** A column's type as it was declared, if CHAR or VARCHAR is in it. */
  readonly declared?: DataType;
}

export type Schema = readonly Field[];

/** One cell, held as `DataType` describes. */
export type Value = null | boolean | number | bigint | string | Uint8Array | readonly Value[];

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

export const VOID: DataType = { kind: 'void' };
export const BOOLEAN: DataType = { kind: 'boolean' };
export const TINYINT: DataType = { kind: 'tinyint' };
export const SMALLINT: DataType = { kind: 'smallint' };
export const INT: DataType = { kind: 'int' };
export const BIGINT: DataType = { kind: 'bigint' };
export const FLOAT: DataType = { kind: 'float' };
export const DOUBLE: DataType = { kind: 'double' };
export const STRING: DataType = { kind: 'string' };
export const BINARY: DataType = { kind: 'binary' };
export const DATE: DataType = { kind: 'date' };
export const TIMESTAMP: DataType = { kind: 'timestamp' };
export const TIMESTAMP_NTZ: DataType = { kind: 'timestamp_ntz' };
export const YEAR_MONTH_INTERVAL: DataType = { kind: 'year-month-interval' };
export const DAY_TIME_INTERVAL: DataType = { kind: 'day-time-interval' };

export function decimal(precision: number, scale: number): DecimalType {
  return { kind: 'decimal', precision, scale };
}

export function arrayOf(element: DataType): ArrayType {
  return { kind: 'array', element };
}

export function structOf(fields: Schema): StructType {
  return { kind: 'struct', fields };
}

export function mapOf(key: DataType, value: DataType): MapType {
  return { kind: 'map', key, value };
}

/** The type as Spark's `typeof` and DESCRIBE spell it. */
export function typeName(type: DataType): string {
  switch (type.kind) {
    case 'string':
      return type.limit ? `${type.limit.kind}(${type.limit.length})` : 'string';
    case 'decimal':
      return `decimal(${type.precision},${type.scale})`;
    case 'array':
      return `array<${typeName(type.element)}>`;
    case 'struct':
      return `struct<${type.fields.map((field) => `${field.name}:${typeName(field.type)}`).join(',')}>`;
    case 'map':
      return `map<${typeName(type.key)},${typeName(type.value)}>`;
    case 'year-month-interval':
      return 'interval year to month';
    case 'day-time-interval':
      return 'interval day to second';
    default:
      return type.kind;
  }
}

/** The type that holds a Spark type in DuckDB. Two types that give the same text differ in names at most. */
export function duckdbType(type: DataType): string {
  switch (type.kind) {
    case 'void':
      return 'BOOLEAN';
    case 'int':
    case 'year-month-interval':
      return 'INTEGER';
    case 'day-time-interval':
      return 'BIGINT';
    case 'decimal':
      return `DECIMAL(${type.precision},${type.scale})`;
    case 'string':
      return 'VARCHAR';
    case 'binary':
      return 'BLOB';
    case 'timestamp_ntz':
      return 'TIMESTAMP';
    case 'array':
      return `${duckdbType(type.element)}[]`;
    case 'struct':
      return `STRUCT(${type.fields.map((field, i) => `f${i} ${duckdbType(field.type)}`).join(', ')})`;
    case 'map':
      return `STRUCT(f0 ${duckdbType(type.key)}, f1 ${duckdbType(type.value)})[]`;
    default:
      return type.kind.toUpperCase();
  }
}

/** Whether two types are the same but for the names of struct fields. */
export function sameType(a: DataType, b: DataType): boolean {
  if (a.kind === 'array' && b.kind === 'array') return sameType(a.element, b.element);
  if (a.kind === 'map' && b.kind === 'map') return sameType(a.key, b.key) && sameType(a.value, b.value);
  if (a.kind === 'decimal' && b.kind === 'decimal') return a.precision === b.precision && a.scale === b.scale;
  if (a.kind === 'struct' && b.kind === 'struct') {
    return (
      a.fields.length === b.fields.length && a.fields.every((f, i) => sameType(f.type, b.fields[i].type))
    );
  }
  return a.kind === b.kind;
}
