// Expressions, a whole column at a time.
import type { Column } from '../../batch/batch';
import { allocatePooled } from '../../batch/column-pool';
import { BINARY } from '../../core/types';
import { columnFromValues } from '../../batch/values';
import { hashColumns } from '../../batch/hashing/hash-columns';
import { xxhashColumn } from '../../batch/hashing/xxhash';
import { range } from '../../batch/counting';
import { doubles, ints, onReset } from './work-arrays';
import { calculate, extreme, squareRoots } from './arithmetic';
import { choose } from './choose';
import { where } from './conditions';
import { cast } from './cast';
import { fieldOf } from './compare';
import { concatRows } from './concat-texts';
import { Declined } from './declined';
import { dateFields } from './dates';
import { byValue, dictionaryOf, placesOf } from './dictionary';
import { groupsOf } from './groups';
import { callInDuckdb } from './in-duckdb';
import { firstPassed } from './like';
import { elementsOf, joinLists, listSizes, sortLists } from './lists';
import { compareRows, connect, negate, placesIn, trueAt, unknownWhereNull } from './logic';
import { asPicked, columnIn, columnOf } from './materialise';
import { numbersOf } from './numbers';
import { callForEachRow } from './row-by-row';
import type { ColumnarExpr } from '../../functions/columnar/expression';
import { canBeKey } from '../../functions/columnar/types';
import { percentiles } from './percentiles';
import { partitionsOf, sortKeys } from './range-keys';
import { characterCounts, split, substrings } from './text';
import { literalOf, valueTest } from './value-tests';
import { constant, isConstant, narrow, pick, vectorOf } from './vector';
import type { Frame, Vector } from './vector';

type Call = ColumnarExpr & { kind: 'call' };

/** With fewer rows, looking for repeats costs more than it saves. */
const LEAST_DISTINCT_ROWS = 1024;

/** An operator may use an expression several times. The results are in work arrays, so they last no longer. */
let evaluated = new WeakMap<Frame, Map<ColumnarExpr, Vector>>();
onReset(() => (evaluated = new WeakMap()));

export function evaluate(expr: ColumnarExpr, frame: Frame): Vector {
  if (expr.kind === 'column') return frame.vectors[expr.index];
  const known = evaluated.get(frame) ?? new Map<ColumnarExpr, Vector>();
  const vector = known.get(expr) ?? compute(expr, frame);
  evaluated.set(frame, known.set(expr, vector));
  return vector;
}

function compute(expr: Exclude<ColumnarExpr, { kind: 'column' }>, frame: Frame): Vector {
  const { type } = expr;
  switch (expr.kind) {
    case 'literal':
      return constant(type, expr.value, frame.length);
    case 'field':
      return fieldOf(asPicked(evaluate(expr.struct, frame)), expr.index);
    case 'between':
    case 'like':
      return tested(expr, expr.value, frame);
    case 'switch': {
      const { value, keys, results } = expr;
      const rows = placesIn(evaluate(value, frame), keys, keys.length);
      return { type, column: columnFromValues(type, results), rows };
    }
    case 'like-switch': {
      const rows = byValue(evaluate(expr.value, frame), (values) => firstPassed(values, expr.tests));
      return { type, column: columnFromValues(type, expr.results), rows };
    }
    case 'js':
      return onDistinct(evaluateAll(expr.args, frame), frame.length, ({ vectors, length }) =>
        callForEachRow(expr.kernel, type, vectors, length),
      );
    case 'duckdb':
      return onDistinct([evaluate(expr.value, frame)], frame.length, ({ vectors }) =>
        callInDuckdb(expr, vectors[0]),
      );
    case 'sort-key': {
      const keys = expr.orders.map(({ key }) => evaluate(key, frame));
      return sortKeys(keys, expr.orders, frame.length, expr.bytes);
    }
    case 'call':
      return call(expr, frame);
  }
}

/** A `valueTest` as a value. */
function tested(test: ColumnarExpr, value: ColumnarExpr, frame: Frame, otherwise = 0): Vector {
  const answers = trueAt(where(test, frame), frame.length, otherwise);
  return { type: test.type, numbers: unknownWhereNull(answers, evaluate(value, frame)) };
}

/**
 * Calls a costly function of one varying argument once for each distinct value. One of several, as after a join, sees
 * every row, so that a hot key costs what it does in Spark.
 */
function onDistinct(vectors: readonly Vector[], length: number, results: (args: Frame) => Vector): Vector {
  const keys = vectors.filter((vector) => !isConstant(vector));
  if (length < LEAST_DISTINCT_ROWS || keys.length > 1 || !keys.every(({ type }) => canBeKey(type)))
    return results({ length, vectors });
  const groups = groupsOf(keys, length);
  const distinct = results(narrow({ length, vectors }, groups.firstRows));
  return groups.count === length ? distinct : pick(distinct, groups.ids);
}

