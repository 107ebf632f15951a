// Batches that are copied straight into their Arrow stream, so that storing them needs no further copy.
import { allocateFresh, type Allocate } from './arena';
import { encodeBatch, streamParts } from './arrow';
import type { Batch, Column } from './batch';
import {
  columnRanges,
  contentSize,
  gatherColumn,
  rowCount,
  type BatchRange,
  type ColumnRange,
} from './gather';
import { aligned, getBit, layoutOf } from './layout';
import { isCommon, reorderRanges, type Order } from './reorder';
import type { DataType } from './types';
import { batchFromRows } from './values';

/** Measuring the header costs as much as copying this many rows. */
const LEAST_ROWS = 4096;
const END_MARKER_BYTES = 8;

/** By a batch's first column. */
const streams = new WeakMap<Column, { readonly columns: readonly Column[]; readonly stream: Uint8Array }>();

/** As `encodeBatch`, but the stream may be the very memory of the batch. */
export function streamOf(batch: Batch): Uint8Array {
  const known = streams.get(batch.columns[0]);
  const same =
    known?.columns.length === batch.columns.length &&
    known.columns.every((column, i) => column === batch.columns[i]);
  return same ? known.stream : encodeBatch(batch);
}

/** Copies the ranges into one batch. */
export function gatherForStream(
  types: readonly DataType[],
  ranges: readonly BatchRange[],
  order?: Order,
  allocateStream = allocateFresh,
): Batch {
  const filled = ranges.filter(({ start, end }) => end > start);
  const length = rowCount(filled);
  const sources = types.map((_, i) => columnRanges(filled, i));
  const copy = (i: number, allocate: Allocate): Column =>
    order
      ? reorderRanges(types[i], sources[i], order, allocate)
      : gatherColumn(types[i], sources[i], allocate);
  if (length < LEAST_ROWS || types.length === 0 || !types.every(isCommon))
    return { length, columns: types.map((_, i) => copy(i, allocateFresh)) };

  const validities = sources.map((source) => (source.some(hasNull) ? aligned(Math.ceil(length / 8)) : 0));
  let at = streamParts(batchFromRows(types, [types.map(() => null)])).bodyStart;
  const stream = allocateStream(
    types.reduce((sum, type, i) => sum + validities[i] + dataBytes(type, sources[i]), at + END_MARKER_BYTES),
  );
  const allocate = (size: number): Uint8Array => {
    const bytes = stream.subarray(at, at + size);
    at += aligned(size);
    return bytes;
  };
  const columns = types.map((_, i) => {
    at += validities[i];
    return copy(i, allocate);
  });
  if (complete(stream, streamParts({ length, columns }).parts)) streams.set(columns[0], { columns, stream });
  return { length, columns };
}

/** Writes the parts that are elsewhere, unless Arrow wants one of the others in another place. */
function complete(stream: Uint8Array, parts: readonly Uint8Array[]): boolean {
  const missing: [part: Uint8Array, at: number][] = [];
  let at = 0;
  for (const part of parts) {
    if (part.buffer !== stream.buffer) missing.push([part, at]);
    else if (part.byteOffset !== stream.byteOffset + at) return false;
    at += part.length;
  }
  if (at !== stream.length) return false;
  for (const [part, place] of missing) stream.set(part, place);
  return true;
}

function hasNull({ column: { validity }, start, end }: ColumnRange): boolean {
  for (let row = start; validity && row < end; row++) if (!getBit(validity, row)) return true;
  return false;
}

function dataBytes(type: DataType, ranges: readonly ColumnRange[]): number {
  const [layout, length] = [layoutOf(type), rowCount(ranges)];
  if (layout.kind === 'bytes') return aligned(4 * (length + 1)) + aligned(contentSize(ranges));
  return aligned(layout.kind === 'fixed' ? length * layout.width : Math.ceil(length / 8));
}
