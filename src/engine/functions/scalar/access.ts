// Making structs, and reaching into structs, arrays and maps.
import { arrayOf, INT, structOf, type DataType, type Field } from '../../core/types';
import {
  arity,
  array,
  commonType,
  implicit,
  integral,
  invalid,
  literal,
  literalText,
  mismatch,
  orderable,
  unsupported,
  wrongCount,
  type Call,
  type Definition,
  type Definitions,
} from '../binding/call';
import { field, raise, evaluateOnce, struct, transform, when } from '../binding/fragments';
import { lenient, strict, type Scalar, withColumnar } from './define';
import { lookUp } from './maps';
import { kernel } from '../columnar/expression';
import { asKernel } from '../columnar/forms';

function makeStruct(call: Call, fields: readonly Field[], pick: (args: string[]) => string[]): Scalar {
  if (fields.length === 0) throw unsupported(call, 'without fields');
  return lenient(structOf(fields), call.types, (...args) => struct(pick(args)), 'never');
}

function outOfBounds(index: string, list: string, advice: string): string {
  return raise(
    'INVALID_ARRAY_INDEX',
    `The index {} is out of bounds: the array has {} elements. Use ${advice} to get NULL.`,
    index,
    `len(${list})`,
  );
}

function mapValue(call: Call): Scalar | undefined {
  arity(call, 2);
  const [type, key] = call.types;
  if (type.kind !== 'map') return undefined;
  // The key is cast to the map's kind of key, if either is a string.
  const textual = type.key.kind === 'string' || (key.kind === 'string' && type.key.kind !== 'void');
  const common = orderable(call, textual ? implicit(call, 1, type.key) : commonType(call, [type.key, key]));
  return strict(type.value, [{ ...type, key: common }, common], lookUp);
}

function elementAt(nullOnError: boolean): Definition {
  return (call) => {
    const ofMap = mapValue(call);
    if (ofMap) return ofMap;
    const type = array(call, 0);
    const zero = raise('INVALID_INDEX_OF_ZERO', 'element_at counts from 1, or from -1 at the end.');
    return strict(type.element, [type, implicit(call, 1, INT)], (...args) =>
      evaluateOnce(args, (list, i) => {
        const value = when(`${i} = 0 AND ${list} IS NOT NULL`, zero, `list_extract(${list}, ${i})`);
        return nullOnError || !call.env.ansi
          ? value
          : when(`abs(${i}) > len(${list})`, outOfBounds(i, list, 'try_element_at'), value);
      }),
    );
  };
}

function zeroBasedElement(
  call: Call,
  index: DataType,
  outside: (index: string, list: string) => string,
): Scalar {
  const type = array(call, 0);
  return strict(type.element, [type, index], (...args) =>
    evaluateOnce(args, (list, i) =>
      when(
        `${i} >= len(${list}) OR (${i} < 0 AND ${list} IS NOT NULL)`,
        outside(i, list),
        `list_extract(${list}, ${i} + 1)`,
      ),
    ),
  );
}

export const ACCESS: Definitions = {
  struct: withColumnar(
    (call) =>
      makeStruct(
        call,
        call.args.map(({ name, type }, i) => ({ name: name ?? `col${i + 1}`, type })),
        (args) => args,
      ),
    asKernel('struct'),
  ),
  named_struct: withColumnar(
    (call) => {
      if (call.args.length % 2 === 1) throw wrongCount(call, 'pairs of a name and a value');
      const fields = call.types.flatMap((type, i) => {
        if (i % 2 === 0) return [];
        const name = literalText(call, i - 1);
        if (name === undefined) throw invalid(call, `needs a literal STRING as argument ${i}`);
        return [{ name, type }];
      });
      return makeStruct(call, fields, (args) => args.filter((_, i) => i % 2 === 1));
    },
    (args, type) => kernel('struct', type, ...args.filter((_, i) => i % 2 === 1)),
  ),
  getfield: withColumnar(
    (call) => {
      arity(call, 2);
      const [type] = call.types;
      const owner = type.kind === 'array' ? type.element : type;
      const index = literal(call, 1, INT) as number;
      const found = owner.kind === 'struct' ? owner.fields[index] : undefined;
      if (!found) throw mismatch(call, 0, `a struct with a field ${index}`);
      if (type.kind === 'struct') return strict(found.type, call.types, (value) => field(value, index));
      return strict(arrayOf(found.type), call.types, (list) =>
        transform(list, (value) => field(value, index)),
      );
    },
    ([owner, index], type) =>
      owner.type.kind === 'struct' && index.kind === 'literal'
        ? { kind: 'field', type, struct: owner, index: Number(index.value) }
        : undefined,
  ),
  '[]': (call) => {
    const ofMap = mapValue(call);
    if (ofMap) return ofMap;
    if (call.types[1].kind !== 'string') integral(call, 1);
    return zeroBasedElement(call, INT, (i, list) => (call.env.ansi ? outOfBounds(i, list, 'get()') : 'NULL'));
  },
  get: (call) => {
    arity(call, 2);
    return zeroBasedElement(call, implicit(call, 1, INT), () => 'NULL');
  },
  element_at: elementAt(false),
  try_element_at: elementAt(true),
};
