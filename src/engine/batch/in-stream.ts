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
import { columnPicks, hasScatterKernel, scattering, type BatchPick, type ColumnCopy } from './reorder';
import type { DataType } from '../core/types';
import { batchFromRows } from './values';

/** Computing the size of the stream's header costs as much as copying this many rows. */
const MIN_ROWS = 4096;
const END_MARKER_BYTES = 8;

/** The stream that holds a batch, keyed by the batch's first column. */
const streams = new WeakMap<Column, { readonly columns: readonly Column[]; readonly stream: Uint8Array }>();

/** As `encodeBatch`, but without a copy if the batch was built inside its stream. */
export function streamOf(batch: Batch): Uint8Array {
  const known = streams.get(batch.columns[0]);
  const same =
    known?.columns.length === batch.columns.length &&
    known.columns.every((column, i) => column === batch.columns[i]);
  return same ? known.stream : encodeBatch(batch);
}

/** Copies the ranges into one batch. The stream's memory need not be zeroed. */
export function gatherForStream(
  types: readonly DataType[],
  ranges: readonly BatchRange[],
  allocateStream = allocateFresh,
): Batch {
  const filled = ranges.filter(({ start, end }) => end > start);
  const sources = types.map((type, i): ColumnCopy => {
    const own = columnRanges(filled, i);
    return {
      type,
      hasNull: () => own.some(hasNull),
      contentSize: () => contentSize(own),
      copy: (allocate) => gatherColumn(type, own, allocate),
    };
  });
  return inStream(sources, rowCount(filled), allocateStream);
}

/** Scatters the picked rows into one batch: the i-th goes to row `places[i]`. */
export function scatterForStream(
  types: readonly DataType[],
  picks: readonly BatchPick[],
  places: Int32Array,
): Batch {
  const sources = types.map((type, i) => scattering(type, columnPicks(picks, i), places));
  return inStream(sources, places.length, allocateFresh);
}

function inStream(sources: readonly ColumnCopy[], length: number, allocateStream: Allocate): Batch {
  const types = sources.map(({ type }) => type);
  if (length < MIN_ROWS || types.length === 0 || !types.every(hasScatterKernel))
    return { length, columns: sources.map(({ copy }) => copy(allocateFresh)) };

  const validities = sources.map((source) => (source.hasNull() ? aligned(Math.ceil(length / 8)) : 0));
  let at = streamParts(batchFromRows(types, [types.map(() => null)])).bodyStart;
  const stream = allocateStream(
    sources.reduce(
      (sum, source, i) => sum + validities[i] + dataBytes(source, length),
      at + END_MARKER_BYTES,
    ),
  );
  const allocate = (size: number): Uint8Array => {
    const bytes = stream.subarray(at, at + size);
    at += aligned(size);
    return bytes;
  };
  const columns = sources.map(({ copy }, i) => {
    at += validities[i];
    return copy(allocate);
  });
  if (complete(stream, streamParts({ length, columns }).parts)) streams.set(columns[0], { columns, stream });
  return { length, columns };
}

/**
 * Copies in the parts that are not in the stream yet (header, validity, padding). False if the column buffers are not
 * at the offsets that Arrow expects.
 */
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

function dataBytes(source: ColumnCopy, length: number): number {
  const layout = layoutOf(source.type);
  if (layout.kind === 'bytes') return aligned(4 * (length + 1)) + aligned(source.contentSize());
  return aligned(layout.kind === 'fixed' ? length * layout.width : Math.ceil(length / 8));
}
