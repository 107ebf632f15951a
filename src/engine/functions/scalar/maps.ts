// Maps, which DuckDB holds as lists of (key, value) structs.
import {
  arrayOf,
  BOOLEAN,
  mapOf,
  STRING,
  structOf,
  type DataType,
  type MapType,
  type StructType,
  type Value,
} from '../../core/types';
import {
  arity,
  array,
  commonType,
  map,
  mismatch,
  orderable,
  wrongCount,
  type Call,
  type Definition,
  type Definitions,
} from '../binding/call';
import {
  cast,
  field,
  filter,
  indexedLambda,
  raise,
  evaluateOnce,
  struct,
  transform,
  when,
  withoutNulls,
} from '../binding/fragments';
import { lenient, strict } from './define';

export function keysOf(entries: string): string {
  return transform(entries, (entry) => field(entry, 0));
}

export function lookUp(entries: string, key: string): string {
  return evaluateOnce([entries, key], (all, wanted) =>
    field(`list_extract(${filter(all, (entry) => `${field(entry, 0)} = ${wanted}`)}, 1)`, 1),
  );
}

/** Each key where it first comes, with its last value. */
function lastValues(entries: string): string {
  const firsts = `list_filter(${entries}, ${indexedLambda((entry, i) => `list_position(${keysOf(entries)}, ${field(entry, 0)}) = ${i}`)})`;
  return transform(
    firsts,
    (first) => `list_extract(${filter(entries, (entry) => `${field(entry, 0)} = ${field(first, 0)}`)}, -1)`,
  );
}

/** The entries, if no key is null. A repeated key is an error unless the last one wins. */
export function checkedMap({ env }: Call, entries: string): string {
  return evaluateOnce([entries], (all) => {
    const nullKey = raise('NULL_MAP_KEY', 'A map key cannot be NULL.');
    const repeated = env.lastKeyWins
      ? lastValues(all)
      : raise('DUPLICATED_MAP_KEY', 'A map cannot have the same key twice.');
    const unique = when(`list_unique(${keysOf(all)}) < len(${all})`, repeated, all);
    return when(`list_count(${keysOf(all)}) < len(${all})`, nullKey, unique);
  });
}

function mapType(call: Call, key: DataType, value: DataType): MapType {
  return mapOf(orderable(call, key), value);
}

function ofMap(result: (type: MapType) => DataType, render: (entries: string) => string): Definition {
  return (call) => {
    arity(call, 1);
    return strict(result(map(call, 0)), call.types, render);
  };
}

export const MAPS: Definitions = {
  map: (call) => {
    if (call.args.length % 2 === 1) throw wrongCount(call, 'pairs of a key and a value');
    const [key, value] = [0, 1].map((side) =>
      commonType(
        call,
        call.types.filter((_, i) => i % 2 === side),
      ),
    );
    const type = mapType(call, key, value);
    const render = (...args: string[]): string => {
      const entries = args.flatMap((sql, i) => (i % 2 === 0 ? [struct([sql, args[i + 1]])] : []));
      return checkedMap(call, cast(`[${entries.join(', ')}]`, type));
    };
    return {
      ...lenient(
        type,
        call.args.map((_, i) => (i % 2 === 0 ? key : value)),
        render,
        'never',
      ),
      fold: (args: readonly Value[]) => args.flatMap((one, i) => (i % 2 === 0 ? [[one, args[i + 1]]] : [])),
    };
  },
  map_from_arrays: (call) => {
    arity(call, 2);
    const inputs = [array(call, 0), array(call, 1)];
    const uneven = raise('INVALID_PARAMETER_VALUE', 'map_from_arrays needs as many values as keys.');
    return strict(mapType(call, inputs[0].element, inputs[1].element), inputs, (...args) =>
      checkedMap(
        call,
        evaluateOnce(args, (keys, values) => {
          const entries = `list_transform(${keys}, ${indexedLambda((key, i) => struct([key, `list_extract(${values}, ${i})`]))})`;
          return `(CASE WHEN len(${keys}) = len(${values}) THEN ${entries} WHEN len(${keys}) <> len(${values}) THEN ${uneven} END)`;
        }),
      ),
    );
  },
  map_from_entries: (call) => {
    arity(call, 1);
    const { element } = array(call, 0);
    if (element.kind !== 'struct' || element.fields.length !== 2)
      throw mismatch(call, 0, 'an array of pairs');
    return strict(mapType(call, element.fields[0].type, element.fields[1].type), call.types, (entries) =>
      evaluateOnce([entries], (all) =>
        when(`len(${withoutNulls(all)}) = len(${all})`, checkedMap(call, all)),
      ),
    );
  },
  map_concat: (call) => {
    const type =
      call.args.length === 0
        ? mapOf(STRING, STRING)
        : commonType(
            call,
            call.args.map((_, i) => map(call, i)),
          );
    return strict(
      type,
      call.args.map(() => type),
      (...args) => checkedMap(call, cast(args.join(' || ') || '[]', type)),
    );
  },
  map_keys: ofMap((type) => arrayOf(type.key), keysOf),
  map_values: ofMap(
    (type) => arrayOf(type.value),
    (entries) => transform(entries, (entry) => field(entry, 1)),
  ),
  map_entries: ofMap(
    (type) => arrayOf(entryType(type)),
    (entries) => entries,
  ),
  map_contains_key: (call) => {
    arity(call, 2);
    const type = map(call, 0);
    const key = commonType(call, [type.key, call.types[1]]);
    return strict(
      BOOLEAN,
      [mapOf(key, type.value), key],
      (entries, wanted) => `list_contains(${keysOf(entries)}, ${wanted})`,
    );
  },
};

export function entryType({ key, value }: MapType): StructType {
  return structOf([
    { name: 'key', type: key },
    { name: 'value', type: value },
  ]);
}
