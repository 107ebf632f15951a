import { allocateFresh, type Allocate } from './arena';
import type { Batch, Column, NumberArray } from './batch';
import { checkedSize } from './gather';
import {
  bitmap,
  bytesOf,
  childrenOf,
  columnBytes,
  contentOf,
  layoutOf,
  offsetsOf,
  viewAs,
  viewOf,
  wordsOf,
} from './layout';
import { isWorthCopying } from './loops';
import { takeManyBytes, takeManyOffsets, takeManyWords } from './moves';

/** From so many rows on, it pays to call WebAssembly. */
const LEAST_MANY = 256;

/** The rows with these numbers, in this order. */
export function takeBatch(batch: Batch, rows: Int32Array): Batch {
  return { length: rows.length, columns: batch.columns.map((column) => takeColumn(column, rows)) };
}

export function takeColumn(column: Column, rows: Int32Array, allocate = allocateFresh): Column {
  const { type, validity } = column;
  const { length } = rows;
  const base = validity ? { type, length, validity: takeBits(validity, rows) } : { type, length };
  const layout = layoutOf(type);
  const many = length >= LEAST_MANY && isWorthCopying(length, columnBytes(column));
  switch (layout.kind) {
    case 'bits':
      return { ...base, values: takeBits(bytesOf(column), rows) };
    case 'fixed': {
      if (layout.width >= 4) {
        const [width, words] = [layout.width / 4, viewAs(Int32Array, allocate(length * layout.width))];
        if (many)
          takeManyWords(length, width, wordsOf(column).subarray(0, width * column.length), rows, words);
        else takeRecords(wordsOf(column), rows, width, words);
        return { ...base, values: viewAs<NumberArray>(layout.array, words) };
      }
      const source = column.values ?? [];
      const values = new layout.array(length);
      for (let i = 0; i < length; i++) values[i] = source[rows[i]];
      return { ...base, values };
    }
    case 'bytes': {
      const source = offsetsOf(column).subarray(0, column.length + 1);
      if (!many) {
        const offsets = takeOffsets(source, rows, allocate);
        return { ...base, offsets, values: takeBytes(column, rows, allocate(offsets[length])) };
      }
      const offsets = viewAs(Int32Array, allocate(4 * (length + 1)));
      const values = allocate(checkedSize(takeManyOffsets(length, source, rows, offsets)));
      takeManyBytes(length, source, contentOf(column), rows, values);
      return { ...base, offsets, values };
    }
    case 'list': {
      const source = offsetsOf(column);
      const offsets = takeOffsets(source, rows, allocate);
      const elements = new Int32Array(offsets[length]);
      for (let i = 0, at = 0; i < length; i++) {
        for (let element = source[rows[i]]; element < source[rows[i] + 1]; element++)
          elements[at++] = element;
      }
      return { ...base, offsets, children: [takeColumn(childrenOf(column)[0], elements, allocate)] };
    }
    case 'struct':
      return { ...base, children: childrenOf(column).map((child) => takeColumn(child, rows, allocate)) };
  }
}

function takeBits(source: Uint8Array, rows: Int32Array): Uint8Array {
  const bits = bitmap(rows.length);
  for (let i = 0; i < rows.length; i++) {
    bits[i >>> 3] |= ((source[rows[i] >>> 3] >>> (rows[i] & 7)) & 1) << (i & 7);
  }
  return bits;
}

function takeRecords(source: Int32Array, rows: Int32Array, perRow: number, words: Int32Array): void {
  for (let i = 0, at = 0; i < rows.length; i++) {
    for (let from = rows[i] * perRow, end = from + perRow; from < end; from++) words[at++] = source[from];
  }
}

function takeOffsets(source: Int32Array, rows: Int32Array, allocate: Allocate): Int32Array {
  const offsets = viewAs(Int32Array, allocate(4 * (rows.length + 1)));
  for (let i = 0; i < rows.length; i++) offsets[i + 1] = offsets[i] + source[rows[i] + 1] - source[rows[i]];
  return offsets;
}

function takeBytes(column: Column, rows: Int32Array, bytes: Uint8Array): Uint8Array {
  const offsets = offsetsOf(column);
  const source = viewOf(bytesOf(column));
  const target = viewOf(bytes);
  // Most strings are so short that a copy loop is faster than `set` on a subarray.
  for (let i = 0, at = 0; i < rows.length; i++) {
    let from = offsets[rows[i]];
    const end = offsets[rows[i] + 1];
    for (; from + 4 <= end; from += 4, at += 4) target.setInt32(at, source.getInt32(from, true), true);
    for (; from < end; from++) bytes[at++] = source.getUint8(from);
  }
  return bytes;
}
