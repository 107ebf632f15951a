import { range } from '../../batch/counting';
import { doubles, ints } from './work-arrays';
import { sizesByCode, startsOf } from './codes';
import { concatGroups } from './concat-texts';
import { filteredWithPositions, where } from './conditions';
import { evaluate, evaluateAll } from './evaluate';
import { enumerated } from './dictionary';
import { extreme, extremeInTurn, extremeRows } from './extremes';
import { gridOf } from './grid';
import { groupsOf, type Grouping } from './groups';
import { collectSets } from './lists';
import { wherePresent } from './logic';
import { mergedMoments, moments } from './moments';
import { frequencies, mergedFrequencies } from './percentiles';
import { exactNumbers } from './numbers';
import { orderOf } from './ordering';
import type { Accumulator } from '../../contract/steps';
import { fieldAt, type ColumnarExpr } from '../../functions/columnar/expression';
import { sortGroups } from './sorting';
import { sums } from './sums';
import {
  isConstant,
  pick,
  pickAscending,
  pickFrame,
  pickInts,
  vectorOf,
  type Frame,
  type Vector,
} from './vector';
import * as loops from './loops';

export function aggregate(
  frame: Frame,
  keys: readonly ColumnarExpr[],
  accumulators: readonly Accumulator[],
): Frame {
  const all = evaluateAll(keys, frame);
  // Grouping sets fill their unused keys with constants, which part no rows.
  const parts = (key: Vector): boolean => frame.length === 0 || !isConstant(key);
  const values = { length: frame.length, vectors: all.filter(parts).map(enumerated) };
  // `concat` needs groups numbered by first appearance, which a grid's cells are not.
  const grid = accumulators.every(({ name }) => name !== 'concat') && gridOf(values.vectors, frame.length);
  const groups = grid || groupsOf(values.vectors, frame.length);
  const length = 'filled' in groups ? groups.filled.length : groups.count;
  const found = [...('filled' in groups ? groups.keys : pickFrame(values, groups.firstRows, true).vectors)];
  const results = accumulators.map((accumulator) => reduce(accumulator, frame, groups));
  return {
    length,
    vectors: [
      ...all.flatMap((key) => (parts(key) ? found.splice(0, 1) : pickAscending(key, range(0, length)))),
      ...(grid ? results.map((result) => pickAscending(result, grid.filled)) : results),
    ],
  };
}

/** Whether the results of several pieces can be merged into that of all their rows. */
export function isMergeable({ name }: Accumulator): boolean {
  return name !== 'set' && name !== 'concat';
}

/** A value for each group. */
export function reduce(accumulator: Accumulator, whole: Frame, groups: Grouping): Vector {
  const { name, type, filters, separator = '', orders } = accumulator;
  if (filters.length === 0 && countsRows(accumulator, whole)) return { type, numbers: sizesOf(groups) };
  if (groups.starts && accumulator.value && filters.length === 0) {
    if (name === 'concat' && !orders)
      return concatGroups(evaluate(accumulator.value, whole), groups.starts, separator);
    const inTurn =
      (name === 'min' || name === 'max') &&
      extremeInTurn(accumulator.value, whole, groups.starts, signOf(name));
    if (inTurn) return inTurn;
  }
  const { ids: allIds, count } = groups;
  if (!accumulator.value && filters.length === 1)
    return { type, numbers: counts(allIds, count, where(filters[0], whole)) };
  const [frame, positions] = filteredWithPositions(filters, whole);
  const ids = frame === whole ? allIds : pickInts(allIds, positions);
  if (!accumulator.value) return { type, numbers: counts(ids, count) };
  if (name === 'min' || name === 'max') return extreme(accumulator.value, frame, ids, count, signOf(name));
  if (name === 'min_by' || name === 'max_by') {
    // The first field is evaluated for every row, since any may raise an error.
    const [, key] = evaluateAll([fieldAt(accumulator.value, 0), fieldAt(accumulator.value, 1)], frame);
    const rows = extremeRows(key, ids, count, name === 'min_by' ? 1 : -1);
    return valuesAt(accumulator.value, frame, rows);
  }
  const value = evaluate(accumulator.value, frame);
  switch (name) {
    case 'count': {
      const present = wherePresent(value);
      return {
        type,
        numbers: present.length === whole.length ? sizesOf(groups) : counts(ids, count, present),
      };
    }
    case 'first':
    case 'last':
      return pick(value, endRows(wherePresent(value), ids, count, name === 'last'));
    case 'frequencies':
      return frequencies(value, ids, count, type);
    case 'merged_frequencies':
      return mergedFrequencies(value, ids, count, type);
    case 'moments':
      return moments(value, ids, count, type);
    case 'merged_moments':
      return mergedMoments(value, ids, count, type);
    case 'sum':
    case 'total':
      return sums(value, ids, count, type, name === 'sum' ? NaN : 0);
    case 'set':
      return collectSets(value, ids, count);
    case 'concat': {
      if (!orders) return concatGroups(value, startsOf(ids, count), separator);
      const { rows, starts } = sortGroups(ids, count, orderOf(orders, frame));
      return concatGroups(pick(value, rows), starts, separator);
    }
  }
}

/** The expression for one row of each group, or null where that is -1. It is computed for no other row. */
function valuesAt(expr: ColumnarExpr, frame: Frame, rows: Int32Array): Vector {
  const places = ints(rows.length);
  for (let id = 0; id < rows.length; id++) places[id] = rows[id] < 0 ? -1 : id;
  return pick(evaluate(expr, pickFrame(frame, rows)), places);
}

/** Of these positions, the first or the last in each group. */
function endRows(positions: Int32Array, ids: Int32Array, count: number, last: boolean): Int32Array {
  const rows = ints(count).fill(-1);
  const inTurn = last ? positions.toReversed() : positions;
  loops.listFirstRows(inTurn.length, pickInts(ids, inTurn), rows);
  return pickInts(inTurn, rows);
}

function signOf(name: 'min' | 'max'): number {
  return name === 'min' ? 1 : -1;
}

function sizesOf(groups: Grouping): Float64Array {
  const { starts, sizes, count } = groups;
  if (!starts && !sizes) return counts(groups.ids, count);
  const numbers = doubles(count);
  if (sizes) numbers.set(sizes);
  else if (starts) for (let id = 0; id < count; id++) numbers[id] = starts[id + 1] - starts[id];
  return numbers;
}

/** Of all the rows, or of those at `positions`. */
function counts(allIds: Int32Array, count: number, positions?: Int32Array): Float64Array {
  if (count === 1) return doubles(1).fill((positions ?? allIds).length);
  const ids = positions && positions.length < allIds.length ? pickInts(allIds, positions) : allIds;
  const totals = doubles(count);
  totals.set(sizesByCode(ids, count));
  return totals;
}

/** Summing a constant 1 is a common way to count. */
function countsRows({ name, value: expr }: Accumulator, frame: Frame): boolean {
  if (!expr) return true;
  if (name !== 'sum' || frame.length === 0 || (expr.kind !== 'column' && expr.kind !== 'literal'))
    return false;
  const value = evaluate(expr, frame);
  if ('numbers' in value || value.column.length !== 1 || value.rows?.includes(-1)) return false;
  return exactNumbers(vectorOf(value.column))?.[0] === 1;
}
