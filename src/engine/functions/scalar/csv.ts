import { isNested } from '../../core/type-classes';
import { STRING } from '../../core/types';
import { arity, implicit, invalid, mismatch, unsupported, type Definitions } from '../binding/call';
import { constant, js, typed } from '../binding/js-call';
import { csvSchema } from '../kernels/csv';
import { strict } from './define';
import { optionsAt, schemaArgument, schemaOf, type OptionNames } from './record-formats';

const OPTIONS: OptionNames = {
  texts: ['sep', 'quote', 'escape', 'nullValue', 'emptyValue'],
  flags: ['ignoreLeadingWhiteSpace', 'ignoreTrailingWhiteSpace', 'quoteAll'],
  ignored: ['header', 'inferSchema', 'multiLine', 'encoding'],
};

export const CSV_FUNCTIONS: Definitions = {
  from_csv: (call) => {
    arity(call, 2, 3);
    const options = optionsAt(call, 2, OPTIONS);
    const type = schemaArgument(call, options);
    if (type.kind !== 'struct' || type.fields.some((field) => isNested(field.type)))
      throw invalid(
        call,
        'needs a list of columns as its schema, and none can be an array, a map or a struct',
      );
    return strict(type, [implicit(call, 0, STRING), ...call.types.slice(1)], (text) =>
      js('fromCsv', type, typed(text, STRING), constant(type), constant(options)),
    );
  },
  to_csv: (call) => {
    arity(call, 1, 2);
    const [type] = call.types;
    if (type.kind !== 'struct') throw mismatch(call, 0, 'a struct');
    if (type.fields.some((field) => field.type.kind === 'binary'))
      throw unsupported(call, 'of a binary value');
    const options = optionsAt(call, 1, OPTIONS);
    return strict(STRING, call.types, (row) =>
      js('toCsv', STRING, typed(row, type), constant(type), constant(options)),
    );
  },
  schema_of_csv: (call) => schemaOf(call, (text) => csvSchema(text, optionsAt(call, 1, OPTIONS))),
};
