import { arrayOf, BIGINT, BINARY, BOOLEAN, DOUBLE, INT, STRING, type DataType } from '../../core/types';
import { isNested } from '../../core/type-classes';
import { renderString } from '../binding/render-literal';
import type { AggregateBuffer, FunctionBinding, WindowBinding } from '../binding/binding';
import {
  arity,
  array,
  implicit,
  integral,
  invalid,
  literal,
  orderable,
  signature,
  withArguments,
  type Call,
  type Definition,
  type Definitions,
} from '../binding/call';
import {
  evaluateOnce,
  field,
  joinList,
  orderKey,
  sortList,
  struct,
  transform,
  when,
  firstPresent,
} from '../binding/fragments';
import {
  aggregate,
  allPresent,
  asAccumulator,
  collector,
  counter,
  selfMerging,
  tupleOf,
  withAccumulators,
  type Aggregate,
} from './define';
import { fieldAt, kernel, type AccumulatorName } from '../columnar/expression';
import type { AggregateForm } from '../columnar/forms';
import { canBeKey, canCompare } from '../columnar/types';

function extreme(name: 'min' | 'max'): Definition {
  return (call) => {
    arity(call, 1);
    const type = orderable(call, call.types[0]);
    if (!isNested(type)) return aggregate(type, [type], [selfMerging(name, type)]);
    const merge: AggregateBuffer['merge'] = (x, over) => over(`arg_${name}(${x}, ${orderKey(x, type)})`);
    return aggregate(type, [type], [{ type, update: ([x], over) => merge(x, over), merge }]);
  };
}

const MOST_TOP_ROWS = 100_000;

/** The values of the k rows with the least or greatest keys. Each buffer keeps only k. */
function topBy(call: Call, descending: boolean): FunctionBinding {
  const [type, keyType] = call.types;
  const count = literal(call, 2, INT) as number | null;
  if (count === null || count < 1 || count > MOST_TOP_ROWS)
    throw invalid(call, `needs a count from 1 to ${MOST_TOP_ROWS.toLocaleString('en')}`);
  const rows = collector(tupleOf([keyType, type]), ([value, key]) => struct([key, value]), false, 1);
  const top = (list: string): string =>
    evaluateOnce([list], (all) => {
      const keys = transform(all, (row) => orderKey(field(row, 0), keyType));
      return `list_select(${all}, list_slice(list_grade_up(${keys}, '${descending ? 'DESC' : 'ASC'}'), 1, ${count}))`;
    });
  const buffer: AggregateBuffer = {
    ...rows,
    update: (args, over) => top(rows.update(args, over)),
    merge: (all, over) => top(rows.merge(all, over)),
  };
  return aggregate(arrayOf(type), [type, keyType, INT], [buffer], (all) =>
    transform(all, (row) => field(row, 1)),
  );
}

/** The form of an aggregate whose buffer is a struct of its first arguments, and whose result is the first. */
function inStruct(name: AccumulatorName, type: DataType): AggregateForm {
  const fields = type.kind === 'struct' ? type.fields.length : 0;
  return {
    accumulators: [{ name, type, value: (args) => kernel('struct', type, ...args.slice(0, fields)) }],
    finish: ([struct]) => fieldAt(struct, 0),
  };
}

function extremeBy(name: 'min' | 'max'): Definition {
  return (call) => {
    arity(call, 2, 3);
    const [type, keyType] = [call.types[0], orderable(call, call.types[1])];
    if (call.args.length === 3) return topBy(call, name === 'max');
    const buffer: AggregateBuffer = {
      type: tupleOf(call.types),
      update: (args, over) => over(`arg_${name}(${struct(args)}, ${orderKey(args[1], keyType)})`),
      merge: (pair, over) => over(`arg_${name}(${pair}, ${orderKey(field(pair, 1), keyType)})`),
    };
    return {
      ...aggregate(type, call.types, [buffer], (pair) => field(pair, 0)),
      columnar: canCompare(keyType) && !isNested(keyType) ? inStruct(`${name}_by`, buffer.type) : undefined,
    };
  };
}

