// Types as a DataFrame's user writes and reads them: in the JSON form of Spark's `StructType.json`.
import type { DataType } from './types';

/** Whether a value can be null, and the same for its elements, its fields, or its keys and values. */
export interface Nullability {
  readonly nullable: boolean;
  readonly parts?: readonly Nullability[];
}

/** Text is a name such as `long` or `decimal(10,2)`, or any DDL, such as `name STRING, age INT`. */
export type SparkType =
  | string
  | { readonly type: 'array'; readonly elementType: SparkType; readonly containsNull: boolean }
  | {
      readonly type: 'map';
      readonly keyType: SparkType;
      readonly valueType: SparkType;
      readonly valueContainsNull: boolean;
    }
  | SparkSchema;

export interface SparkSchema {
  readonly type: 'struct';
  readonly fields: readonly SparkField[];
}

export interface SparkField {
  readonly name: string;
  readonly type: SparkType;
  readonly nullable: boolean;
}

export interface ResolvedType {
  readonly type: DataType;
  readonly nullability: Nullability;
}

const JSON_NAMES: Partial<Record<DataType['kind'], string>> = {
  tinyint: 'byte',
  smallint: 'short',
  int: 'integer',
  bigint: 'long',
  'year-month-interval': 'interval year to month',
  'day-time-interval': 'interval day to second',
};

export function sparkTypeOf(type: DataType, nullability?: Nullability): SparkType {
  const part = (i: number): Nullability => nullability?.parts?.[i] ?? { nullable: true };
  switch (type.kind) {
    case 'array':
      return {
        type: 'array',
        elementType: sparkTypeOf(type.element, part(0)),
        containsNull: part(0).nullable,
      };
    case 'map':
      return {
        type: 'map',
        keyType: sparkTypeOf(type.key, part(0)),
        valueType: sparkTypeOf(type.value, part(1)),
        valueContainsNull: part(1).nullable,
      };
    case 'struct':
      return {
        type: 'struct',
        fields: type.fields.map(({ name, type }, i) => ({
          name,
          type: sparkTypeOf(type, part(i)),
          nullable: part(i).nullable,
        })),
      };
    case 'decimal':
      return `decimal(${type.precision},${type.scale})`;
    default:
      return JSON_NAMES[type.kind] ?? type.kind;
  }
}
