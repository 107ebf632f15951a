import { tally } from '../../batch/counting';
import { doubles, ints } from './work-arrays';
import { startsOf } from './codes';
import { sortedByCode } from './compare';
import { concatGroups } from './concat-texts';
import { evaluate, evaluateAll, filteredWithPositions, where } from './evaluate';
import { extreme, extremeInTurn } from './extremes';
import { gridOf } from './grid';
import { groupsOf, type Grouping } from './groups';
import { collectSets } from './lists';
import { wherePresent } from './logic';
import { exactNumbers } from './numbers';
import { orderOf } from './ordering';
import type { Accumulator } from '../../contract/steps';
import type { ColumnarExpr } from '../../functions/columnar/expression';
import { sums } from './sums';
import { pick, pickAscending, pickFrame, pickInts, vectorOf, type Frame, type Vector } from './vector';

export function aggregate(
  frame: Frame,
  keys: readonly ColumnarExpr[],
  accumulators: readonly Accumulator[],
): Frame {
  const values = { length: frame.length, vectors: evaluateAll(keys, frame) };
  // `concat` needs groups numbered by first appearance, which a grid's cells are not.
  const grid = accumulators.every(({ name }) => name !== 'concat') && gridOf(values.vectors, frame.length);
  if (grid) {
    const results = accumulators.map((accumulator) =>
      pickAscending(reduce(accumulator, frame, grid), grid.filled),
    );
    return { length: grid.filled.length, vectors: [...grid.keys, ...results] };
  }
  const groups = groupsOf(values.vectors, frame.length);
  const results = accumulators.map((accumulator) => reduce(accumulator, frame, groups));
  return {
    length: groups.count,
    vectors: [...pickFrame(values, groups.firstRows, true).vectors, ...results],
  };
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
  const value = evaluate(accumulator.value, frame);
  switch (name) {
    case 'count':
      return { type, numbers: counts(ids, count, wherePresent(value)) };
    case 'sum':
    case 'total':
      return { type, numbers: sums(value, ids, count, type, name === 'sum' ? NaN : 0) };
    case 'set':
      return collectSets(value, ids, count);
    case 'concat': {
      if (!orders) return concatGroups(value, startsOf(ids, count), separator);
      const { rows, starts } = sortedByCode(ids, count, orderOf(orders, frame));
      return concatGroups(pick(value, rows), starts, separator);
    }
  }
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
  totals.set(tally(ids, ints(count).fill(0)));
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
