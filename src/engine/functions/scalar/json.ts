import { arrayOf, INT, STRING, type DataType } from '../../core/types';
import { ShufflebookError } from '../../core/errors';
import { childTypes, isInterval, isNested } from '../../core/type-classes';
import {
  arity,
  invalid,
  literal,
  mismatch,
  signature,
  unsupported,
  type Call,
  type Definitions,
} from '../binding/call';
import { constant, js, typed } from '../binding/js-call';
import { inJs, strict } from './define';

/** A type such as `ARRAY<INT>`, or a list of columns such as `a INT, b STRING`. */
function schemaOf(call: Call): DataType {
  const text = String(literal(call, 1, STRING));
  const ddl = /^\s*(array|map|struct)\s*</i.test(text) ? text : `struct<${text} >`;
  try {
    return call.env.parseDataType(ddl);
  } catch (error) {
    if (!(error instanceof ShufflebookError)) throw error;
    throw invalid(call, `cannot read the schema '${text}'. Write it like 'a INT, b ARRAY<STRING>'`);
  }
}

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
    if (call.args.length === 3) throw unsupported(call, 'with options');
    const inputs = signature(call, [STRING, STRING]);
    const type = schemaOf(call);
    if (!isReadable(type))
      throw unsupported(call, 'of binaries, intervals, or maps whose keys are not strings');
    return strict(type, inputs, (text) =>
      js('fromJsonText', type, typed(text, STRING), constant(type), constant(call.env.timeZone)),
    );
  },
  to_json: (call) => {
    if (call.args.length === 2) throw unsupported(call, 'with options');
    arity(call, 1);
    const [type] = call.types;
    if (!isNested(type)) throw mismatch(call, 0, 'a struct, an array or a map');
    return strict(STRING, [type], (x) =>
      js('toJsonText', STRING, typed(x, type), constant(type), constant(call.env.timeZone)),
    );
  },
};
