// A map's output for rows that are in shared memory already: each reducer gets only the numbers of its own.
import type { Batch, Column } from '../../batch/batch';
import { batchBytes, columnBytes, viewAs } from '../../batch/layout';
import { shared, sharedAllocator } from '../../batch/shared-batch';
import type { ShuffleLayout } from '../../contract/stage';
import type { ListedBlock } from '../../contract/shuffle-blocks';
import { total } from '../../core/total';
import { listRows } from './runs';

/** The blocks by reducer, and the memory that they hold. Undefined if that is more than `room`. */
export function listedOutput(
  given: Batch,
  layout: ShuffleLayout,
  room: number,
): { blocks: ListedBlock[][]; bytes: number } | undefined {
  const written = { length: given.length, columns: given.columns.slice(0, layout.width) };
  const bytes = batchBytes(written) + Int32Array.BYTES_PER_ELEMENT * given.length;
  if (bytes > room) return undefined;
  const all = viewAs(Int32Array, sharedAllocator(0)(Int32Array.BYTES_PER_ELEMENT * given.length));
  const { reducers, index } = listRows(given, layout, all);
  const [batch, starts] = [shared(written), boundariesOf(reducers)];
  const contents = new Float64Array(layout.partitions);
  for (const { offsets } of batch.columns) if (offsets) addSizes(offsets, starts, reducers, contents);
  const blocks = Array.from(contents, (content, reducer) => {
    const rows = all.subarray(index[reducer], index[reducer + 1]);
    const size = content + total(batch.columns.map((column) => bytesWithoutContent(column, rows.length)));
    return [{ pick: { batch, rows }, rows: rows.length, bytes: size }];
  });
  return { blocks, bytes };
}

/** Row 0, each row whose reducer differs from the previous row's, and the number of rows. */
function boundariesOf(reducers: Int32Array): Int32Array {
  const starts = new Int32Array(reducers.length + 1);
  let count = 1;
  for (let row = 1; row < reducers.length; row++) {
    starts[count] = row;
    count += +(reducers[row] !== reducers[row - 1]);
  }
  starts[count] = reducers.length;
  return starts.subarray(0, count + 1);
}

function addSizes(offsets: Int32Array, starts: Int32Array, reducers: Int32Array, sums: Float64Array): void {
  for (let i = 1; i < starts.length; i++)
    sums[reducers[starts[i - 1]]] += offsets[starts[i]] - offsets[starts[i - 1]];
}

function bytesWithoutContent(column: Column, rows: number): number {
  const { offsets } = column;
  return columnBytes(column, 0, rows) - (offsets ? offsets[rows] - offsets[0] : 0);
}