function positional(name: 'first' | 'last'): Definition {
  return (call) => {
    arity(call, 1, 2);
    const [type] = call.types;
    const inputs = signature(call, [type, BOOLEAN], 1);
    const ignoreNulls =
      call.options.ignoreNulls === true || (inputs.length > 1 && literal(call, 1, BOOLEAN) === true);
    if (call.options.windowed) {
      const sql = ([x]: readonly string[], over: (call: string) => string): string =>
        over(
          name === 'first' && ignoreNulls
            ? firstPresent(x)
            : `${name}_value(${x}${ignoreNulls ? ' IGNORE NULLS' : ''})`,
        );
      const columnar: WindowBinding['columnar'] = ([value]) =>
        name === 'first' && !ignoreNulls ? { kind: 'first', value } : undefined;
      return { kind: 'window', type, inputTypes: inputs, usesFrame: true, sql, columnar };
    }
    const merge: AggregateBuffer['merge'] = (x, over) => over(`${name}(${x})`, allPresent([x]));
    if (ignoreNulls)
      return {
        ...aggregate(type, inputs, [{ type, update: ([x], over) => merge(x, over), merge }]),
        columnar: asAccumulator(name)(type),
      };
    // Wrapping the value in a struct distinguishes a null value from an empty group.
    const buffer: AggregateBuffer = {
      type: tupleOf([type]),
      update: ([x], over) => over(`${name}(${struct([x])})`),
      merge,
    };
    return {
      ...aggregate(type, inputs, [buffer], (wrapped) => field(wrapped, 0)),
      columnar: inStruct(name, buffer.type),
    };
  };
}

function logical(name: string): Definition {
  return (call) => aggregate(BOOLEAN, signature(call, [BOOLEAN]), [selfMerging(name, BOOLEAN)]);
}

function bitwise(name: string): Definition {
  return (call) => {
    arity(call, 1);
    const type = integral(call, 0);
    return aggregate(type, [type], [selfMerging(name, type)]);
  };
}

/** `listagg` of the values' hexadecimal digits. */
function binaryListagg(call: Call, keyCount: number): FunctionBinding {
  const own = call.args.length - keyCount;
  const delimiter = own === 2 ? (literal(call, 1, BINARY) as Uint8Array | null) : null;
  const digits = Array.from(delimiter ?? [], (byte) => byte.toString(16).padStart(2, '0')).join('');
  const texts = [{ type: STRING }, { type: STRING, literal: { value: digits } }].slice(0, own);
  const text = listagg(withArguments(call, [...texts, ...call.args.slice(own)])) as Aggregate;
  const buffers = text.buffers.map((buffer): AggregateBuffer => ({
    ...buffer,
    update: ([bytes, ...rest], over) => buffer.update([`hex(${bytes})`, ...rest], over),
  }));
  const inputs = text.inputTypes.map((type, i) => (i < own ? BINARY : type));
  return aggregate(BINARY, inputs, buffers, (...all) => `unhex(${text.finish(all)})`);
}

