// Functions that take a lambda. A lambda's SQL is its body, in which its parameters have their DuckDB names.
import { arrayOf, BOOLEAN, INT, mapOf, sameType, type DataType } from '../../core/types';
import {
  arity,
  array,
  commonType,
  implicit,
  invalid,
  map,
  orderable,
  typeInMessage,
  type Call,
  type CallShape,
  type Definition,
  type Definitions,
} from '../binding/call';
import {
  cast,
  field,
  filter,
  indexedLambda,
  evaluateOnce,
  sortList,
  struct,
  transform,
  when,
} from '../binding/fragments';
import { js, typed } from '../binding/js-call';
import { distinct, zipped } from './arrays';
import { lenient, type Scalar } from './define';
import { checkedMap, keysOf, lookUp } from './maps';

const mapParts = (call: CallShape): DataType[] => [map(call, 0).key, map(call, 0).value];
const sharedKey = (call: CallShape): DataType => commonType(call, [map(call, 0).key, map(call, 1).key]);

/** The types that a lambda's parameters may have, or undefined where no lambda belongs. */
function offeredTypes(call: CallShape, index: number, count: number): DataType[] | undefined {
  switch (`${call.name} ${index}`) {
    case 'transform 1':
    case 'filter 1':
      return [array(call, 0).element, INT].slice(0, Math.max(count, 1));
    case 'exists 1':
    case 'forall 1':
      return [array(call, 0).element];
    case 'array_sort 1':
      return [array(call, 0).element, array(call, 0).element];
    case 'aggregate 2':
    case 'reduce 2':
      return [call.types[1], array(call, 0).element];
    case 'aggregate 3':
    case 'reduce 3':
      return [call.types[1]];
    case 'zip_with 2':
      return [array(call, 0).element, array(call, 1).element];
    case 'transform_keys 1':
    case 'transform_values 1':
    case 'map_filter 1':
      return mapParts(call);
    case 'map_zip_with 2':
      return [sharedKey(call), map(call, 0).value, map(call, 1).value];
    default:
      return undefined;
  }
}

export function parameterTypes(call: CallShape, index: number, count: number): DataType[] {
  const types = offeredTypes(call, index, count);
  if (!types) throw invalid(call, `does not take a lambda as argument ${index + 1}`);
  if (types.length !== count)
    throw invalid(call, `needs a lambda of ${types.length} parameters, but got ${count}`);
  return types;
}

/** The lambda at `index`, applied to values. */
function applied(call: Call, index: number, body: string, values: readonly string[]): string {
  const parameters = call.args[index].parameters ?? [];
  return parameters.reduceRight(
    (inner, name, i) => `list_extract(list_transform([${values[i]}], lambda ${name}: ${inner}), 1)`,
    body,
  );
}

/** The second argument as a DuckDB lambda over an array's elements. */
function elementLambda(call: Call, body: string): string {
  const parameters = call.args[1].parameters ?? [];
  if (parameters.length === 1) return `lambda ${parameters[0]}: ${body}`;
  return indexedLambda((element, position) =>
    applied(call, 1, body, [element, cast(`${position} - 1`, INT)]),
  );
}

function quantifier(decisive: boolean): Definition {
  return (call) => {
    arity(call, 2);
    return lenient(BOOLEAN, [array(call, 0), implicit(call, 1, BOOLEAN)], (list, body) =>
      evaluateOnce([`list_transform(${list}, ${elementLambda(call, body)})`], (answers) =>
        when(
          `list_contains(${answers}, ${decisive})`,
          String(decisive),
          when(`list_count(${answers}) = len(${answers})`, String(!decisive)),
        ),
      ),
    );
  };
}

