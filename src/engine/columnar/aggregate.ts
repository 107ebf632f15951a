import type { DataType } from '../data/types';
import { doubles, ints } from './work-arrays';
import { startsOf, tally } from './codes';
import { comparer, sortedByCode } from './compare';
import { concatGroups } from './concat-texts';
import { Declined } from './declined';
import { evaluate, evaluateAll, filteredWithPositions, where } from './evaluate';
import { groupsOf, type Groups } from './groups';
import { collectSets } from './lists';
import { wherePresent } from './logic';
import { exactNumbers, numbersOf } from './numbers';
import { orderOf } from './ordering';
import type { Reducer, Term } from './steps';
import { pick, pickFrame, pickInts, vectorOf, type Frame, type Vector } from './vector';

export function aggregate(frame: Frame, keys: readonly Term[], reducers: readonly Reducer[]): Frame {
  const values = { length: frame.length, vectors: evaluateAll(keys, frame) };
  const groups = groupsOf(values.vectors, frame.length);
  const results = reducers.map((reducer) => reduce(reducer, frame, groups));
  return {
    length: groups.count,
    vectors: [...pickFrame(values, groups.firstRows, true).vectors, ...results],
  };
}

/** A value for each group. */
export function reduce(reducer: Reducer, whole: Frame, groups: Groups): Vector {
  const { name, type, filters, separator = '', orders } = reducer;
  if (name === 'concat' && reducer.value && filters.length === 0 && !orders && groups.starts)
    return concatGroups(evaluate(reducer.value, whole), groups.starts, separator);
  const { ids: allIds, count } = groups;
  if (!reducer.value && filters.length === 1)
    return { type, numbers: counts(allIds, count, where(filters[0], whole)) };
  const [frame, positions] = filteredWithPositions(filters, whole);
  const ids = frame === whole ? allIds : pickInts(allIds, positions);
  if (!reducer.value) return { type, numbers: counts(ids, count) };
  const value = evaluate(reducer.value, frame);
  switch (name) {
    case 'count':
      return { type, numbers: counts(ids, count, wherePresent(value)) };
    case 'sum':
    case 'total': {
      if (ids === allIds && ids.length > 0 && isAlwaysOne(value))
        return { type, numbers: counts(ids, count) };
      const totals = doubles(count).fill(name === 'sum' ? NaN : 0);
      return { type, numbers: sums(numbersOf(value), ids, totals, type) };
    }
    case 'min':
    case 'max': {
      const sign = name === 'min' ? 1 : -1;
      const numbers = exactNumbers(value);
      if (numbers) return { type, numbers: extremeNumbers(numbers, ids, count, sign) };
      return pick(value, extremeRows(value, ids, count, sign));
    }
    case 'set':
      return collectSets(value, ids, count);
    case 'concat': {
      if (!orders) return concatGroups(value, startsOf(ids, count), separator);
      const { rows, starts } = sortedByCode(ids, count, orderOf(orders, frame));
      return concatGroups(pick(value, rows), starts, separator);
    }
  }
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
function isAlwaysOne(value: Vector): boolean {
  if ('numbers' in value || value.column.length !== 1 || value.rows?.includes(-1)) return false;
  return exactNumbers(vectorOf(value.column))?.[0] === 1;
}

function sums(numbers: Float64Array, ids: Int32Array, totals: Float64Array, type: DataType): Float64Array {
  const greatest = type.kind === 'double' ? Number.MAX_VALUE : Number.MAX_SAFE_INTEGER;
  for (let i = 0; i < ids.length; i++) {
    if (Number.isNaN(numbers[i])) continue;
    const before = totals[ids[i]];
    const total = (Number.isNaN(before) ? 0 : before) + numbers[i];
    if (Math.abs(total) > greatest) throw new Declined();
    totals[ids[i]] = total;
  }
  return totals;
}

function extremeNumbers(numbers: Float64Array, ids: Int32Array, count: number, sign: number): Float64Array {
  const best = doubles(count).fill(NaN);
  for (let i = 0; i < ids.length; i++) {
    const id = ids[i];
    if (Number.isNaN(best[id]) || sign * numbers[i] < sign * best[id]) best[id] = numbers[i];
  }
  return best;
}

function extremeRows(value: Vector, ids: Int32Array, count: number, sign: number): Int32Array {
  const compare = comparer(value, value);
  const present = wherePresent(value);
  const best = ints(count).fill(-1);
  for (let i = 0; i < present.length; i++) {
    const row = present[i];
    const id = ids[row];
    if (best[id] < 0 || sign * compare(row, best[id]) < 0) best[id] = row;
  }
  return best;
}
