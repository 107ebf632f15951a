import {
  arrayOf,
  BIGINT,
  BOOLEAN,
  INT,
  STRING,
  structOf,
  TIMESTAMP,
  type ArrayType,
  type DataType,
} from '../../core/types';
import { isDatetime, isIntegral, isInterval } from '../../core/type-classes';
import {
  arity,
  array,
  commonType,
  commonTypeOfKind,
  implicit,
  invalid,
  literal,
  mismatch,
  orderable,
  signature,
  zoneOf,
  type Call,
  type Definition,
  type Definitions,
} from '../binding/call';
import {
  cast,
  filter,
  indexedLambda,
  joinList,
  raise,
  evaluateOnce,
  sortList,
  struct,
  transform,
  when,
  withoutNulls,
} from '../binding/fragments';
import { constant, js, typed } from '../binding/js-call';
import { lenient, strict, type Render, type Scalar, withColumnar } from './define';
import { limitedCount } from './size-limit';
import { kernel } from '../columnar/expression';
import { asKernel, asRowKernel } from '../columnar/forms';
import { canCompare } from '../columnar/types';

/** Keeps the first of equal elements, nulls included. */
export function distinct(list: string): string {
  return evaluateOnce(
    [list],
    (all) =>
      `list_filter(${all}, ${indexedLambda((element, i) => `list_position(${all}, ${element}) = ${i}`)})`,
  );
}

const holds = (list: string, element: string): string => `list_position(${list}, ${element}) IS NOT NULL`;
const hasNull = (list: string): string => `list_count(${list}) < len(${list})`;
const bothPresent = (a: string, b: string, then: string): string =>
  when(`${a} IS NOT NULL AND ${b} IS NOT NULL`, then);

function ofOne(
  result: (type: ArrayType) => DataType,
  render: (list: string, element: DataType) => string,
  compares = true,
): Definition {
  return (call) => {
    arity(call, 1);
    const type = compares ? orderable(call, array(call, 0)) : array(call, 0);
    return strict(result(type), [type], (list) => render(list, type.element));
  };
}

function ofTwo(result: DataType | undefined, render: Render): Definition {
  return (call) => {
    arity(call, 2);
    const type = orderable(call, commonType(call, [array(call, 0), array(call, 1)]));
    return strict(result ?? type, [type, type], (...args) =>
      evaluateOnce(args, (a, b) => bothPresent(a, b, render(a, b))),
    );
  };
}

/** The types of an array and of an element that belongs in it. */
function withElement(call: Call): [ArrayType, DataType] {
  arity(call, 2);
  const element = commonTypeOfKind(call, [array(call, 0).element, call.types[1]]);
  return [arrayOf(element), element];
}

function search(result: DataType | undefined, render: Render): Definition {
  return (call) => {
    const inputs = withElement(call);
    orderable(call, inputs[1]);
    return strict(result ?? inputs[0], inputs, (...args) =>
      evaluateOnce(args, (list, x) => bothPresent(list, x, render(list, x))),
    );
  };
}

function extend(render: Render): Definition {
  return (call) => {
    const inputs = withElement(call);
    return lenient(inputs[0], inputs, render);
  };
}

function sequence(call: Call): Scalar {
  arity(call, 2, 3);
  const bounds = commonType(call, call.types.slice(0, 2));
  const step = call.types.slice(2);
  if (isDatetime(bounds) && step.every(isInterval)) {
    return strict(arrayOf(bounds), [bounds, bounds, ...step], (start, stop, ...by) => {
      const ends = [start, stop].map((sql) => typed(cast(sql, TIMESTAMP), TIMESTAMP));
      const all = js(
        'timestampSequence',
        arrayOf(TIMESTAMP),
        constant(zoneOf(call, bounds)),
        ...ends,
        ...by.map((sql) => typed(sql, step[0])),
      );
      return cast(all, arrayOf(bounds));
    });
  }
  if (!isIntegral(bounds) || !step.every(isIntegral))
    throw invalid(call, 'needs integers, or dates or timestamps with an interval as the step');
  const type = arrayOf(commonType(call));
  const binding = strict(
    type,
    call.args.map(() => BIGINT),
    (...args) => js('sequence', type, ...args.map((sql) => typed(sql, BIGINT))),
  );
  // The kernel gives BIGINTs, which only DuckDB's bridge narrows.
  return commonType(call).kind === 'bigint' ? { ...binding, columnar: asRowKernel('sequence') } : binding;
}

