// The buffer of a percentile: a list of a group's distinct values in order, each with its count.
import { viewAs } from '../../batch/layout';
import { BIGINT, DOUBLE, INT, structOf, type DataType } from '../../core/types';
import { percentileOf } from '../../functions/kernels/estimators';
import { sizesByCode, startsOf } from './codes';
import { fieldOf } from './compare';
import { Declined } from './declined';
import { partedGroups } from './groups';
import { elementsOf, listsOf } from './lists';
import { wherePresent } from './logic';
import { asPicked } from './materialise';
import { columnOfNumbers, numbersOf } from './numbers';
import { sortGroups } from './sorting';
import { pick, pickAscending, pickInts, transient, vectorOf, type Picked, type Vector } from './vector';
import { doubles, ints } from './work-arrays';
import * as loops from './loops';

export function frequencies(value: Vector, allIds: Int32Array, count: number, type: DataType): Picked {
  const present = wherePresent(value);
  const numbers = numbersOf(pickAscending(value, present));
  const ids = present.length === allIds.length ? allIds : pickInts(allIds, present);
  // Counting equal values first leaves few to sort. Fractions are told apart by their bits.
  const key = loops.areInts(numbers.length, numbers)
    ? { type: INT, numbers }
    : vectorOf(transient({ type: BIGINT, length: numbers.length, values: viewAs(BigInt64Array, numbers) }));
  const pairs = partedGroups({ codes: ids, count }, key);
  const weights = doubles(pairs.count);
  weights.set(sizesByCode(pairs.ids, pairs.count));
  const distinct = numbersOf(pick({ type: DOUBLE, numbers }, pairs.firstRows));
  return listed(distinct, weights, pickInts(ids, pairs.firstRows), count, type);
}

export function mergedFrequencies(buffers: Vector, ids: Int32Array, count: number, type: DataType): Picked {
  const { values, weights, owners } = opened(buffers);
  return listed(values, weights, pickInts(ids, owners), count, type);
}

/** Of buffers that the steps made, whose values are in order. */
export function percentiles(buffers: Vector, fractions: Float64Array, discrete: boolean): Float64Array {
  const { values, weights, owners } = opened(buffers);
  const starts = startsOf(owners, fractions.length);
  return fractions.map((fraction, row) => {
    const [start, end] = [starts[row], starts[row + 1]];
    let total = 0;
    for (let i = start; i < end; i++) total += weights[i];
    if (start === end) return NaN;
    if (!(fraction >= 0 && fraction <= 1)) throw new Declined('A percentage is not between 0 and 1.');
    function at(index: number): number {
      let i = start;
      for (let seen = weights[i]; seen <= index;) seen += weights[++i];
      return values[i];
    }
    return percentileOf(fraction, total, at, discrete);
  });
}

function opened(buffers: Vector): { values: Float64Array; weights: Float64Array; owners: Int32Array } {
  const { values: pairs, owners } = elementsOf(buffers);
  const [values, weights] = [0, 1].map((i) => numbersOf(fieldOf(asPicked(pairs), i)));
  return { values, weights, owners };
}

/** A group without values has null. */
function listed(
  numbers: Float64Array,
  weights: Float64Array,
  ids: Int32Array,
  count: number,
  type: DataType,
): Picked {
  const { rows: order } = sortGroups(ids, count, { lead: numbers });
  const [values, counts, owners] = [doubles(order.length), doubles(order.length), ints(order.length)];
  const rows = ints(count).fill(-1);
  let length = 0;
  for (const row of order) {
    const id = (rows[ids[row]] = ids[row]);
    if (length > 0 && owners[length - 1] === id && values[length - 1] === numbers[row])
      counts[length - 1] += weights[row];
    else {
      owners[length] = id;
      values[length] = numbers[row] + 0;
      counts[length++] = weights[row];
    }
  }
  const children = [
    columnOfNumbers({ type: DOUBLE, numbers: values.subarray(0, length) }),
    columnOfNumbers({ type: BIGINT, numbers: counts.subarray(0, length) }),
  ];
  const pairs = vectorOf({ type: type.kind === 'array' ? type.element : structOf([]), length, children });
  return listsOf({ values: pairs, owners: owners.subarray(0, length), rows });
}
