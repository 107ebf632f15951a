// The columns that a direct task makes of its input.
import { Arena } from '../data/arena';
import type { Batch, Column } from '../data/batch';
import { columnRanges, gatherColumn, rowCount, type BatchRange } from '../data/gather';
import { gatherForStream } from '../data/in-stream';
import { orderOfRows, reorderColumn, type Order } from '../data/reorder';
import { isConstant, sortedRows } from '../data/sort';
import { INT, type DataType } from '../data/types';
import type { Direct, DirectColumn } from '../scheduler/stage';
import { partitionsOf } from '../shuffle/hash-columns';
import { xxhashColumn } from '../shuffle/xxhash';

export function directColumn(
  wanted: DirectColumn,
  input: (column: number) => Column,
  length: number,
): Column {
  switch (wanted.kind) {
    case 'column':
      return input(wanted.column);
    case 'xxhash64':
      return xxhashColumn(input(wanted.column));
    case 'bucket':
      return { type: INT, length, values: partitionsOf(wanted.columns.map(input), length, wanted.count) };
  }
}

/** Only the keys are joined before the sort. The rows are copied once, from where they lie to where they are stored from. */
export function sortRanges(direct: Direct, types: readonly DataType[], ranges: readonly BatchRange[]): Batch {
  const length = rowCount(ranges);
  const arena = new Arena();
  const joined: Column[] = [];
  const input = (i: number): Column =>
    (joined[i] ??= gatherColumn(types[i], columnRanges(ranges, i), arena.allocate));
  const made: Column[] = [];
  const output = (i: number): Column => (made[i] ??= directColumn(direct.columns[i], input, length));
  const order = orderOfRows(sortedRows(direct.sortBy.map(output), length));

  const copied = direct.columns.flatMap((wanted) => (wanted.kind === 'column' ? wanted.column : []));
  const narrowed = ranges.map(({ batch, start, end }) => ({
    batch: { length: batch.length, columns: copied.map((i) => batch.columns[i]) },
    start,
    end,
  }));
  const copies = [
    ...gatherForStream(
      copied.map((i) => types[i]),
      narrowed,
      order,
    ).columns,
  ];
  const columns = direct.columns.flatMap(({ kind }, i) =>
    kind === 'column' ? copies.splice(0, 1) : reordered(output(i), order),
  );
  arena.release();
  return { length, columns };
}

/** A reducer's rows are often all of one bucket. */
function reordered(computed: Column, order: Order): Column {
  return isConstant(computed) ? computed : reorderColumn(computed, order);
}