function listagg(call: Call): FunctionBinding {
  const order = call.options.withinGroup ?? [];
  arity(call, order.length + 1, order.length + 2);
  if (call.types[0].kind === 'binary') return binaryListagg(call, order.length);
  const own = call.args.length - order.length;
  const inputs = call.types.map((type, i) => (i < own ? implicit(call, i, STRING) : orderable(call, type)));
  const delimiter = own === 2 ? ((literal(call, 1, STRING) as string | null) ?? '') : '';
  const separator = renderString(delimiter);
  // A sort key holds the directions of all the keys, so one ascending sort does for any order.
  const sortKey = (args: readonly string[]): string => {
    const keys = order.map(
      ({ descending, nullsFirst }, i) =>
        `${orderKey(args[own + i], inputs[own + i])}, '${descending ? 'DESC' : 'ASC'} NULLS ${nullsFirst ? 'FIRST' : 'LAST'}'`,
    );
    return `create_sort_key(${keys.join(', ')}, '', 'ASC NULLS LAST')`;
  };
  if (order.length === 0)
    return aggregate(STRING, inputs, [collector(STRING)], (all) => joinList(all, separator));
  const buffer = collector(tupleOf([BINARY, STRING]), (args) => struct([sortKey(args), args[0]]));
  const sorting = aggregate(STRING, inputs, [buffer], (all) =>
    joinList(
      transform(`list_sort(${all})`, (row) => field(row, 1)),
      separator,
    ),
  );
  const append: AggregateBuffer['merge'] = (x, over) => over(`string_agg(${x}, ${separator})`);
  const text: AggregateBuffer = { type: STRING, update: ([x], over) => append(x, over), merge: append };
  return {
    ...sorting,
    presorted: { ...aggregate(STRING, inputs, [text]), directions: order },
    columnar: { accumulators: [{ name: 'concat', type: STRING, separator: delimiter }], finalOnly: true },
  };
}

export const BASIC_AGGREGATES: Definitions = {
  count: withAccumulators((call) => {
    arity(call, 1, Infinity);
    const everyRow = call.args.every(({ literal: known }) => known && known.value !== null);
    const buffer = counter((args, over) => {
      if (everyRow) return over('count(*)');
      return args.length === 1 ? over(`count(${args[0]})`) : over('count(*)', allPresent(args));
    });
    return aggregate(BIGINT, call.types, [buffer]);
  }, asAccumulator('count')),
  count_if: withAccumulators(
    (call) =>
      aggregate(BIGINT, signature(call, [BOOLEAN]), [
        counter(([test], over) => over(`count(${when(test, '1')})`)),
      ]),
    (type) => ({ accumulators: [{ name: 'count', type }], takesCondition: true }),
  ),
  min: withAccumulators(extreme('min'), asAccumulator('min', canCompare)),
  max: withAccumulators(extreme('max'), asAccumulator('max', canCompare)),
  min_by: extremeBy('min'),
  max_by: extremeBy('max'),
  'first first_value any_value': positional('first'),
  'last last_value': positional('last'),
  'bool_and every': withAccumulators(logical('bool_and'), asAccumulator('min')),
  'bool_or any some': withAccumulators(logical('bool_or'), asAccumulator('max')),
  bit_and: bitwise('bit_and'),
  bit_or: bitwise('bit_or'),
  bit_xor: bitwise('bit_xor'),
  'collect_list array_agg': (call) => {
    arity(call, 1);
    return aggregate(
      arrayOf(call.types[0]),
      call.types,
      [collector(call.types[0])],
      (all) => `coalesce(${all}, [])`,
    );
  },
  collect_set: withAccumulators(
    (call) => {
      arity(call, 1);
      const type = orderable(call, call.types[0]);
      // Spark promises no order. Sorting makes the result the same however the rows were partitioned.
      return aggregate(
        arrayOf(type),
        [type],
        [collector(type, undefined, true)],
        (all) => `coalesce(${sortList(all, type)}, [])`,
      );
    },
    (type) =>
      type.kind === 'array' && canBeKey(type.element)
        ? { accumulators: [{ name: 'set', type }], finalOnly: true }
        : undefined,
  ),
  collect_union: (call) => {
    arity(call, 1);
    const type = orderable(call, array(call, 0));
    const { merge } = collector(type.element, undefined, true);
    const buffer: AggregateBuffer = {
      type,
      holdsRows: true,
      update: ([list], over) => merge(list, over),
      merge,
    };
    return aggregate(type, [type], [buffer], (all) => `coalesce(${sortList(all, type.element)}, [])`);
  },
  product: (call) => aggregate(DOUBLE, signature(call, [DOUBLE]), [selfMerging('product', DOUBLE)]),
  'listagg string_agg': listagg,
};
