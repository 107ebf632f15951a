import { arrayOf, INT, STRING, structOf, type DataType, type Field } from '../core/types';
import type { FunctionBinding } from './binding/binding';
import {
  arity,
  array,
  commonType,
  implicit,
  invalid,
  literal,
  mismatch,
  type Call,
  type Definitions,
} from './binding/call';
import { cast, field, indexedLambda, struct, transform } from './binding/fragments';
import { js, typed } from './binding/js-call';
import { entryType } from './scalar/maps';

function generator(
  call: Call,
  columns: readonly Field[],
  inputTypes: readonly DataType[],
  render: (...args: string[]) => string,
): Extract<FunctionBinding, { kind: 'generator' }> {
  const outer = call.name.endsWith('_outer');
  return {
    kind: 'generator',
    type: structOf(columns),
    columns,
    inputTypes,
    outer,
    sql: (args) => render(...args),
  };
}

/** One row's values, in the form that a generator's list holds them. */
function row(values: readonly string[]): string {
  return values.length === 1 ? values[0] : struct(values);
}

function explodedColumns(call: Call): readonly Field[] {
  arity(call, 1);
  const [type] = call.types;
  if (type.kind === 'map') return entryType(type).fields;
  if (type.kind === 'array') return [{ name: 'col', type: type.element }];
  throw mismatch(call, 0, 'an array or a map');
}

function stack(call: Call): FunctionBinding {
  arity(call, 2, Infinity);
  const rows = literal(call, 0, INT) as number | null;
  if (rows === null || rows < 1) throw invalid(call, 'needs at least one row');
  const values = call.types.slice(1);
  const width = Math.ceil(values.length / rows);
  const columns = Array.from({ length: width }, (_, column) => ({
    name: `col${column}`,
    type: commonType(
      call,
      values.filter((_type, i) => i % width === column),
    ),
  }));
  return generator(call, columns, [INT, ...values.map((_, i) => columns[i % width].type)], (_, ...args) => {
    const cells = (at: number): string =>
      row(columns.map(({ type }, i) => args[at * width + i] ?? cast('NULL', type)));
    return `[${Array.from({ length: rows }, (_row, at) => cells(at)).join(', ')}]`;
  });
}

export const GENERATORS: Definitions = {
  'explode explode_outer': (call) => ({
    ...generator(call, explodedColumns(call), call.types, (list) => list),
    columnar: call.types[0].kind === 'array' ? 'explode' : undefined,
  }),
  'posexplode posexplode_outer': (call) => {
    const columns = explodedColumns(call);
    const values = (x: string): string[] => (columns.length === 1 ? [x] : [field(x, 0), field(x, 1)]);
    return generator(
      call,
      [{ name: 'pos', type: INT }, ...columns],
      call.types,
      (list) =>
        `list_transform(${list}, ${indexedLambda((x, position) => struct([cast(`${position} - 1`, INT), ...values(x)]))})`,
    );
  },
  'inline inline_outer': (call) => {
    arity(call, 1);
    const { element } = array(call, 0);
    if (element.kind !== 'struct') throw mismatch(call, 0, 'an array of structs');
    return generator(call, element.fields, call.types, (list) =>
      element.fields.length === 1 ? transform(list, (x) => field(x, 0)) : list,
    );
  },
  stack,
  json_tuple: (call) => {
    arity(call, 2, Infinity);
    const columns = call.args.slice(1).map((_, i) => ({ name: `c${i}`, type: STRING }));
    return generator(
      call,
      columns,
      call.args.map((_, i) => implicit(call, i, STRING)),
      (json, ...keys) => {
        const values = js(
          'jsonTuple',
          arrayOf(STRING),
          typed(json, STRING),
          typed(`[${keys.join(', ')}]`, arrayOf(STRING)),
        );
        return transform(`[${values}]`, (all) => row(keys.map((_, i) => `list_extract(${all}, ${i + 1})`)));
      },
    );
  },
};
