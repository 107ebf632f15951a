// Window functions. The rows keep their order.
import { INT } from '../../core/types';
import { reduce } from './aggregate';
import { range } from '../../batch/counting';
import { doubles, ints } from './work-arrays';
import { sortedByCode, type Compare } from './compare';
import { evaluate, evaluateAll } from './evaluate';
import { groupsOf } from './groups';
import { trueAt, whereNull } from './logic';
import { orderOf } from './ordering';
import type { WindowOperator } from '../../contract/steps';
import type { Rank } from '../../functions/columnar/expression';
import { pick, type Frame, type Vector } from './vector';

export function window(frame: Frame, { partitionBy, orders, presorted, calls }: WindowOperator): Frame {
  const groups = groupsOf(evaluateAll(partitionBy, frame), frame.length);
  const comparesRows = !presorted || calls.some(({ kind }) => kind === 'rank');
  const compare = orderOf(comparesRows ? orders : [], frame);
  const needsSort = !presorted && calls.some(({ kind }) => kind !== 'whole partition');
  const sorted = needsSort ? sortedByCode(groups.ids, groups.count, compare).rows : range(0, frame.length);
  const results = calls.map((call): Vector => {
    switch (call.kind) {
      case 'rank':
        return { type: INT, numbers: ranks(call.name, sorted, groups.ids, compare) };
      case 'shift': {
        const value = evaluate(call.value, frame);
        if (!groups.starts || needsSort) return pick(value, shifted(sorted, groups.ids, call.by));
        if ('numbers' in value) return pick(value, shiftedInTurn(sorted, groups.starts, call.by));
        const { type, column, rows = sorted } = value;
        return { type, column, rows: shiftedInTurn(rows, groups.starts, call.by) };
      }
      case 'nearest': {
        const value = evaluate(call.value, frame);
        const nulls = trueAt(whereNull(value), frame.length);
        return pick(value, nearestPresent(sorted, groups.ids, nulls, call.direction));
      }
      case 'first':
        return pick(evaluate(call.value, frame), firsts(sorted, groups.ids));
      case 'whole partition':
        return pick(reduce(call.accumulator, frame, groups), groups.ids);
    }
  });
  return { length: frame.length, vectors: [...frame.vectors, ...results] };
}

function ranks(name: Rank, sorted: Int32Array, ids: Int32Array, compare: Compare): Float64Array {
  const numbers = doubles(sorted.length);
  const [countsRows, leavesGaps] = [name === 'row_number', name === 'rank'];
  for (let at = 0, start = 0, rank = 0; at < sorted.length; at++) {
    const row = sorted[at];
    if (at === 0 || ids[row] !== ids[sorted[at - 1]]) [start, rank] = [at, 1];
    else if (countsRows) rank++;
    else if (compare(sorted[at - 1], row) !== 0) rank = leavesGaps ? at - start + 1 : rank + 1;
    numbers[row] = rank;
  }
  return numbers;
}

function shifted(sorted: Int32Array, ids: Int32Array, by: number): Int32Array {
  const others = ints(sorted.length).fill(-1);
  for (let at = Math.max(0, -by), end = sorted.length - Math.max(0, by); at < end; at++) {
    const row = sorted[at];
    const other = sorted[at + by];
    const apart = ids[other] - ids[row];
    others[row] = other | ((apart | (0 - apart)) >> 31);
  }
  return others;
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
