import { allocateFresh } from './arena';
import type { Batch } from './batch';
import { columnRanges, gatherColumn, rowCount, type BatchRange } from './gather';
import type { DataType } from '../core/types';

export type { BatchRange };

export function whole(batch: Batch): BatchRange {
  return { batch, start: 0, end: batch.length };
}

/** Copies the ranges, in order, into one batch. */
export function concatRanges(
  types: readonly DataType[],
  ranges: readonly BatchRange[],
  allocate = allocateFresh,
): Batch {
  const filled = ranges.filter(({ start, end }) => end > start);
  const columns = types.map((type, i) => gatherColumn(type, columnRanges(filled, i), allocate));
  return { length: rowCount(filled), columns };
}

export function concatBatches(types: readonly DataType[], batches: readonly Batch[]): Batch {
  return concatRanges(types, batches.map(whole));
}

/** A copy of some rows. As in `Array.slice`, the range may reach past the end. */
export function sliceBatch(batch: Batch, start: number, end = batch.length): Batch {
  const types = batch.columns.map((column) => column.type);
  return concatRanges(types, [{ batch, start, end: Math.min(end, batch.length) }]);
}
