// Copies the rows of many ranges into one column, in any order, in one pass.
import { ShufflebookError } from '../errors';
import type { Allocate } from './arena';
import type { Batch, Column, NumberArray } from './batch';
import { gatherBits, gatherBytes, gatherOffsets, gatherWords } from './gather-loops';
import { bitmap, bytesOf, childrenOf, layoutOf, offsetsOf, viewAs, wordsOf } from './layout';
import { emptyPicks, rowCount, type Picks, type Range } from './picks';
import type { DataType } from './types';

/** Rows of a batch, from `start` up to `end`. */
export interface BatchRange extends Range {
  readonly batch: Batch;
}

export interface ColumnRange extends Range {
  readonly column: Column;
}

const MAX_OFFSET = 2 ** 31 - 1;

export function columnRanges(ranges: readonly BatchRange[], column: number): ColumnRange[] {
  return ranges.map(({ batch, start, end }) => ({ column: batch.columns[column], start, end }));
}

/** `picks` must have each row of the ranges once. */
export function gatherBatch(
  types: readonly DataType[],
  ranges: readonly BatchRange[],
  picks: Picks,
  allocate: Allocate,
): Batch {
  const columns = types.map((type, i) => gatherColumn(type, columnRanges(ranges, i), picks, allocate));
  return { length: rowCount(ranges), columns };
}

/** It allocates offsets and then values, as a stream has them. Validity is small, and always has fresh memory. */
export function gatherColumn(
  type: DataType,
  ranges: readonly ColumnRange[],
  picks: Picks,
  allocate: Allocate,
): Column {
  const length = rowCount(ranges);
  const columns = ranges.map(({ column }) => column);
  const validity = columns.some((column) => column.validity) ? bitmap(length) : undefined;
  if (validity)
    gatherBits(
      validity,
      columns.map((column) => column.validity),
      picks,
    );
  const base = validity ? { type, length, validity } : { type, length };
  const layout = layoutOf(type);
  switch (layout.kind) {
    case 'bits': {
      const values = allocate(Math.ceil(length / 8));
      gatherBits(values, columns.map(bytesOf), picks);
      return { ...base, values };
    }
    case 'fixed': {
      const bytes = allocate(length * layout.width);
      if (layout.width < 4) gatherBytes(bytes, columns.map(bytesOf), picks, layout.width);
      else gatherWords(viewAs(Int32Array, bytes), columns.map(wordsOf), picks, layout.width / 4);
      return { ...base, values: viewAs<NumberArray>(layout.array, bytes) };
    }
    case 'bytes': {
      const size = contentSize(ranges);
      const offsets = viewAs(Int32Array, allocate(4 * (length + 1)));
      const values = allocate(size);
      if (size > 0)
        gatherBytes(values, columns.map(bytesOf), gatherOffsets(offsets, columns.map(offsetsOf), picks), 1);
      return { ...base, offsets, values };
    }
    case 'list': {
      const elements = ranges.map((range) => ({ ...content(range), column: childrenOf(range.column)[0] }));
      const offsets = viewAs(Int32Array, allocate(4 * (length + 1)));
      const picked =
        contentSize(ranges) > 0 ? gatherOffsets(offsets, columns.map(offsetsOf), picks) : emptyPicks(0);
      return { ...base, offsets, children: [gatherColumn(layout.element, elements, picked, allocate)] };
    }
    case 'struct': {
      const children = layout.fields.map((field, i) => {
        const parts = ranges.map((range) => ({ ...range, column: childrenOf(range.column)[i] }));
        return gatherColumn(field, parts, picks, allocate);
      });
      return { ...base, children };
    }
  }
}

/** How many bytes or elements the ranges point to. */
export function contentSize(ranges: readonly ColumnRange[]): number {
  const size = rowCount(ranges.map(content));
  if (size > MAX_OFFSET) {
    throw new ShufflebookError('execution', 'One column of a partition is over 2 GB. Use more partitions.');
  }
  return size;
}

function content({ column, start, end }: ColumnRange): Range {
  const offsets = offsetsOf(column);
  return { start: offsets[start], end: offsets[end] };
}
