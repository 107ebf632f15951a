import type { ResolvedType, SparkType } from '../../../core/spark-type';
import { arrayOf, mapOf, structOf } from '../../../core/types';
import { parseDataType } from '../../../sql/parser/data-types';

export function resolveType(given: SparkType, nullable = true): ResolvedType {
  if (typeof given === 'string') return fromText(given, nullable);
  switch (given.type) {
    case 'array': {
      const element = resolveType(given.elementType, given.containsNull);
      return { type: arrayOf(element.type), nullability: { nullable, parts: [element.nullability] } };
    }
    case 'map': {
      const [key, value] = [
        resolveType(given.keyType, false),
        resolveType(given.valueType, given.valueContainsNull),
      ];
      const parts = [key.nullability, value.nullability];
      return { type: mapOf(key.type, value.type), nullability: { nullable, parts } };
    }
    case 'struct': {
      const fields = given.fields.map((field) => resolveType(field.type, field.nullable));
      return {
        type: structOf(fields.map(({ type }, i) => ({ name: given.fields[i].name, type }))),
        nullability: { nullable, parts: fields.map(({ nullability }) => nullability) },
      };
    }
  }
}

/** As in Spark, the text is a type, or else a list of columns. */
function fromText(text: string, nullable: boolean): ResolvedType {
  try {
    return { type: parseDataType(text), nullability: { nullable } };
  } catch (error) {
    if (!/[\s:]/.test(text.trim())) throw error;
    return { type: parseDataType(`struct<${text}>`), nullability: { nullable } };
  }
}
