// Window functions. The rows keep their order.
import { INT } from '../../core/types';
import { reduce } from './aggregate';
import { doubles, ints } from './work-arrays';
import type { Compare } from './compare';
import { evaluate } from './evaluate';
import { wherePresent } from './logic';
import * as loops from './loops';
import { running } from './running';
import type { WindowOperator } from '../../contract/steps';
import type { Rank } from '../../functions/columnar/expression';
import { pick, pickInts, type Frame, type Vector } from './vector';
import { partitionsOf } from './window-partitions';

export function window(frame: Frame, operator: WindowOperator): Frame {
  const partitions = partitionsOf(frame, operator);
  const results = operator.calls.map((call): Vector => {
    if (call.kind === 'whole partition')
      return pick(reduce(call.accumulator, frame, partitions.groups), partitions.groups.ids);
    const { rows: sorted, starts, inTurn } = partitions.sorted();
    const inRowOrder = (others: Int32Array): Int32Array => (inTurn ? others : unsorted(others, sorted));
    switch (call.kind) {
      case 'rank':
        return {
          type: INT,
          numbers: ranks(
            call.name,
            sorted,
            starts,
            call.name === 'row_number' ? undefined : partitions.compare(),
          ),
        };
      case 'shift': {
        const value = evaluate(call.value, frame);
        if (!inTurn || 'numbers' in value)
          return pick(value, inRowOrder(shiftedInTurn(sorted, starts, call.by)));
        const { type, column, rows = sorted } = value;
        return { type, column, rows: shiftedInTurn(rows, starts, call.by) };
      }
      case 'nearest': {
        const value = evaluate(call.value, frame);
        const [marks, others] = [ints(frame.length).fill(0), ints(frame.length)];
        const present = wherePresent(value);
        loops.setAt(present.length, 1, present, marks);
        loops.nearestMarked(starts.length - 1, call.direction, starts, sorted, marks, others);
        return pick(value, others);
      }
      case 'first':
        return pick(evaluate(call.value, frame), pickInts(sorted, pickInts(starts, partitions.groups.ids)));
      case 'running':
        return running(
          call.accumulator,
          frame,
          sorted,
          starts,
          call.peers ? partitions.compare() : undefined,
        );
    }
  });
  return { length: frame.length, vectors: [...frame.vectors, ...results] };
}

/** Without `compare`, no rows tie. */
function ranks(name: Rank, sorted: Int32Array, starts: Int32Array, compare?: Compare): Float64Array {
  const numbers = doubles(sorted.length);
  const leavesGaps = name === 'rank';
  for (let group = 1; group < starts.length; group++) {
    for (let start = starts[group - 1], at = start, rank = 0; at < starts[group]; at++) {
      if (!compare || at === start) rank++;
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
