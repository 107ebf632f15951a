// Expressions, a whole column at a time.
import type { Column } from '../../batch/batch';
import { allocatePooled } from '../../batch/column-pool';
import { BINARY, type DataType } from '../../core/types';
import { columnFromValues } from '../../batch/values';
import { hashColumns } from '../../batch/hashing/hash-columns';
import { xxhashColumn } from '../../batch/hashing/xxhash';
import { range } from '../../batch/counting';
import { doubles, ints, onReset } from './work-arrays';
import { calculate, extreme, squareRoots } from './arithmetic';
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
import { compareRows, connect, negate, trueAt, unknownWhereNull } from './logic';
import { placesIn, whereAmong, whereBetween, whereCompared, whereNull, wherePresent } from './logic';
import { asPicked, columnIn, columnOf } from './materialise';
import { numbersOf } from './numbers';
import { callForEachRow } from './row-by-row';
import type { ColumnarExpr } from '../../functions/columnar/expression';
import { canBeKey } from '../../functions/columnar/types';
import { percentiles } from './percentiles';
import { partitionsOf, sortKeys } from './range-keys';
import { characterCounts, split, substrings } from './text';
import { literalOf, valueTest, wherePassed } from './value-tests';
import {
  allBut,
  concatColumns,
  constant,
  isConstant,
  narrow,
  pick,
  pickInts,
  vectorOf,
  whereFound,
} from './vector';
import type { Frame, Vector } from './vector';
import * as loops from './loops';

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
    case 'between': {
      const value = evaluate(expr.value, frame);
      const answers = trueAt(whereBetween(value, expr.low, expr.high), frame.length);
      return { type, numbers: unknownWhereNull(answers, value) };
    }
    case 'switch': {
      const { value, keys, results } = expr;
      const rows = placesIn(evaluate(value, frame), keys, keys.length);
      return { type, column: columnFromValues(type, results), rows };
    }
    case 'like': {
      const value = evaluate(expr.value, frame);
      return { type, numbers: unknownWhereNull(trueAt(where(expr, frame), frame.length), value) };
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

/** Calls a costly function once for each distinct combination of its arguments. */
function onDistinct(vectors: readonly Vector[], length: number, results: (args: Frame) => Vector): Vector {
  const keys = vectors.filter((vector) => !isConstant(vector));
  if (length < LEAST_DISTINCT_ROWS || !keys.every(({ type }) => canBeKey(type)))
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

/** The positions where a condition is true. */
export function where(condition: ColumnarExpr, frame: Frame): Int32Array {
  const test = valueTest(condition);
  if (test) return wherePassed(evaluate(test.value, frame), test);
  const { name, args } = condition.kind === 'call' ? condition : { name: undefined, args: [] };
  switch (name) {
    case 'isnotnull':
      return wherePresent(evaluate(args[0], frame));
    case 'isnull':
      return whereNull(evaluate(args[0], frame));
    case 'and':
      return filteredWithPositions(args, frame)[1];
    case 'or':
      return whereAny(args, frame);
    case 'not':
      return whereAnswer(args[0], frame, 0);
    default:
      return whereAnswer(condition, frame, 1);
  }
}

function whereAnswer(condition: ColumnarExpr, frame: Frame, answer: 0 | 1): Int32Array {
  if (condition.kind === 'call') {
    const { name, args } = condition;
    if (name === '=' || name === '<' || name === '<=' || name === '>' || name === '>=')
      return whereCompared(name, evaluate(args[0], frame), evaluate(args[1], frame), answer);
  }
  return whereBetween(evaluate(condition, frame), answer, answer);
}

function whereAny(conditions: readonly ColumnarExpr[], frame: Frame): Int32Array {
  const marks = ints(frame.length).fill(-1);
  for (const condition of conditions) {
    const met = where(condition, frame);
    loops.setAt(met.length, 0, met, marks);
  }
  return whereFound(marks);
}

/** The rows that meet every condition, with the positions that they had. Each sees only those that met the ones before. */
export function filteredWithPositions(
  conditions: readonly ColumnarExpr[],
  frame: Frame,
): [Frame, Int32Array] {
  let [kept, positions] = [frame, range(0, frame.length)];
  for (const condition of conditions) {
    const met = where(condition, kept);
    positions = kept === frame ? met : pickInts(positions, met);
    kept = narrow(kept, met);
  }
  return [kept, positions];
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
      return { type, numbers: compareRows(name, value(0), value(1)) };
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
    case 'in': {
      const [tested, list] = [value(0), args.slice(1).map(literalOf)];
      const answers = trueAt(whereAmong(tested, list), length, list.includes(null) ? NaN : 0);
      return { type, numbers: unknownWhereNull(answers, tested) };
    }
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

/** Each branch is evaluated only for the rows that reach it. */
function choose({ name, type, args }: Call, whole: Frame): Vector {
  const choices = new Choices(type, whole.length);
  let [frame, open] = [whole, range(0, whole.length)];
  for (let i = 0; i < args.length && frame.length > 0; i++) {
    const isLast = i === args.length - 1;
    const value = name === 'coalesce' ? evaluate(args[i], frame) : undefined;
    const taken = value ? wherePresent(value) : isLast ? range(0, frame.length) : where(args[i++], frame);
    const branch = args[i];
    if (branch.kind === 'literal') choices.add(columnFromValues(type, [branch.value]), open, taken);
    else
      choices.add(columnOf(value ? pick(value, taken) : evaluate(branch, narrow(frame, taken))), open, taken);
    if (i === args.length - 1) break;
    const rest = allBut(taken, frame.length);
    [frame, open] = [narrow(frame, rest), pickInts(open, rest)];
  }
  return choices.vector();
}

/** Gathers the branches' values. A row that gets none is null. */
class Choices {
  readonly #columns: Column[] = [];
  readonly #rows: Int32Array;
  #size = 0;

  constructor(
    private readonly type: DataType,
    length: number,
  ) {
    this.#rows = ints(length).fill(-1);
  }

  /** `values` has a row for each of the `open` positions that is `taken`, or one for them all. */
  add(values: Column, open: Int32Array, taken: Int32Array): void {
    const [rows, first, step] = [this.#rows, this.#size, values.length === 1 ? 0 : 1];
    if (step === 0) loops.setAt(taken.length, first, pickInts(open, taken), rows);
    else for (let i = 0; i < taken.length; i++) rows[open[taken[i]]] = first + i;
    this.#columns.push(values);
    this.#size += values.length;
  }

  vector(): Vector {
    return { type: this.type, column: concatColumns(this.type, this.#columns), rows: this.#rows };
  }
}
