import { arrayOf, INT, STRING, type DataType } from '../../core/types';
import { childTypes, isInterval, isNested } from '../../core/type-classes';
import { arity, implicit, invalid, mismatch, unsupported, type Definitions } from '../binding/call';
import { constant, js, typed } from '../binding/js-call';
import type { JsonOptions } from '../kernels/json';
import { jsonSchema } from '../kernels/json-schema';
import { parseJson } from '../kernels/json-tree';
import { inJs, strict } from './define';
import { optionsAt, schemaArgument, schemaOf, type OptionNames } from './record-formats';

const OPTIONS: OptionNames = {
  flags: [
    'allowUnquotedFieldNames',
    'allowNumericLeadingZeros',
    'ignoreNullFields',
    'sortKeys',
    'primitivesAsString',
    'prefersDecimal',
  ],
  ignored: ['multiLine', 'encoding'],
};

function isReadable(type: DataType): boolean {
  if (isInterval(type) || type.kind === 'binary' || (type.kind === 'map' && type.key.kind !== 'string'))
    return false;
  return childTypes(type).every(isReadable);
}

export const JSON_FUNCTIONS: Definitions = {
  get_json_object: inJs('getJsonObject', [STRING, STRING], STRING),
  json_array_length: inJs('jsonArrayLength', [STRING], INT),
  json_object_keys: inJs('jsonObjectKeys', [STRING], arrayOf(STRING)),
  from_json: (call) => {
    arity(call, 2, 3);
    const options = optionsAt(call, 2, OPTIONS);
    const type = schemaArgument(call, options);
    if (!isReadable(type))
      throw unsupported(call, 'of binaries, intervals, or maps whose keys are not strings');
    return strict(type, [implicit(call, 0, STRING), ...call.types.slice(1)], (text) =>
      js('fromJsonText', type, typed(text, STRING), constant(type), constant(options)),
    );
  },
  to_json: (call) => {
    arity(call, 1, 2);
    const [type] = call.types;
    if (!isNested(type)) throw mismatch(call, 0, 'a struct, an array or a map');
    const options = optionsAt(call, 1, OPTIONS);
    return strict(STRING, call.types, (x) =>
      js('toJsonText', STRING, typed(x, type), constant(type), constant(options)),
    );
  },
  schema_of_json: (call) =>
    schemaOf(call, (text) => {
      const options: JsonOptions = optionsAt(call, 1, OPTIONS);
      const node = parseJson(text, options);
      if (!node) throw invalid(call, 'needs valid JSON as argument 1');
      return jsonSchema(node, options);
    }),
};