function aggregate(call: Call): Scalar {
  arity(call, 3, 4);
  const [list, [, state, , result = state]] = [array(call, 0), call.types];
  if (!sameType(commonType(call, [state, call.types[2]]), state)) {
    throw invalid(
      call,
      `needs a lambda that gives ${typeInMessage(state)}, the type it starts from, but got ${typeInMessage(call.types[2])}`,
    );
  }
  return lenient(
    result,
    [list, state, state, result].slice(0, call.args.length),
    (elements, zero, merge, finish?: string) =>
      evaluateOnce([elements, zero], (all, start) => {
        // DuckDB folds a list into its own element type, so state and element travel in one struct.
        const pairs = `[${struct([start, cast('NULL', list.element)])}] || ${transform(all, (x) => struct([cast('NULL', state), x]))}`;
        const step = struct([
          applied(call, 2, merge, [field('_state', 0), field('_next', 1)]),
          field('_next', 1),
        ]);
        const folded = field(`list_reduce(${pairs}, lambda _state, _next: ${step})`, 0);
        return when(`${all} IS NOT NULL`, finish === undefined ? folded : applied(call, 3, finish, [folded]));
      }),
  );
}

function arraySort(call: Call): Scalar {
  arity(call, 1, 2);
  const type = array(call, 0);
  if (call.args.length === 1) {
    return lenient(
      orderable(call, type),
      [type],
      (list) => sortList(list, type.element, false, false),
      'strict',
    );
  }
  // DuckDB cannot sort by a comparator, so it compares every pair and a kernel sorts by the answers.
  return lenient(type, [type, implicit(call, 1, INT)], (list, body) =>
    evaluateOnce([list], (all) => {
      const row = (x: string, i: string): string =>
        `list_transform(${all}, ${indexedLambda((y, j) => when(`${i} <> ${j}`, applied(call, 1, body, [x, y])))})`;
      const answers = typed(`list_transform(${all}, ${indexedLambda(row)})`, arrayOf(arrayOf(INT)));
      return `list_select(${all}, ${js('comparatorOrder', arrayOf(INT), answers)})`;
    }),
  );
}

function overEntries(
  bind: (call: Call, onEntry: (body: string, entry: string) => string) => Scalar,
): Definition {
  return (call) => {
    arity(call, 2);
    return bind(call, (body, entry) => applied(call, 1, body, [field(entry, 0), field(entry, 1)]));
  };
}

export const HIGHER_ORDER: Definitions = {
  transform: (call) => {
    arity(call, 2);
    return lenient(
      arrayOf(call.types[1]),
      [array(call, 0), call.types[1]],
      (list, body) => `list_transform(${list}, ${elementLambda(call, body)})`,
    );
  },
  filter: (call) => {
    arity(call, 2);
    return lenient(
      array(call, 0),
      [array(call, 0), implicit(call, 1, BOOLEAN)],
      (list, body) => `list_filter(${list}, ${elementLambda(call, body)})`,
    );
  },
  exists: quantifier(true),
  forall: quantifier(false),
  'aggregate reduce': aggregate,
  array_sort: arraySort,
  zip_with: (call) => {
    arity(call, 3);
    return lenient(arrayOf(call.types[2]), [array(call, 0), array(call, 1), call.types[2]], (a, b, body) =>
      transform(zipped([a, b]), (pair) => applied(call, 2, body, [field(pair, 0), field(pair, 1)])),
    );
  },
  transform_keys: overEntries((call, onEntry) =>
    lenient(mapOf(orderable(call, call.types[1]), map(call, 0).value), call.types, (entries, body) =>
      checkedMap(
        call,
        transform(entries, (entry) => struct([onEntry(body, entry), field(entry, 1)])),
      ),
    ),
  ),
  transform_values: overEntries((call, onEntry) =>
    lenient(mapOf(map(call, 0).key, call.types[1]), call.types, (entries, body) =>
      transform(entries, (entry) => struct([field(entry, 0), onEntry(body, entry)])),
    ),
  ),
  map_filter: overEntries((call, onEntry) =>
    lenient(map(call, 0), [map(call, 0), implicit(call, 1, BOOLEAN)], (entries, body) =>
      filter(entries, (entry) => onEntry(body, entry)),
    ),
  ),
  map_zip_with: (call) => {
    arity(call, 3);
    const inputs = [0, 1].map((i) => mapOf(sharedKey(call), map(call, i).value));
    return lenient(mapOf(sharedKey(call), call.types[2]), [...inputs, call.types[2]], (left, right, body) =>
      evaluateOnce([left, right], (a, b) =>
        transform(distinct(`(${keysOf(a)} || ${keysOf(b)})`), (key) =>
          struct([key, applied(call, 2, body, [key, lookUp(a, key), lookUp(b, key)])]),
        ),
      ),
    );
  },
};