function slice(list: string, start: string, length: string): string {
  const bad = raise(
    'INVALID_PARAMETER_VALUE',
    'slice needs a start other than 0 and a length of at least 0.',
  );
  const from = when(`${start} < 0`, `len(${list}) + ${start} + 1`, start);
  const part = when(
    `${from} < 1 OR ${length} = 0`,
    `list_slice(${list}, 1, 0 * ${length} * ${start})`,
    `list_slice(${list}, ${from}, ${from} + ${length} - 1)`,
  );
  return when(`${start} = 0 OR ${length} < 0`, bad, part);
}

/** A position beyond either end pads the array with nulls. */
function insert(list: string, position: string, x: string): string {
  const before = when(`${position} > 0`, `${position} - 1`, `len(${list}) + ${position} + 1`);
  const zero = raise('INVALID_INDEX_OF_ZERO', 'array_insert counts from 1, or from -1 at the end.');
  const nulls = (count: string): string => transform(`range(${count})`, () => 'NULL');
  const kept = `greatest(${before}, 0)`;
  const head = `list_slice(${list}, 1, ${kept}) || ${nulls(`${before} - len(${list})`)}`;
  const tail = `${nulls(`-${before}`)} || list_slice(${list}, ${kept} + 1, len(${list}))`;
  return when(`${position} = 0`, zero, `${head} || [${x}] || ${tail}`);
}

function size(call: Call): Scalar {
  arity(call, 1);
  const input = call.types[0].kind === 'map' ? call.types[0] : array(call, 0);
  return { ...strict(INT, [input], (list) => cast(`len(${list})`, INT)), columnar: asKernel('size') };
}

const same = (type: ArrayType): DataType => type;
const element = (type: ArrayType): DataType => type.element;

