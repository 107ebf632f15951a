// Copies the rows of many ranges into one column, one range after another.
import { ShufflebookError } from '../core/errors';
import { reason } from '../core/reason';
import type { Allocate } from './arena';
import type { Batch, Column, NumberArray } from './batch';
import { bitmap, bytesOf, childrenOf, layoutOf, offsetsOf, viewAs } from './layout';
import { copyBits, copyShifted } from './shifts';
import type { DataType } from '../core/types';

interface Range {
  readonly start: number;
  readonly end: number;
}

/** Rows of a batch, from `start` up to `end`. */
export interface BatchRange extends Range {
  readonly batch: Batch;
}

export interface ColumnRange extends Range {
  readonly column: Column;
}

const MAX_OFFSET = 2 ** 31 - 1;

export function rowCount(ranges: readonly Range[]): number {
  return ranges.reduce((sum, { start, end }) => sum + end - start, 0);
}

export function columnRanges(ranges: readonly BatchRange[], column: number): ColumnRange[] {
  return ranges.map(({ batch, start, end }) => ({ column: batch.columns[column], start, end }));
}

/** It allocates offsets and then values, as a stream has them. Validity is small, and always has fresh memory. */
export function gatherColumn(type: DataType, ranges: readonly ColumnRange[], allocate: Allocate): Column {
  const length = rowCount(ranges);
  const base = ranges.some(({ column }) => column.validity)
    ? { type, length, validity: gatherBits(bitmap(length), ranges, (column) => column.validity) }
    : { type, length };
  const layout = layoutOf(type);
  switch (layout.kind) {
    case 'bits':
      return { ...base, values: gatherBits(allocate(Math.ceil(length / 8)), ranges, bytesOf) };
    case 'fixed': {
      const bytes = gatherBytes(allocate(length * layout.width), ranges, layout.width);
      return { ...base, values: viewAs<NumberArray>(layout.array, bytes) };
    }
    case 'bytes': {
      const size = contentSize(ranges);
      const offsets = gatherOffsets(viewAs(Int32Array, allocate(4 * (length + 1))), ranges);
      return { ...base, offsets, values: gatherBytes(allocate(size), ranges.map(content), 1) };
    }
    case 'list': {
      // Throws if the elements would overflow 32-bit offsets.
      contentSize(ranges);
      const elements = ranges.map((range) => ({ ...content(range), column: childrenOf(range.column)[0] }));
      const offsets = gatherOffsets(viewAs(Int32Array, allocate(4 * (length + 1))), ranges);
      return { ...base, offsets, children: [gatherColumn(layout.element, elements, allocate)] };
    }
    case 'struct': {
      const children = layout.fields.map((field, i) => {
        const parts = ranges.map((range) => ({ ...range, column: childrenOf(range.column)[i] }));
        return gatherColumn(field, parts, allocate);
      });
      return { ...base, children };
    }
  }
}

/** How many bytes or elements the ranges point to. Throws if one column cannot hold them. */
export function contentSize(ranges: readonly ColumnRange[]): number {
  return checkedSize(rowCount(ranges.map(content)));
}

export function checkedSize(size: number): number {
  if (size > MAX_OFFSET) {
    throw new ShufflebookError(
      'execution',
      reason('COLUMN_TOO_LARGE', 'One column of a partition is over 2 GB. Use more partitions.'),
    );
  }
  return size;
}

function content({ column, start, end }: ColumnRange): ColumnRange {
  const offsets = offsetsOf(column);
  return { column, start: offsets[start], end: offsets[end] };
}

function gatherBytes(target: Uint8Array, ranges: readonly ColumnRange[], perRow: number): Uint8Array {
  let at = 0;
  for (const { column, start, end } of ranges) {
    if (end > start) target.set(bytesOf(column).subarray(start * perRow, end * perRow), at);
    at += (end - start) * perRow;
  }
  return target;
}

function gatherOffsets(target: Int32Array, ranges: readonly ColumnRange[]): Int32Array {
  let at = 0;
  target[0] = 0;
  for (const { column, start, end } of ranges) {
    const source = offsetsOf(column).subarray(start, end + 1);
    copyShifted(source, target[at] - source[0], target.subarray(at));
    at += end - start;
  }
  return target;
}

/** An absent bitmap counts as all ones. */
function gatherBits(
  target: Uint8Array,
  ranges: readonly ColumnRange[],
  bitsOf: (column: Column) => Uint8Array | undefined,
): Uint8Array {
  let at = 0;
  for (const { column, start, end } of ranges) {
    copyBits(bitsOf(column), start, end, target, at);
    at += end - start;
  }
  return target;
}
