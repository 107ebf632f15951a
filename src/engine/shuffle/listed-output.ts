// A map's output for rows that are in shared memory already: each reducer gets only the numbers of its own.
import type { Batch, Column } from '../data/batch';
import { batchBytes, columnBytes, totalSize, viewAs } from '../data/layout';
import { shared, sharedRoom } from '../data/shared-batch';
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
  const all = viewAs(Int32Array, sharedRoom(0)(Int32Array.BYTES_PER_ELEMENT * given.length));
  const [batch, index] = [shared(written), listRows(given, layout, all)];
  const blocks = Array.from({ length: layout.partitions }, (_, reducer) => {
    const rows = all.subarray(index[reducer], index[reducer + 1]);
    const size = total(batch.columns.map((column) => pickedBytes(column, rows)));
    return [{ pick: { batch, rows }, rows: rows.length, bytes: size }];
  });
  return { blocks, bytes };
}

function pickedBytes(column: Column, rows: Int32Array): number {
  const { offsets } = column;
  const first = columnBytes(column, 0, rows.length);
  return offsets ? first - (offsets[rows.length] - offsets[0]) + totalSize(offsets, rows) : first;
}
