// Sorting, and the top N rows of each group. Both are stable.
import { range, zeros } from '../../batch/counting';
import { doubles, ints } from './work-arrays';
import { comparer, inTurn, type Compare } from './compare';
import { evaluate, evaluateAll } from './evaluate';
import { extremeNumbers, whereUnbeaten } from './extremes';
import { groupsOf } from './groups';
import * as loops from './loops';
import { exactNumbers } from './numbers';
import { compareBy, sortGroups, type Ordering } from './sorting';
import type { TopOperator } from '../../contract/steps';
import type { Order } from '../../functions/columnar/expression';
import { narrow, pickFrame, pickInts, whereFound, type Frame } from './vector';

export function orderOf(orders: readonly Order[], frame: Frame): Ordering {
  const lead = orders.length > 0 ? leadOf(orders[0], frame) : undefined;
  const others = orders.slice(lead ? 1 : 0).map(({ key, descending, nullsFirst }): Compare => {
    const value = evaluate(key, frame);
    const compare = comparer(value, value, nullsFirst === descending ? 1 : -1);
    return descending ? (i, j) => compare(j, i) : compare;
  });
  return { lead, rest: others.length > 0 ? inTurn(others) : undefined };
}

/** Numbers that ascend in this order. */
function leadOf({ key, descending, nullsFirst }: Order, frame: Frame): Float64Array | undefined {
  const numbers = exactNumbers(evaluate(key, frame));
  if (!numbers) return undefined;
  const keys = doubles(numbers.length);
  loops.direct(keys.length, descending ? -1 : 1, nullsFirst ? -Infinity : Infinity, numbers, keys);
  return keys;
}

export function sort(frame: Frame, orders: readonly Order[]): Frame {
  return pickFrame(frame, sortGroups(zeros(frame.length), 1, orderOf(orders, frame)).rows);
}

export function top(whole: Frame, operator: TopOperator): Frame {
  const { partitionBy, orders, rank, limit } = operator;
  if (limit === 0) return narrow(whole, range(0, 0));
  const { ids: allIds, count } = groupsOf(evaluateAll(partitionBy, whole), whole.length);
  // Any row's key may raise an error.
  evaluateAll(
    orders.map(({ key }) => key),
    whole,
  );
  const candidates = contenders(whole, allIds, count, operator);
  const [frame, ids] = candidates
    ? [narrow(whole, candidates), pickInts(allIds, candidates)]
    : [whole, allIds];
  // A group that has only one row left needs no choice.
  if (limit === 1 && ids.length <= count) return frame;
  const compare = compareBy(orderOf(orders, frame));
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

/** The rows that their first key does not rule out. The other keys are then compared for those alone. */
function contenders(
  frame: Frame,
  ids: Int32Array,
  count: number,
  { orders, rank, limit }: TopOperator,
): Int32Array | undefined {
  const rulesOut = limit === 1 || (count === 1 && rank !== 'dense_rank' && limit < frame.length);
  const lead = rulesOut && orders.length > 0 ? leadOf(orders[0], frame) : undefined;
  if (!lead) return undefined;
  const bounds = limit === 1 ? extremeNumbers(lead, ids, count, 1) : Float64Array.of(boundOf(lead, limit));
  return whereUnbeaten(lead, ids, bounds, 1);
}

/** A key that at least `limit` rows reach: of the least keys in some stretches of rows, the one at that place. */
function boundOf(keys: Float64Array, limit: number): number {
  const size = Math.ceil(Math.sqrt(keys.length / limit));
  const least = doubles(Math.ceil(keys.length / size)).fill(Infinity);
  for (let stretch = 0, i = 0; stretch < least.length; stretch++) {
    for (const end = Math.min(keys.length, i + size); i < end; i++)
      if (keys[i] < least[stretch]) least[stretch] = keys[i];
  }
  return least.length < limit ? Infinity : least.sort()[limit - 1];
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