export const ARRAYS: Definitions = {
  array: (call) => {
    const type = arrayOf(commonType(call));
    return lenient(
      type,
      call.args.map(() => type.element),
      (...args) => cast(`[${args.join(', ')}]`, type),
      'never',
    );
  },
  'size cardinality': (call): Scalar => {
    const binding = size(call);
    if (call.env.ansi) return binding;
    return {
      ...binding,
      nulls: 'never',
      sql: (args, site) => `coalesce(${binding.sql(args, site)}, -1)`,
      columnar: (args) =>
        kernel('coalesce', INT, kernel('size', INT, ...args), { kind: 'literal', type: INT, value: -1 }),
    };
  },
  array_size: size,
  array_contains: search(
    BOOLEAN,
    (list, x) => `(list_contains(${list}, ${x}) OR ${when(hasNull(list), 'NULL', 'FALSE')})`,
  ),
  array_position: search(BIGINT, (list, x) => cast(`coalesce(list_position(${list}, ${x}), 0)`, BIGINT)),
  array_remove: search(undefined, (list, x) => filter(list, (other) => `${other} IS DISTINCT FROM ${x}`)),
  arrays_overlap: ofTwo(BOOLEAN, (a, b) => {
    const unknown = `len(${a}) > 0 AND len(${b}) > 0 AND (${hasNull(a)} OR ${hasNull(b)})`;
    return `(list_has_any(${a}, ${b}) OR ${when(unknown, 'NULL', 'FALSE')})`;
  }),
  array_union: ofTwo(undefined, (a, b) => distinct(`(${a} || ${b})`)),
  array_intersect: ofTwo(undefined, (a, b) => distinct(filter(a, (x) => holds(b, x)))),
  array_except: ofTwo(undefined, (a, b) => distinct(filter(a, (x) => `NOT (${holds(b, x)})`))),
  array_distinct: ofOne(same, distinct),
  array_compact: ofOne(same, withoutNulls, false),
  array_min: ofOne(element, (list, type) => `list_extract(${sortList(list, type, false, false)}, 1)`),
  array_max: ofOne(element, (list, type) => `list_extract(${sortList(list, type, true)}, 1)`),
  array_append: extend((list, x) => `(${list} || [${x}])`),
  array_prepend: extend((list, x) => `([${x}] || ${list})`),
  array_insert: (call) => {
    arity(call, 3);
    const type = arrayOf(commonType(call, [array(call, 0).element, call.types[2]]));
    return lenient(type, [type, implicit(call, 1, INT), type.element], (...args) =>
      cast(evaluateOnce(args, insert), type),
    );
  },
  sort_array: withColumnar(
    (call) => {
      arity(call, 1, 2);
      const type = orderable(call, array(call, 0));
      const descending = call.args.length === 2 && !literal(call, 1, BOOLEAN);
      return strict(type, signature(call, [type, BOOLEAN], 1), (list) =>
        sortList(list, type.element, descending),
      );
    },
    asKernel(
      'sort_array',
      (args, type) => args.length === 1 && type.kind === 'array' && canCompare(type.element),
    ),
  ),
  array_join: withColumnar(
    (call) =>
      strict(STRING, signature(call, [arrayOf(STRING), STRING, STRING], 2), (...args) => {
        if (args.length === 2) return joinList(args[0], args[1]);
        return evaluateOnce(args, (list, separator, filler) =>
          when(
            `${filler} IS NOT NULL`,
            joinList(
              transform(list, (part) => `coalesce(${part}, ${filler})`),
              separator,
            ),
          ),
        );
      }),
    asKernel(
      'array_join',
      ([, separator, filler]) => !filler && separator.kind === 'literal' && separator.value !== null,
    ),
  ),
  slice: (call) => {
    arity(call, 3);
    const type = array(call, 0);
    return strict(type, signature(call, [type, INT, INT]), (list, ...numbers) =>
      evaluateOnce([list, ...numbers.map((n) => cast(n, BIGINT))], slice),
    );
  },
  flatten: (call) => {
    arity(call, 1);
    const inner = array(call, 0).element;
    if (inner.kind !== 'array') throw mismatch(call, 0, 'an array of arrays');
    return strict(inner, call.types, (list) =>
      evaluateOnce([list], (all) => when(hasNull(all), 'NULL', `flatten(${all})`)),
    );
  },
  array_repeat: (call) => {
    arity(call, 2);
    return lenient(arrayOf(call.types[0]), [call.types[0], implicit(call, 1, INT)], (...args) =>
      evaluateOnce(args, (x, count) =>
        transform(`range(${limitedCount('array_repeat', count, '8')})`, () => x),
      ),
    );
  },
  arrays_zip: (call) => {
    arity(call, 1, Infinity);
    const inputs = call.args.map((_, i) => array(call, i));
    const type = arrayOf(
      structOf(inputs.map((input, i) => ({ name: call.args[i].name ?? String(i), type: input.element }))),
    );
    return strict(type, inputs, (...args) => zipped(args));
  },
  sequence,
};

/** A list of structs as long as the longest list, and null if any list is. */
export function zipped(lists: readonly string[]): string {
  return evaluateOnce(lists, (...all) => {
    const positions = `generate_series(1, greatest(${all.map((list) => `len(${list})`).join(', ')}))`;
    const rows = transform(positions, (i) => struct(all.map((list) => `list_extract(${list}, ${i})`)));
    return when(all.map((list) => `${list} IS NOT NULL`).join(' AND '), rows);
  });
}