/** For a function of a string that is cheaper than hashing it: once for each value of a dictionary, if there is one. */
function onDictionary(vector: Vector, results: (values: Vector) => Vector): Vector {
  const dictionary = dictionaryOf(vector);
  return dictionary ? pick(results(dictionary.values), placesOf(dictionary, vector)) : results(vector);
}

export function evaluateAll(exprs: readonly ColumnarExpr[], frame: Frame): Vector[] {
  return exprs.map((expr) => evaluate(expr, frame));
}

/** A hash needs a copy of its columns. Making it first spares another when the same columns are passed along. */
export function project(exprs: readonly ColumnarExpr[], { length, vectors }: Frame): Frame {
  const hashed = exprs.flatMap((expr) => (expr.kind === 'call' && expr.name === 'hash' ? expr.args : []));
  const copied = vectors.map((vector, i) =>
    hashed.some((arg) => arg.kind === 'column' && arg.index === i)
      ? vectorOf(columnIn(allocatePooled, vector))
      : vector,
  );
  return { length, vectors: evaluateAll(exprs, { length, vectors: copied }) };
}

function call(expr: Call, frame: Frame): Vector {
  const { name, type, args } = expr;
  const { length } = frame;
  const value = (index: number): Vector => evaluate(args[index], frame);
  const operand = (arg: ColumnarExpr): Float64Array =>
    numbersOf(arg.kind === 'literal' ? constant(arg.type, arg.value, 1) : evaluate(arg, frame));
  const numbers = (arg: ColumnarExpr): Float64Array => numbersOf(evaluate(arg, frame));
  const columns = (): Column[] => evaluateAll(args, frame).map(columnOf);
  const folded = (join: (a: Float64Array, b: Float64Array) => Float64Array): Vector => ({
    type,
    numbers: args.slice(1).reduce((sofar, arg) => join(sofar, numbers(arg)), numbers(args[0])),
  });
  switch (name) {
    case '=':
    case '<=>':
    case '<':
    case '<=':
    case '>':
    case '>=':
      return valueTest(expr)
        ? tested(expr, args[0], frame)
        : { type, numbers: compareRows(name, value(0), value(1)) };
    case 'and':
    case 'or':
      return folded((a, b) => connect(name === 'or' ? 1 : 0, a, b));
    case 'least':
    case 'greatest':
      return folded((a, b) => extreme(name === 'least' ? 1 : -1, a, b));
    case 'not':
      return { type, numbers: negate(numbers(args[0])) };
    case 'isnull':
    case 'isnotnull':
      return { type, numbers: trueAt(where(expr, frame), length) };
    case 'in':
      return tested(expr, args[0], frame, args.slice(1).map(literalOf).includes(null) ? NaN : 0);
    case 'case':
    case 'coalesce':
      return choose(expr, frame);
    case 'nullif': {
      const first = value(0);
      const rows = ints(length);
      compareRows('=', first, value(1)).forEach((equal, i) => (rows[i] = equal === 1 ? -1 : i));
      return pick(first, rows);
    }
    case 'cast':
      return cast(value(0), type);
    case 'struct':
      return vectorOf({ type, length, children: columns() });
    case 'hash':
      return vectorOf({ type, length, values: hashColumns(columns(), length) });
    case 'xxhash64':
      return vectorOf(xxhashColumn(columns()[0]));
    case 'concat':
      return concatRows(evaluateAll(args, frame), length);
    case 'split':
      return onDictionary(value(0), (texts) => split(texts, String(literalOf(args[1]))));
    case 'substring': {
      const [start, count = Infinity] = args.slice(1).map((arg) => Number(literalOf(arg)));
      return onDictionary(value(0), (texts) => substrings(texts, start - 1, count));
    }
    case 'length':
      return onDictionary(value(0), (texts) => ({ type, numbers: characterCounts(texts) }));
    case 'size':
      return { type, numbers: listSizes(value(0)) };
    case 'year':
    case 'month':
    case 'day':
      return { type, numbers: dateFields(name, numbers(args[0])) };
    case 'sqrt':
      return { type, numbers: squareRoots(numbers(args[0])) };
    case 'percentile':
    case 'percentile_disc':
      return { type, numbers: percentiles(value(0), numbers(args[1]), name === 'percentile_disc') };
    case 'range_partition':
      return partitionsOf(value(0), vectorOf(columnFromValues(BINARY, args.slice(1).map(literalOf))));
    case 'sort_array':
      return sortLists(elementsOf(value(0)));
    case 'array_join':
      return joinLists(elementsOf(value(0)), String(literalOf(args[1])));
    case 'row_number': {
      const counted = doubles(length);
      counted.set(range(1, length + 1));
      return { type, numbers: counted };
    }
    case 'raise_error':
      if (length > 0) throw new Declined('A row raises an error.');
      return constant(type, null, 0);
    default:
      return calculate(name, type, operand(args[0]), operand(args[1]), length);
  }
}
