// The columns that a direct task makes of its input.
import { allocateFresh, Arena } from '../batch/arena';
import type { Batch, Column } from '../batch/batch';
import { scatterForStream } from '../batch/in-stream';
import { columnPicks, invertPermutation, pickedCount, scatterColumn, type BatchPick } from '../batch/reorder';
import { isMostlyShared, sharedAllocator } from '../batch/shared-batch';
import { isConstant, sortedRows } from '../batch/sort';
import { takeColumn } from '../batch/take';
import { INT, type DataType } from '../core/types';
import type { Direct, DirectColumn } from '../contract/stage';
import { hashPartitions } from '../batch/hashing/hash-partitioner';
import { xxhashColumn } from '../batch/hashing/xxhash';

/** What is computed from rows in shared memory goes there too, so that a shuffle need not copy it. */
export function shaped(direct: Direct, batch: Batch): Batch {
  const { length, columns } = batch;
  const allocate = isMostlyShared(batch) ? sharedAllocator(0) : allocateFresh;
  return {
    length,
    columns: direct.columns.map((wanted) => directColumn(wanted, (i) => columns[i], length, allocate)),
  };
}

function directColumn(
  wanted: DirectColumn,
  input: (column: number) => Column,
  length: number,
  allocate = allocateFresh,
): Column {
  switch (wanted.kind) {
    case 'column':
      return input(wanted.column);
    case 'xxhash64':
      return xxhashColumn(input(wanted.column), allocate);
    case 'bucket': {
      const once = wanted.constant && length > 0;
      const buckets = hashPartitions(wanted.columns.map(input), once ? 1 : length, wanted.count);
      return { type: INT, length, values: once ? new Int32Array(length).fill(buckets[0]) : buckets };
    }
  }
}

/** Only the keys are joined before the sort. The rows are copied once, from where they lie to where they are stored from. */
export function sortPicks(direct: Direct, types: readonly DataType[], picks: readonly BatchPick[]): Batch {
  const length = pickedCount(picks);
  const arena = new Arena();
  const joined: Column[] = [];
  const input = (i: number): Column =>
    (joined[i] ??= scatterColumn(types[i], columnPicks(picks, i), arena.allocate));
  const made: Column[] = [];
  const output = (i: number): Column => (made[i] ??= directColumn(direct.columns[i], input, length));
  const order = sortedRows(direct.sortBy.map(output), length);

  const copied = direct.columns.flatMap((wanted) => (wanted.kind === 'column' ? wanted.column : []));
  const narrowed = picks.map(({ batch, rows }) => ({
    batch: { length: batch.length, columns: copied.map((i) => batch.columns[i]) },
    rows,
  }));
  const copies = [
    ...scatterForStream(
      copied.map((i) => types[i]),
      narrowed,
      invertPermutation(order),
    ).columns,
  ];
  const columns = direct.columns.flatMap(({ kind }, i) =>
    kind === 'column' ? copies.splice(0, 1) : reordered(output(i), order),
  );
  arena.release();
  return { length, columns };
}

/** A reducer's rows are often all of one bucket. */
function reordered(computed: Column, order: Int32Array): Column {
  return isConstant(computed) ? computed : takeColumn(computed, order);
}
