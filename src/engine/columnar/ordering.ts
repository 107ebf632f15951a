// Sorting, and the first rows of each group without a sort. Both are stable.
import { ints, range } from './work-arrays';
import { comparer, inTurn, sortInPlace, type Compare } from './compare';
import { evaluate, evaluateAll } from './evaluate';
import { groupsOf } from './groups';
import type { Order, TopStep } from './steps';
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

export function top(frame: Frame, { partitionBy, orders, rank, limit }: TopStep): Frame {
  if (limit === 0) return narrow(frame, range(0, 0));
  const { ids, count } = groupsOf(evaluateAll(partitionBy, frame), frame.length);
  const compare = orderOf(orders, frame);
  const leaders = Array.from({ length: count }, (): number[] => []);
  for (let row = 0; row < frame.length; row++) {
    const best = leaders[ids[row]];
    if (best.length === limit && compare(row, best[limit - 1]) >= 0) continue;
    const place = placeAfterEquals(best, row, compare);
    if (rank === 'dense_rank' && place > 0 && compare(row, best[place - 1]) === 0) continue;
    best.splice(place, 0, row);
    if (best.length > limit) best.pop();
  }
  const marks = ints(frame.length).fill(-1);
  if (rank === 'row_number') {
    for (const best of leaders) for (const row of best) marks[row] = 0;
  } else {
    for (let row = 0; row < frame.length; row++) {
      const best = leaders[ids[row]];
      if (compare(row, best[best.length - 1]) <= 0) marks[row] = 0;
    }
  }
  return narrow(frame, whereFound(marks));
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
