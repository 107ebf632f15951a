// A map's output for rows that are in shared memory already: each reducer gets only the numbers of its own.
import type { Batch, Column } from '../data/batch';
import { batchBytes, columnBytes } from '../data/layout';
import { shared, sharedInts } from '../data/shared-batch';
import type { ShuffleLayout } from '../scheduler/stage';
import { total, type ListedBlock } from './blocks';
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
  const { reducers, rows: numbers, index } = listRows(given, layout);
  const [batch, all] = [shared(written), sharedInts(numbers)];
  const contents = new Float64Array(layout.partitions);
  for (const { offsets } of batch.columns) if (offsets) addSizes(offsets, reducers, contents);
  const blocks = Array.from(contents, (content, reducer) => {
    const rows = all.subarray(index[reducer], index[reducer + 1]);
    const size = content + total(batch.columns.map((column) => bytesWithoutContent(column, rows.length)));
    return [{ pick: { batch, rows }, rows: rows.length, bytes: size }];
  });
  return { blocks, bytes };
}

function addSizes(offsets: Int32Array, reducers: Int32Array, sums: Float64Array): void {
  for (let row = 0; row < reducers.length; row++) {
    const size = offsets[row + 1] - offsets[row];
    if (size !== 0) sums[reducers[row]] += size;
  }
}

function bytesWithoutContent(column: Column, rows: number): number {
  const { offsets } = column;
  return columnBytes(column, 0, rows) - (offsets ? offsets[rows] - offsets[0] : 0);
}
