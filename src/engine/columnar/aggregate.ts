import { tally } from '../data/counting';
import type { DataType } from '../data/types';
import { doubles, ints } from './work-arrays';
import { startsOf } from './codes';
import { sortedByCode } from './compare';
import { concatGroups } from './concat-texts';
import { Declined } from './declined';
import { evaluate, evaluateAll, filteredWithPositions, where } from './evaluate';
import { extreme, extremeInTurn } from './extremes';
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
  const inTurn = groups.starts && filters.length === 0 && reduceInTurn(reducer, whole, groups.starts);
  if (inTurn) return inTurn;
  const { ids: allIds, count } = groups;
  if (!reducer.value && filters.length === 1)
    return { type, numbers: counts(allIds, count, where(filters[0], whole)) };
  const [frame, positions] = filteredWithPositions(filters, whole);
  const ids = frame === whole ? allIds : pickInts(allIds, positions);
  if (!reducer.value) return { type, numbers: counts(ids, count) };
  if (name === 'min' || name === 'max') return extreme(reducer.value, frame, ids, count, signOf(name));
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
    case 'set':
      return collectSets(value, ids, count);
    case 'concat': {
      if (!orders) return concatGroups(value, startsOf(ids, count), separator);
      const { rows, starts } = sortedByCode(ids, count, orderOf(orders, frame));
      return concatGroups(pick(value, rows), starts, separator);
    }
  }
}

/** For groups whose rows come together, some reducers need neither each row's group nor its value as a number. */
function reduceInTurn({ name, type, value }: Reducer, frame: Frame, starts: Int32Array): Vector | undefined {
  if (!value) return { type, numbers: sizesOf(starts) };
  return name === 'min' || name === 'max' ? extremeInTurn(value, frame, starts, signOf(name)) : undefined;
}

function signOf(name: 'min' | 'max'): number {
  return name === 'min' ? 1 : -1;
}

function sizesOf(starts: Int32Array): Float64Array {
  const sizes = doubles(starts.length - 1);
  for (let group = 0; group < sizes.length; group++) sizes[group] = starts[group + 1] - starts[group];
  return sizes;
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
