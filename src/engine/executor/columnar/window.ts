// Window functions. The rows keep their order.
import { INT } from '../../core/types';
import { reduce } from './aggregate';
import { range } from '../../batch/counting';
import { doubles, ints } from './work-arrays';
import type { Compare } from './compare';
import { startsOf } from './codes';
import { evaluate, evaluateAll } from './evaluate';
import { groupsOf } from './groups';
import { trueAt, whereNull } from './logic';
import { orderOf } from './ordering';
import { running } from './running';
import { compareBy, sortGroups } from './sorting';
import type { WindowOperator } from '../../contract/steps';
import type { Rank } from '../../functions/columnar/expression';
import { pick, type Frame, type Vector } from './vector';

export function window(frame: Frame, { partitionBy, orders, presorted, calls }: WindowOperator): Frame {
  const groups = groupsOf(evaluateAll(partitionBy, frame), frame.length);
  const comparesRows = !presorted || calls.some(({ kind }) => kind === 'rank' || kind === 'running');
  const ordering = orderOf(comparesRows ? orders : [], frame);
  const compare = compareBy(ordering);
  const needsSort = !presorted && calls.some(({ kind }) => kind !== 'whole partition');
  const { rows: sorted, starts } = needsSort
    ? sortGroups(groups.ids, groups.count, ordering)
    : { rows: range(0, frame.length), starts: groups.starts ?? startsOf(groups.ids, groups.count) };
  const results = calls.map((call): Vector => {
    switch (call.kind) {
      case 'rank':
        return { type: INT, numbers: ranks(call.name, sorted, starts, compare) };
      case 'shift': {
        const value = evaluate(call.value, frame);
        if (needsSort) return pick(value, unsorted(shiftedInTurn(sorted, starts, call.by), sorted));
        if ('numbers' in value) return pick(value, shiftedInTurn(sorted, starts, call.by));
        const { type, column, rows = sorted } = value;
        return { type, column, rows: shiftedInTurn(rows, starts, call.by) };
      }
      case 'nearest': {
        const value = evaluate(call.value, frame);
        const nulls = trueAt(whereNull(value), frame.length);
        return pick(value, nearestPresent(sorted, groups.ids, nulls, call.direction));
      }
      case 'first':
        return pick(evaluate(call.value, frame), firsts(sorted, groups.ids));
      case 'running':
        return running(call.accumulator, frame, sorted, starts, call.peers ? compare : undefined);
      case 'whole partition':
        return pick(reduce(call.accumulator, frame, groups), groups.ids);
    }
  });
  return { length: frame.length, vectors: [...frame.vectors, ...results] };
}

function ranks(name: Rank, sorted: Int32Array, starts: Int32Array, compare: Compare): Float64Array {
  const numbers = doubles(sorted.length);
  const [countsRows, leavesGaps] = [name === 'row_number', name === 'rank'];
  for (let group = 1; group < starts.length; group++) {
    for (let start = starts[group - 1], at = start, rank = 0; at < starts[group]; at++) {
      if (countsRows || at === start) rank++;
      else if (compare(sorted[at - 1], sorted[at]) !== 0) rank = leavesGaps ? at - start + 1 : rank + 1;
      numbers[sorted[at]] = rank;
    }
  }
  return numbers;
}

/** From the sorted order back to that of the rows. */
function unsorted(values: Int32Array, sorted: Int32Array): Int32Array {
  const target = ints(sorted.length);
  for (let at = 0; at < sorted.length; at++) target[sorted[at]] = values[at];
  return target;
}

/** For groups whose rows come together and in order. */
function shiftedInTurn(rows: Int32Array, starts: Int32Array, by: number): Int32Array {
  const length = starts[starts.length - 1];
  const [others, gap] = [ints(length), Math.min(Math.abs(by), length)];
  if (by < 0) others.set(rows.subarray(0, length - gap), gap);
  else others.set(rows.subarray(gap, length));
  // The usual lag needs no inner loop.
  if (by === -1) for (let group = 0; group < starts.length - 1; group++) others[starts[group]] = -1;
  else clearEdges(others, starts, by);
  return others;
}

function clearEdges(others: Int32Array, starts: Int32Array, by: number): void {
  for (let group = 0; group < starts.length - 1; group++) {
    const size = Math.min(Math.abs(by), starts[group + 1] - starts[group]);
    const first = by < 0 ? starts[group] : starts[group + 1] - size;
    for (let row = first; row < first + size; row++) others[row] = -1;
  }
}

/** One pass against the direction, which remembers the last row that had a value. */
function nearestPresent(
  sorted: Int32Array,
  ids: Int32Array,
  nulls: Float64Array,
  direction: number,
): Int32Array {
  const others = ints(sorted.length);
  for (let i = 0, nearest = -1; i < sorted.length; i++) {
    const row = sorted[direction > 0 ? sorted.length - 1 - i : i];
    if (nearest >= 0 && ids[nearest] !== ids[row]) nearest = -1;
    others[row] = nearest;
    if (nulls[row] === 0) nearest = row;
  }
  return others;
}

function firsts(sorted: Int32Array, ids: Int32Array): Int32Array {
  const others = ints(sorted.length);
  for (let at = 0, first = sorted[0]; at < sorted.length; at++) {
    if (ids[sorted[at]] !== ids[first]) first = sorted[at];
    others[sorted[at]] = first;
  }
  return others;
}
