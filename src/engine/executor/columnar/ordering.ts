// Sorting, and the top N rows of each group. Both are stable.
import { range } from '../../batch/counting';
import { ints } from './work-arrays';
import { comparer, inTurn, sortInPlace, type Compare } from './compare';
import { evaluate, evaluateAll } from './evaluate';
import { groupsOf } from './groups';
import type { Order, TopOperator } from '../../contract/steps';
import { narrow, pickFrame, whereFound, type Frame } from './vector';

export function orderOf(orders: readonly Order[], frame: Frame): Compare {
  return inTurn(
    orders.map(({ key, descending, nullsFirst }): Compare => {
      const value = evaluate(key, frame);
      const compare = comparer(value, value, nullsFirst === descending ? 1 : -1);
      return descending ? (i, j) => compare(j, i) : compare;
    }),
  );
}

export function sort(frame: Frame, orders: readonly Order[]): Frame {
  const positions = ints(frame.length);
  positions.set(range(0, frame.length));
  sortInPlace(positions, orderOf(orders, frame));
  return pickFrame(frame, positions);
}

export function top(frame: Frame, { partitionBy, orders, rank, limit }: TopOperator): Frame {
  if (limit === 0) return narrow(frame, range(0, 0));
  const { ids, count } = groupsOf(evaluateAll(partitionBy, frame), frame.length);
  const compare = orderOf(orders, frame);
  const leaders = Array.from({ length: count }, (): number[] => []);
  // Once a group has N rows, a new row must sort before this one to enter.
  const lasts = ints(count).fill(-1);
  for (
    let row = nextLeader(0, ids, lasts, compare);
    row < ids.length;
    row = nextLeader(row + 1, ids, lasts, compare)
  ) {
    const best = leaders[ids[row]];
    const place = placeAfterEquals(best, row, compare);
    if (rank === 'dense_rank' && place > 0 && compare(row, best[place - 1]) === 0) continue;
    best.splice(place, 0, row);
    if (best.length > limit) best.pop();
    if (best.length === limit) lasts[ids[row]] = best[limit - 1];
  }
  if (rank === 'row_number') return narrow(frame, Int32Array.from(leaders.flat()).sort());
  return narrow(frame, whereUpTo(ids, lasts, compare));
}

function nextLeader(from: number, ids: Int32Array, lasts: Int32Array, compare: Compare): number {
  let row = from;
  while (row < ids.length && lasts[ids[row]] >= 0 && compare(row, lasts[ids[row]]) >= 0) row++;
  return row;
}

function whereUpTo(ids: Int32Array, lasts: Int32Array, compare: Compare): Int32Array {
  const marks = ints(ids.length);
  for (let row = 0; row < ids.length; row++)
    marks[row] = lasts[ids[row]] < 0 || compare(row, lasts[ids[row]]) <= 0 ? 0 : -1;
  return whereFound(marks);
}

function placeAfterEquals(sorted: readonly number[], row: number, compare: Compare): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (compare(row, sorted[middle]) < 0) high = middle;
    else low = middle + 1;
  }
  return low;
}
